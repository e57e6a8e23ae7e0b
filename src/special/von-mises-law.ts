// The von Mises law through y = tan(|t| / 2), where t is the angle from the mean. A relative error in y is as small
// a one in both t and pi - t, and y ranges over the positive numbers, as invertTail wants.
import * as math from '../engine/math.js';
import { quadrature } from '../numerics/quadrature.js';
import type { PositiveLaw } from './invert-tail.js';
import { fromLogTail } from './probability.js';

/** An integral ends where the density has fallen by twice this many powers of e. */
const REACH = 20;
/** From here on, the least term of the asymptotic series of I0 is below rounding. */
const ASYMPTOTIC_FROM = 20;

/** log(2 pi I0(k) exp(-k)), by DLMF 10.25.2 and 10.40.1: minus the log density at the mean. */
export function logVonMisesConstant(k: number): number {
  const isLarge = k >= ASYMPTOTIC_FROM;
  let sum = 1;
  for (let n = 1, term = 1; term > 1e-17 * sum; n++) {
    term *= isLarge ? ((n - 0.5) * (n - 0.5)) / (2 * n * k) : (k * k) / (4 * n * n);
    sum += term;
  }
  return math.log(isLarge ? sum * Math.sqrt((2 * Math.PI) / k) : 2 * Math.PI * sum * math.exp(-k));
}

/** The sine and cosine of atan(y). */
function legsOf(y: number): [sine: number, cosine: number] {
  const slope = Math.min(y, 1 / y);
  const longer = 1 / Math.sqrt(1 + slope * slope);
  return y <= 1 ? [slope * longer, longer] : [longer, slope * longer];
}

export class HalfTangentLaw implements PositiveLaw {
  private readonly logConstant: number;

  constructor(private readonly concentration: number) {
    this.logConstant = logVonMisesConstant(concentration);
  }

  /** The log density of t, given sin(t / 2). */
  logAngleDensity(sine: number): number {
    return -2 * this.concentration * sine * sine - this.logConstant;
  }

  /** The mean of t^2. */
  get angleVariance(): number {
    const length = this.reachFrom(0, 1);
    const moment = (power: number): number =>
      quadrature((v) => math.pow(v, power) * this.fall(0, 1, length * v), [0, 0.25, 0.5, 1]);
    return (length * length * moment(2)) / moment(0);
  }

  tail(y: number, lower: boolean, log: boolean): number {
    const [sine, cosine] = legsOf(y);
    if (y < 1 && this.concentration * sine * sine < 0.25)
      return fromLogTail(this.logMass(0, 1, 2 * math.atan(y)), lower, log);
    return fromLogTail(this.logMass(sine, cosine, this.reachFrom(sine, cosine)), !lower, log);
  }

  logKernel(y: number): number {
    const [sine, cosine] = legsOf(y);
    return this.logAngleDensity(sine) + math.log(4 * sine * cosine);
  }

  kernelSlope(y: number): number {
    const [sine, cosine] = legsOf(y);
    return (cosine - sine) * (cosine + sine) - 4 * this.concentration * (sine * cosine) * (sine * cosine);
  }

  guess(logP: number, lower: boolean): number {
    if (lower) return math.exp(logP + this.logConstant) / 4;
    // 2 sqrt(k) sin(t / 2) is nearly normal, until the far side of the circle, where the density is flat.
    const sine = -math.qnormLog(logP - Math.LN2) / (2 * Math.sqrt(this.concentration));
    return sine < 1 ? sine / Math.sqrt(1 - sine * sine) : 1 + 4 * math.exp(this.logAngleDensity(1) - logP);
  }

  /** The density at t + step over that at t, given the sine and cosine of t / 2. */
  private fall(sine: number, cosine: number, step: number): number {
    const [s, c] = math.sineAndCosine(step / 2);
    const midway = 2 * sine * cosine * c + (cosine - sine) * (cosine + sine) * s;
    return math.exp(-2 * this.concentration * s * midway);
  }

  /** How far past t the density matters. */
  private reachFrom(sine: number, cosine: number): number {
    const rise = REACH / this.concentration;
    if (rise >= cosine * cosine) return 2 * math.atan(cosine / sine);
    const [s, c] = [Math.sqrt(sine * sine + rise), Math.sqrt(cosine * cosine - rise)];
    return 2 * math.atan(rise / (s * cosine + c * sine) / (c * cosine + s * sine));
  }

  /** The log probability that the angle's size is from t to t + length. */
  private logMass(sine: number, cosine: number, length: number): number {
    const average = quadrature((v) => this.fall(sine, cosine, length * v), [0, 0.25, 0.5, 1]);
    return this.logAngleDensity(sine) + math.log(2 * length * average);
  }
}
