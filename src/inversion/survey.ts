// A first look at a density over its whole support: where its mass is, where it is not valid, and how it ends.

import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { view } from '../engine/memory.js';
import type { Jump } from '../formula/jumps.js';
import { hasFaintFactor, hasLostDigits } from '../formula/nodes.js';
import type { Tree } from '../formula/tree.js';
import { spacingAt } from '../numerics/bisection.js';
import type { Interval } from '../rng/sampler.js';
import {
  countUpTo,
  FARTHEST,
  FINEST_DETAIL,
  gridBetween,
  inserted,
  merged,
  NEAREST,
  USUAL_DETAIL,
  withCopies,
} from './grid.js';
import { pointsAroundPeaks } from './peaks.js';
import { fitPowerLaw, LEAST_INDEX, type PowerLaw } from './power-law.js';
import type { Evaluate } from './user-curve.js';

/** Logarithms of shares of the mass: one beside which overflow does no harm, and the least that is followed. */
export const HARMLESS = -28;
const DEEPEST = -600;
/** The most mass that may be lost in a tail, or be in doubt at a pole. */
const MOST_DOUBT = 1e-11;
/** Below this logarithm a plain density is close to underflow. */
const FAINT = -660;
/** The rounding of a larger log density is more than the error allowed. */
const LARGEST_LOG = 4e6;

export interface Density {
  /** The option that holds it. */
  readonly name: 'density' | 'logDensity';
  /** NaN where the density is negative. */
  readonly logs: Evaluate;
  /** Of a formula that is text. */
  readonly tree: Tree | undefined;
  /** Points to look at besides the grid. */
  readonly landmarks: readonly number[];
  /** The formula's own value. */
  valueAt(x: number): number;
}

/** The part of the support between two neighbouring cuts. */
export interface Stretch {
  readonly low: number;
  readonly high: number;
  readonly xs: Float64Array;
  readonly logs: Float64Array;
  /** The log density plus the logarithm of the distance to a cut: roughly, the mass around each point. */
  readonly weights: Float64Array;
  /** The greatest weight. */
  readonly top: number;
  /** Where the formula overflows, and counts as 0. */
  readonly excused: Interval[];
  /** What stands for the density at the low and the high end, if anything must. */
  readonly laws: (PowerLaw | undefined)[];
}

export interface Survey {
  readonly stretches: readonly Stretch[];
  /** The logarithm of the whole mass, roughly. */
  readonly shift: number;
  /** Where panels must end, if the survey knew of the formula's jumps. */
  readonly jumps?: readonly Jump[];
  /** Points on narrow peaks that the grid steps over. */
  readonly peaks?: readonly number[];
}

/** A density that cannot be tabled, as against an error that a user's function threw. */
export class Refusal extends RangeError {}

export function refusal(reason: string): Refusal {
  return new Refusal(`fromDensity: ${reason}.`);
}

export function notValid(density: Density, x: number): RangeError {
  const value = density.valueAt(x);
  const hint =
    value === Infinity
      ? '. It is not integrable there, or overflows (use logDensity), or has a pole (list it in center)'
      : '. Mend the formula or narrow the support';
  return refusal(`the ${density.name} is ${value < 0 ? `negative, ${value},` : value} at x = ${x}${hint}`);
}

function look(density: Density, low: number, high: number, detail: number): Stretch {
  const inside = density.landmarks.filter((x) => x > low && x < high);
  // A formula is often singular at its own numbers.
  const atLandmarks = density.logs(inside);
  let xs = inserted(
    gridBetween(low, high, detail),
    inside.filter((_, i) => atLandmarks[i] < Infinity),
  );
  let logs = density.logs(xs);
  const more = pointsAroundPeaks(density.logs, xs, logs);
  if (more.length > 0) {
    xs = merged([xs, more]);
    logs = density.logs(xs);
  }
  return withCopies([logs, xs], ([block, places]) => {
    const top = kernel.weighPoints(block, places, xs.length, low, high);
    return { low, high, xs, logs, weights: view(block, xs.length).slice(), top, excused: [], laws: [] };
  });
}

/** The logarithm of the mass, to within a small factor. */
function roughLogMass(stretches: readonly Stretch[]): number {
  const top = Math.max(...stretches.map((stretch) => stretch.top));
  let sum = 0;
  for (const { xs, logs } of stretches) {
    sum += withCopies([logs, xs], ([block, places]) => kernel.lowerSum(block, places, xs.length, top));
  }
  return sum > 0 ? top + math.log(sum) : top;
}

/** The places of the first and last weights above `level`; the first is the greater if there are none. */
export function spanAbove(weights: Float64Array, level: number): Interval {
  const { length } = weights;
  return withCopies([weights], ([block]) => [
    kernel.findAbove(block, length, 0, 1, level),
    kernel.findAbove(block, length, length - 1, -1, level),
  ]);
}

