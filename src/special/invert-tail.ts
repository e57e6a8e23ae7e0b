// The quantile of any continuous law on the positive numbers, by root finding inside a bracket.
import * as math from '../engine/math.js';
import { logProbability } from './probability.js';

/** A law with density f, at finite x > 0. Its kernel is x f(x), the density of log X. */
export interface PositiveLaw {
  tail(x: number, lower: boolean, log: boolean): number;
  logKernel(x: number): number;
  /** The derivative of logKernel with respect to log x. */
  kernelSlope(x: number): number;
  /** Roughly the quantile of a log probability up to log(1/2). A poor guess costs only time. */
  guess(logP: number, lower: boolean): number;
}

const { EPSILON, MAX_VALUE, MIN_VALUE } = Number;
/** After these, every second step halves the bracket, and 64 halvings leave no double inside it. */
const FREE_STEPS = 12;
const MOST_STEPS = FREE_STEPS + 2 * 66;
/** A step of third order from this close leaves only rounding error. */
const CLOSE = 1e-5;
/** Below this the logarithms of tail and kernel cancel, but their slopes agree to nine digits. */
const FAR_LOG_TAIL = -1e9;

function clamp(x: number): number {
  return x > MIN_VALUE ? Math.min(x, MAX_VALUE) : MIN_VALUE;
}

/** x exp(step), keeping the last bits of a small step. */
function advance(x: number, step: number): number {
  return Math.abs(step) < 0.5 ? x + x * math.expm1(step) : x * math.exp(step);
}

function midpoint(low: number, high: number): number {
  return high < 2 * low ? low + (high - low) / 2 : Math.sqrt(clamp(low)) * Math.sqrt(clamp(high));
}

/**
 * The x where the law's tail is p, for p strictly between never and always; 0 or Infinity if no double reaches
 * it. It solves for the logarithm of the smaller tail as a function of t = log x. Each step goes to the root of
 * the curve A + B exp(c t) with the same value, slope and curvature, which is exact in both a power tail and
 * an exponential one.
 */
export function invertTail(law: PositiveLaw, p: number, lower: boolean, log: boolean): number {
  const isSmaller = p <= (log ? -Math.LN2 : 0.5);
  const isLower = isSmaller === lower;
  const target = logProbability(p, isSmaller, log);
  let low = 0;
  let high = Infinity;
  let x = clamp(law.guess(target, isLower));
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const logTail = law.tail(x, isLower, true);
    const miss = target - logTail;
    if (miss === 0) return x;
    const isShort = miss > 0 === isLower;
    if (isShort) low = x;
    else high = x;
    if (low === MAX_VALUE) return Infinity;
    if (high === MIN_VALUE) return 0;

    const kernelSlope = law.kernelSlope(x);
    const isFar = logTail < FAR_LOG_TAIL;
    const logSteepness = isFar ? math.log(Math.abs(kernelSlope)) : law.logKernel(x) - logTail;
    const slope = isLower ? math.exp(logSteepness) : -math.exp(logSteepness);
    const curvature = isFar ? 0 : kernelSlope - slope;
    const newton = miss / slope;
    const bend = newton * curvature;
    let step = newton;
    if (bend === Infinity)
      step = (math.log(Math.abs(miss)) + math.log(Math.abs(curvature)) - logSteepness) / curvature;
    else if (bend > -1 && Math.abs(bend) > EPSILON) step = math.log1p(bend) / curvature;

    const isClose = Math.max(Math.abs(miss), Math.abs(newton), Math.abs(bend)) < CLOSE;
    if (isClose || (Math.abs(newton) < EPSILON && Number.isFinite(slope))) return advance(x, step);
    x = clamp(advance(x, Math.abs(step) < EPSILON ? (isShort ? EPSILON : -EPSILON) : step));
    if (!(x > low && x < high) || (steps >= FREE_STEPS && steps % 2 === 0)) x = midpoint(low, high);
    if (!(x > low && x < high)) break;
  }
  return high;
}
