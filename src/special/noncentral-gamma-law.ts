// The noncentral chi-squared law, as a Poisson mixture of gamma laws. At any x its terms form one smooth bell, so
// a wide bell is summed in strides: by Poisson's summation formula, that errs by less than exp(-60).
import * as math from '../engine/math.js';
import { GammaLaw, guessGamma } from './gamma-law.js';
import type { PositiveLaw } from './invert-tail.js';
import { fromLogTail } from './probability.js';

/** Terms this many powers of e below the greatest are left out. */
const NEGLIGIBLE = 40;
/** A side needs under 60 terms, unless their logarithms are so large that rounding hides the bell. */
const MOST_TERMS = 100;

interface Mixture {
  readonly logSum: number;
  /** The mean Poisson count, weighted by the terms. */
  readonly meanCount: number;
}

/** The law of 2 G, where G is standard gamma of shape `shape` + J, and J is Poisson with mean `lambda`. */
export class NoncentralGammaLaw implements PositiveLaw {
  constructor(
    private readonly shape: number,
    private readonly lambda: number,
  ) {}

  tail(x: number, lower: boolean, log: boolean): number {
    const logTail = (isLower: boolean): number =>
      this.mix(x, isLower ? 0 : -Infinity, (law) => law.tail(x, isLower, true)).logSum;
    const isBelow = x / 2 < this.shape + this.lambda;
    const outer = logTail(isBelow);
    // A skewed law has nearly all its mass below its mean.
    return outer < -0.1
      ? fromLogTail(outer, isBelow === lower, log)
      : fromLogTail(logTail(!isBelow), isBelow !== lower, log);
  }

  logKernel(x: number): number {
    return this.mixKernels(x).logSum;
  }

  kernelSlope(x: number): number {
    return this.shape + this.mixKernels(x).meanCount - x / 2;
  }

  /** From the gamma law with the same mean and variance (Patnaik, 1949). */
  guess(logP: number, lower: boolean): number {
    const mean = this.shape + this.lambda;
    const scale = 1 + this.lambda / mean;
    return 2 * scale * guessGamma(mean / scale, logP, lower);
  }

  private mixKernels(x: number): Mixture {
    return this.mix(x, -Infinity, (law) => law.logKernel(x));
  }

  /** @param atZero what `logOf` would give for a shape of 0 */
  private mix(x: number, atZero: number, logOf: (law: GammaLaw) => number): Mixture {
    const { shape, lambda } = this;
    if (lambda === 0) return { logSum: logOf(new GammaLaw(shape, 2)), meanCount: 0 };
    const logTerm = (count: number): number => {
      const total = shape + count;
      if (total === 0) return atZero - lambda;
      // In a far tail of a narrow law, the rounding of the shape would show.
      const lost = Math.min(shape, count) - (total - Math.max(shape, count));
      const mended = count > 1000 ? lost * math.log(x / 2 / total) : 0;
      return math.logPoissonTerm(count, lambda) + logOf(new GammaLaw(total, 2)) + mended;
    };
    // The density's greatest term is where j (j + shape) = lambda x / 2.
    const geometric = Math.sqrt(lambda) * Math.sqrt(x / 2);
    const skew = shape / 2 / geometric || 0;
    const peak = Math.max(1, Math.round(geometric / (skew + Math.sqrt(skew * skew + 1))));
    const stride = Math.max(1, Math.floor(Math.sqrt(peak) / 2.5));
    let greatest = logTerm(peak);
    let [sum, moment] = [1, peak];
    if (greatest === -Infinity) return { logSum: greatest, meanCount: peak };
    for (const step of [-stride, stride]) {
      for (let n = 1; n <= MOST_TERMS && peak + n * step >= 0; n++) {
        const count = peak + n * step;
        const excess = logTerm(count) - greatest;
        if (!(excess > -NEGLIGIBLE)) break;
        const ratio = math.exp(-Math.abs(excess));
        if (excess > 0) [greatest, sum, moment] = [logTerm(count), sum * ratio + 1, moment * ratio + count];
        else [sum, moment] = [sum + ratio, moment + ratio * count];
      }
    }
    return { logSum: greatest + math.log(sum * stride), meanCount: moment / sum };
  }
}
