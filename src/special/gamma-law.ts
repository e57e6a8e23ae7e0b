import * as math from '../engine/math.js';
import { gammaTail, tinyGammaTail } from './incomplete-gamma.js';
import type { PositiveLaw } from './invert-tail.js';
import { LOG_TINY, TINY } from './logarithms.js';
import { logOneMinusExp, logQuotient } from './probability.js';

/** A rough quantile of the standard gamma law, for a log probability up to log(1/2). */
export function guessGamma(shape: number, logP: number, lower: boolean): number {
  if (!lower && -logP > 2 * shape + 2) {
    // Far out, Q is close to x^shape math.exp(-x) / (gamma(shape) (x + 1 - shape)).
    const base = -logP - math.lgamma(shape);
    const refine = (x: number): number => base + shape * math.log(x) - math.log(x + 1 - shape);
    const far = refine(refine(Math.max(base, shape - logP)));
    if (far > 1 && far < Infinity) return far;
  }
  // Wilson and Hilferty (1931): the cube root is close to normal.
  const z = lower ? math.qnormLog(logP) : -math.qnormLog(logP);
  const root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
  if (root > 0.7) return shape * root * root * root;
  // Near 0, P is close to x^shape math.exp(-shape x / (shape + 1)) / gamma(shape + 1).
  const near = math.exp(((lower ? logP : logOneMinusExp(logP)) + math.lgamma(shape + 1)) / shape);
  return near / (1 - Math.min(near / (shape + 1), 0.5));
}

/** The law of G scale / rate, where G is standard gamma. It is right where x / scale underflows, too. */
export class GammaLaw implements PositiveLaw {
  constructor(
    private readonly shape: number,
    private readonly scale: number,
    private readonly rate: number = 1,
  ) {}

  private standardise(x: number): number {
    return (x / this.scale) * this.rate;
  }

  private logStandardise(x: number): number {
    return logQuotient(x, this.scale) + math.log(this.rate);
  }

  tail(x: number, lower: boolean, log: boolean): number {
    const z = this.standardise(x);
    if (z >= TINY) return gammaTail(this.shape, z, lower, log);
    return tinyGammaTail(this.shape, this.logStandardise(x), lower, log);
  }

  logKernel(x: number): number {
    const z = this.standardise(x);
    return z >= TINY ? logGammaKernel(this.shape, z) : logTinyGammaKernel(this.shape, this.logStandardise(x));
  }

  kernelSlope(x: number): number {
    return this.shape - this.standardise(x);
  }

  guess(logP: number, lower: boolean): number {
    return (guessGamma(this.shape, logP, lower) / this.rate) * this.scale;
  }
}

/** The law of scale / G. It is below x just where G x is above scale, a form in which 1 / x cannot overflow. */
export class InverseGammaLaw implements PositiveLaw {
  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {}

  tail(x: number, lower: boolean, log: boolean): number {
    return new GammaLaw(this.shape, x).tail(this.scale, !lower, log);
  }

  logKernel(x: number): number {
    return new GammaLaw(this.shape, x).logKernel(this.scale);
  }

  kernelSlope(x: number): number {
    return this.scale / x - this.shape;
  }

  guess(logP: number, lower: boolean): number {
    return this.scale / guessGamma(this.shape, logP, !lower);
  }
}

/** The logarithm of x^shape exp(-x) / gamma(shape). */
export function logGammaKernel(shape: number, x: number): number {
  return math.logPoissonTerm(shape, x) + math.log(shape);
}

function logTinyGammaKernel(shape: number, logX: number): number {
  return logGammaKernel(shape, TINY) + shape * (logX - LOG_TINY);
}
