// Laws that are functions of the odds x / y of a beta variable x, where y = 1 - x.
import * as math from '../engine/math.js';
import { guessGamma } from './gamma-law.js';
import { betaTail, reducedShape } from './incomplete-beta.js';
import { invertTail, type PositiveLaw } from './invert-tail.js';
import { isModerate, LOG_TINY, TINY } from './logarithms.js';
import { fromLogTail, logOneMinusExp, logQuotient } from './probability.js';

/** The logarithm of x^a y^b / B(a, b). */
export function logBetaKernel(
  a: number,
  b: number,
  x: number,
  y: number,
  gap: number = math.binomialGap(a, b, x, y),
): number {
  return math.logBinomialTermAt(a, b, x, y, gap) + math.log(reducedShape(a, b));
}

/** Roughly the logarithm of the odds at a quantile, for a log probability up to log(1/2). */
function guessLogOdds(a: number, b: number, logP: number, lower: boolean): number {
  if (a > b) return -guessLogOdds(b, a, logP, !lower);
  if (b < 1) {
    // Most of the mass is in two power tails, which meet where P = b / (a + b).
    const [logBelow, logAbove] = lower ? [logP, logOneMinusExp(logP)] : [logOneMinusExp(logP), logP];
    const shortfall = logBelow - logQuotient(b, a + b);
    return shortfall < 0 ? shortfall / a : (logQuotient(a, a + b) - logAbove) / b;
  }
  if (a > 1 && -logP < a) {
    // Cornish and Fisher's expansion about the median.
    const z = lower ? math.qnormLog(logP) : -math.qnormLog(logP);
    const [u, v] = [1 / (a - 0.5), 1 / (b - 0.5)];
    return math.log((a - 1 / 3) / (b - 1 / 3)) + z * Math.sqrt(u + v) + (z * z * (v - u)) / 6;
  }
  // -log y is close to a gamma variable over b + (a - 1) / 2.
  const exponent = guessGamma(a, logP, lower) / (b + (a - 1) / 2);
  return exponent + logOneMinusExp(-exponent);
}

/** Arguments for {@link betaTail}. */
interface Point {
  readonly a: number;
  readonly b: number;
  readonly x: number;
  readonly y: number;
  readonly gap: number;
  /** What to add to the logarithms of the lower tail and the kernel, where x stands in for a smaller one. */
  readonly logFactor: number;
  readonly swapped: boolean;
}

/** A shape above which only its product with a tiny x matters. */
const HUGE_SHAPE = 1e250;

/** A point that doubles can hold, for odds up to 1. `logOdds` is read only if they are below TINY. */
function pointAt(a: number, b: number, odds: number, logOdds: number, gap: number, swapped: boolean): Point {
  if (odds >= TINY) return { a, b, x: odds / (1 + odds), y: 1 / (1 + odds), gap, logFactor: 0, swapped };
  if (b > HUGE_SHAPE && a < 1e-20 * HUGE_SHAPE) {
    // In this gamma limit b can shrink while x grows. The gap holds b x better than the logarithm does.
    const logLifted = logOdds + math.log(b / HUGE_SHAPE);
    const lifted = gap < a / 2 ? (a - gap) / HUGE_SHAPE : math.exp(logLifted);
    return pointAt(a, HUGE_SHAPE, lifted, logLifted, gap, swapped);
  }
  // So close to 0 the lower tail and the kernel are multiples of x^a.
  return { a, b, x: TINY, y: 1, gap, logFactor: a * (logOdds - LOG_TINY), swapped };
}

/**
 * The law of v where v^power = (x / a) / (y / b): Fisher's F for power 1, and |t| for power 2 and a = 1/2.
 * It is right where v^2 overflows or x underflows, and for large shapes, where the rounding of x would show.
 */
export class RatioLaw implements PositiveLaw {
  constructor(
    private readonly a: number,
    private readonly b: number,
    private readonly power: 1 | 2,
  ) {}

  /** The point that v stands for, with the shapes swapped if need be so that x <= y. */
  private locate(v: number): Point {
    const { a, b, power } = this;
    const ratio = power === 1 ? v : v * v;
    const shortfall = power === 1 ? 1 - v : (1 - v) * (1 + v);
    const isPlain = isModerate(ratio) && isModerate(a / b) && isModerate(ratio * (a / b));
    const logOdds = isPlain ? 0 : power * math.log(v) + logQuotient(a, b);
    const odds = isPlain ? ratio * (a / b) : math.exp(logOdds);
    if (odds <= 1) {
      const gap = Number.isFinite(shortfall) ? a * (shortfall / (1 + odds)) : (a - b * odds) / (1 + odds);
      return pointAt(a, b, odds, logOdds, gap, false);
    }
    const gap = isModerate(ratio) ? -b * (shortfall / ratio) : b - a / odds;
    return pointAt(b, a, 1 / odds, -logOdds, gap / (1 + 1 / odds), true);
  }

  tail(v: number, lower: boolean, log: boolean): number {
    const { a, b, x, y, gap, logFactor, swapped } = this.locate(v);
    if (logFactor === 0) return betaTail(a, b, x, y, lower !== swapped, log, gap);
    return fromLogTail(betaTail(a, b, x, y, true, true) + logFactor, lower !== swapped, log);
  }

  logKernel(v: number): number {
    const { a, b, x, y, gap, logFactor } = this.locate(v);
    return logBetaKernel(a, b, x, y, gap) + logFactor + (this.power - 1) * Math.LN2;
  }

  kernelSlope(v: number): number {
    const { gap, swapped } = this.locate(v);
    return this.power * (swapped ? -gap : gap);
  }

  guess(logP: number, lower: boolean): number {
    const { a, b } = this;
    return math.exp((guessLogOdds(a, b, logP, lower) - logQuotient(a, b)) / this.power);
  }
}

/** The odds x / y where {@link betaTail} is p, for p strictly between never and always. */
export function betaOddsQuantile(a: number, b: number, p: number, lower: boolean, log: boolean): number {
  const law: PositiveLaw = {
    tail: (odds, isLower, isLog) => betaTail(a, b, odds / (1 + odds), 1 / (1 + odds), isLower, isLog),
    logKernel: (odds) => logBetaKernel(a, b, odds / (1 + odds), 1 / (1 + odds)),
    kernelSlope: (odds) => math.binomialGap(a, b, odds / (1 + odds), 1 / (1 + odds)),
    guess: (logP, isLower) => math.exp(guessLogOdds(a, b, logP, isLower)),
  };
  return invertTail(law, p, lower, log);
}

/** The x of {@link betaOddsQuantile}. */
export function betaQuantile(a: number, b: number, p: number, lower: boolean, log: boolean): number {
  const odds = betaOddsQuantile(a, b, p, lower, log);
  return odds <= 1 ? odds / (1 + odds) : 1 - 1 / (1 + odds);
}
