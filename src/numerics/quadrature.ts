// Adaptive integrals and sums of positive functions, in bounded time.
import * as math from '../engine/math.js';

export type RealFunction = (x: number) => number;

/** An estimate of a function's total from `a` to `b`. */
type Rule = (a: number, b: number) => number;

/** The positive nodes of the 8-point Gauss-Legendre rule and their weights: NumPy's `leggauss(8)`. */
const NODES = [0.18343464249564978, 0.525532409916329, 0.7966664774136267, 0.9602898564975362];
const WEIGHTS = [0.36268378337836166, 0.3137066458778869, 0.22238103445337443, 0.10122853629037706];

/** A panel is done when halving it moves the total by this share; the halves are far better still. */
const TOLERANCE = 1e-12;
/** Rounding in the function can keep a panel from ever settling. */
const MOST_SPLITS = 200;
/** A panel this narrow beside its place holds too few doubles to gain from halving. */
const GRAIN = 1e-13;
/** A sum's rule reads this many strides of a panel. */
const STRIDES = 64;

/** Applies `rule` between increasing `breaks`, halving the panels breadth first until they settle. */
function refine(rule: Rule, breaks: readonly number[], narrowest: number, noise: number): number {
  const panels = breaks.slice(1).map((b, i) => [breaks[i], b, rule(breaks[i], b)]);
  let total = panels.reduce((sum, panel) => sum + panel[2], 0);
  const most = panels.length + 2 * MOST_SPLITS;
  for (const [a, b, whole] of panels) {
    const isGrainy = b - a <= Math.max(narrowest, GRAIN * Math.abs(a));
    if (isGrainy || whole < 1e-17 * total) continue;
    const middle = a / 2 + b / 2;
    const [left, right] = [rule(a, middle), rule(middle, b)];
    const change = left + right - whole;
    if (!Number.isFinite(change)) continue;
    total += change;
    if (Math.abs(change) > TOLERANCE * total + noise * whole && panels.length < most) {
      panels.push([a, middle, left], [middle, b, right]);
    }
  }
  return total;
}

/** The relative rounding error of a function that is computed from logarithms near `log`. */
export function noiseOf(log: number): number {
  return 8 * Number.EPSILON * Math.abs(log);
}

/** The integral of `f` from the first of the increasing `breaks` to the last. `noise` is f's relative error. */
export function quadrature(f: RealFunction, breaks: readonly number[], noise = 0): number {
  const gauss: Rule = (a, b) => {
    const half = (b - a) / 2;
    let sum = 0;
    for (let i = 0; i < NODES.length; i++) {
      const inset = half * (1 - NODES[i]);
      sum += WEIGHTS[i] * (f(a + inset) + f(b - inset));
    }
    return half > 0 ? sum * half : 0;
  };
  return refine(gauss, breaks, 0, noise);
}

/**
 * f(a) + ... + f(b - 1), where b - a is a power of 2. By Euler and Maclaurin a trapezoid sum of stride h is a
 * series in h^2, so Romberg's table can be extrapolated to h = 1 in place of h = 0.
 */
function rombergSum(f: RealFunction, a: number, b: number): number {
  const finest = Math.max(1, (b - a) / STRIDES);
  const terms = Array.from({ length: Math.round((b - a) / finest) }, (_, i) => f(a + i * finest));
  const sumOfEvery = (step: number): number => terms.reduce((sum, y, i) => (i % step ? sum : sum + y), 0);
  if (finest === 1) return sumOfEvery(1);
  const ends = (f(b) - terms[0]) / 2;
  const steps = [1, 2, 4, 8, 16, 32];
  const table = steps.map((step) => step * (sumOfEvery(step) + ends));
  const target = 1 / (finest * finest);
  for (let order = 1; order < steps.length; order++) {
    for (let i = 0; i + order < steps.length; i++) {
      const [near, far] = [steps[i] * steps[i], steps[i + order] * steps[i + order]];
      table[i] += ((table[i] - table[i + 1]) * (near - target)) / (far - near);
    }
  }
  return Math.abs(table[0] * finest - ends);
}

/** The sum of a smooth `f` over the whole numbers from the first of `breaks` up to, but without, the last. */
export function summation(f: RealFunction, breaks: readonly number[], noise = 0): number {
  const cuts = [breaks[0]];
  for (const end of breaks.slice(1)) {
    let length = 1;
    let at = cuts[cuts.length - 1];
    while (2 * length <= end - at) length *= 2;
    for (; length >= 1 && at < end; length /= 2) {
      if (length > end - at) continue;
      at += length;
      cuts.push(at);
    }
  }
  return refine((a, b) => rombergSum(f, a, b), cuts, STRIDES, noise);
}

/** log(exp(x) + exp(y)). */
export function logAdd(x: number, y: number): number {
  const high = Math.max(x, y);
  return Number.isFinite(high) ? high + math.log1p(math.exp(Math.min(x, y) - high)) : high;
}