/** Excuses NaN and infinity that come towards an end, well after the mass has died away. Any other is an error. */
function excuseOverflow(density: Density, stretch: Stretch, shift: number): void {
  const { low, high, xs, logs, weights } = stretch;
  if (!logs.includes(Number.NaN) && !logs.includes(Infinity)) return;
  const [first, last] = spanAbove(weights, shift + HARMLESS);
  const isClear = (i: number): boolean => {
    if (first > last) return true;
    const reach = Math.min(xs[i] - low, high - xs[i]) / 2;
    return i < first ? xs[i] + reach < xs[first] : i > last && xs[i] - reach > xs[last];
  };
  for (let i = 0; i < xs.length; i++) {
    if (logs[i] < Infinity) continue;
    const start = i;
    while (i + 1 < xs.length && !(logs[i + 1] < Infinity)) i++;
    const isWhole = start === 0 && i === xs.length - 1;
    if (isWhole) throw notValid(density, xs[xs.length >> 1]);
    for (const end of start === 0 ? [i] : [start, i]) {
      if (!isClear(end) || density.valueAt(xs[end]) < 0) throw notValid(density, xs[end]);
    }
    stretch.excused.push([xs[start - 1] ?? low, xs[i + 1] ?? high]);
    logs.fill(-Infinity, start, i + 1);
  }
}

/** The relative error of a pole's mass. */
function doubtOf({ drift, index }: PowerLaw): number {
  return drift / Math.abs(index);
}

function poleAt(
  density: Density,
  origin: number,
  side: number,
  width: number,
  shift: number,
): PowerLaw | undefined {
  const grain = Math.max(spacingAt(origin), NEAREST);
  // Nearer, the law is truer; farther, the formula's own rounding matters less.
  const laws = [4096, 65_536, 1_048_576, 16_777_216]
    .filter((steps) => 16 * steps * grain < width)
    .map((steps) => fitPowerLaw(density.logs, origin, origin + side * steps * grain, 2));
  const [nearest] = laws;
  if (!(nearest?.index < 0.999 && nearest.drift < 0.1 * (1 - nearest.index))) return undefined;
  if (nearest.index < LEAST_INDEX) throw refusal(`the density is not integrable at x = ${origin}`);
  const law = laws.reduce((best, other) => (doubtOf(other) < doubtOf(best) ? other : best));
  if (math.exp(law.logMass - shift) * doubtOf(law) <= MOST_DOUBT) return law;
  throw refusal(
    `the pole at x = ${origin} is not integrable, or is too unlike a power for doubles to resolve`,
  );
}

function tailOf(density: Density, stretch: Stretch, side: number, shift: number): PowerLaw | undefined {
  const { xs, logs, weights } = stretch;
  const faint = density.name === 'density' ? FAINT : -Infinity;
  let i = spanAbove(weights, shift + DEEPEST)[side < 0 ? 0 : 1];
  while (logs[i] <= faint) i -= side;
  if (!(weights[i] > -Infinity)) return undefined;
  const law = fitPowerLaw(density.logs, side < 0 ? stretch.high : stretch.low, xs[i], 0.5);
  // Nearer than this, a density that stops does so by design and not by overflow.
  const isFar = Math.abs(xs[i] - law.origin) > 1e30 || weights[i] < shift + DEEPEST / 2;
  if (!(isFar && law.drift < 1e-3) && Math.abs(xs[i]) < FARTHEST / 4) return undefined;
  const towards = `towards ${side * Infinity}`;
  if (!(law.index < -LEAST_INDEX)) throw refusal(`the density is not integrable ${towards}`);
  if (math.exp(law.logMass - shift) <= MOST_DOUBT) return law;
  throw refusal(
    `the tail ${towards} is not integrable, or too heavy for doubles: it has mass beyond x = ${xs[i]}`,
  );
}

/** Refuses a density whose digits are lost to underflow where it has the most mass. */
function checkDigits(density: Density, stretches: readonly Stretch[]): void {
  const { xs, weights, top } = stretches.reduce((a, b) => (b.top > a.top ? b : a));
  const x = xs[weights.indexOf(top)];
  const isLog = density.name === 'logDensity';
  const { tree } = density;
  if (tree ? hasFaintFactor(tree, [x], isLog) : !isLog && hasLostDigits(density.valueAt(x))) {
    throw refusal(
      `the density underflows at x = ${x}, where its mass is. Give logDensity, as a sum of logarithms`,
    );
  }
}

export function survey(density: Density, cuts: readonly number[]): Survey {
  for (const detail of [USUAL_DETAIL, FINEST_DETAIL]) {
    const stretches = cuts.slice(1).map((high, i) => look(density, cuts[i], high, detail));
    const shift = roughLogMass(stretches);
    for (const stretch of stretches) excuseOverflow(density, stretch, shift);
    if (shift === -Infinity) continue;
    checkDigits(density, stretches);
    for (const stretch of stretches) {
      const { low, high, laws } = stretch;
      const lawAt = (end: number, outward: number): PowerLaw | undefined =>
        Number.isFinite(end)
          ? poleAt(density, end, -outward, high - low, shift)
          : tailOf(density, stretch, outward, shift);
      laws.push(lawAt(low, -1), lawAt(high, 1));
    }
    if (Math.abs(shift) <= LARGEST_LOG) return { stretches, shift };
    throw refusal(
      `the logDensity reaches about ${shift}, where rounding hides its shape. Take out its constant`,
    );
  }
  throw refusal(
    `the density is 0 at every point tried from ${cuts[0]} to ${cuts.at(-1)}. Give a center where it is positive, or use logDensity`,
  );
}

/** The places of the surveyed points that are above `low` and at most `high`. */
export function placesWithin({ xs }: Stretch, low: number, high: number): Interval {
  return [countUpTo(xs, low), countUpTo(xs, high)];
}
