import * as math from '../engine/math.js';
import { KernelDistribution } from './kernel-distribution.js';
import { Range } from './ranges.js';

/** 2^52, which leaves every value of a Poisson law with this mean a safe integer. */
export const LARGEST_MEAN = 4503599627370496;

/** For laws that wait for a success: with a smaller chance, a wait could overflow. */
export const CHANCE_TO_STOP = /* @__PURE__ */ new Range('a probability from 1e-305 to 1', 1e-305, 1);
export const MEAN_COUNT = /* @__PURE__ */ new Range('a number from 0 to 2^52', 0, LARGEST_MEAN);

/** As in R, an argument this near a whole number stands for it. */
const WHOLE_TOLERANCE = 1e-7;

/** The count that x stands for, or -1 if there is none. */
export function nearestCount(x: number): number {
  const k = Math.round(x);
  return x < 0 || Math.abs(x - k) > WHOLE_TOLERANCE ? -1 : k;
}

/** How far a computed tail p may be from the true one. The error of an exponential grows with its exponent. */
function tailError(p: number, log: boolean, ulps: number): number {
  const small = log ? -p : Math.min(p, 1 - p);
  const exponent = Math.max(0, -math.log(small));
  return Number.EPSILON * (Math.abs(p) + ulps * small * (1 + exponent));
}

/** A law on the whole numbers. A family's density and tails are asked only at whole numbers. */
export abstract class CountingDistribution extends KernelDistribution {
  override get discrete(): boolean {
    return true;
  }

  /** @internal */
  protected abstract logMass(k: number): number;

  /** @internal */
  protected innerDensity(k: number, log: boolean): number {
    return log ? this.logMass(k) : math.exp(this.logMass(k));
  }

  /** @internal */
  override densityAt(x: number, log: boolean): number {
    return super.densityAt(nearestCount(x), log);
  }

  /** @internal */
  override tailAt(x: number, lower: boolean, log: boolean): number {
    return super.tailAt(x < 0 ? x : Math.floor(x + WHOLE_TOLERANCE), lower, log);
  }

  /** A bound on the rounding error of a tail near 1/2. @internal */
  protected get tailUlps(): number {
    return 32;
  }

  /** Where the search for a quantile starts. @internal */
  protected guessQuantile(p: number, lower: boolean, log: boolean): number {
    const z = log ? math.qnormLog(p) : math.qnorm(p);
    return this.mean + (lower ? z : -z) * Math.sqrt(this.variance);
  }

  /** @internal */
  protected innerQuantile(p: number, lower: boolean, log: boolean): number {
    const shortfall = (k: number): number => (p - this.tailAt(k, lower, log)) * (lower ? 1 : -1);
    const [least, greatest] = this.support;
    const guess = Math.round(this.guessQuantile(p, lower, log)) || 0;
    const start = Math.max(least, Math.min(guess, greatest, Number.MAX_VALUE));
    const [below, k] = findStep((x) => shortfall(x) <= 0, start);
    // A p that passes the step below by rounding alone was meant to be on it.
    const missed = shortfall(below);
    return below >= least && missed <= tailError(p, log, this.tailUlps) && missed < -shortfall(k) ? below : k;
  }
}

/** The neighbouring whole numbers between which `isReached` turns true. It is false below 0 and true at Infinity. */
function findStep(isReached: (k: number) => boolean, start: number): [below: number, reached: number] {
  let low = start;
  let high = start;
  let stride = Math.max(1, Math.ceil(start * Number.EPSILON));
  if (isReached(start)) {
    for (low -= stride; isReached(low); low = Math.max(-1, low - stride)) [high, stride] = [low, 4 * stride];
  } else {
    for (high += stride; !isReached(high) && high < Infinity; high += stride)
      [low, stride] = [high, 4 * stride];
  }
  for (;;) {
    const middle = Math.floor(low / 2 + Math.min(high, Number.MAX_VALUE) / 2);
    if (middle <= low || middle >= high) return [low, high];
    if (isReached(middle)) high = middle;
    else low = middle;
  }
}
