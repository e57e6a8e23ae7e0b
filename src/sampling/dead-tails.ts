// Tells overflow, which comes long after a density has died away, from a NaN or an infinity where there is mass.

import * as math from '../engine/math.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { HARMLESS } from '../inversion/survey.js';
import type { Interval } from '../rng/sampler.js';
import type { Target } from './target.js';

/** The line from the peak to a point is tried four times in each doubling of the distance from either end. */
const STEPS_FROM_PEAK = 256;
const STEPS_FROM_POINT = 192;
const MOST_KNOWN = 16;

let distances: number[] | undefined;

/** Rising shares of the way: below a half they are from the peak, and negative ones are back from the point. */
function sharesOfLine(): number[] {
  const share = (steps: number): number => math.exp(-Math.LN2 * (1 + steps / 4));
  distances ??= [
    ...Array.from({ length: STEPS_FROM_PEAK }, (_, i) => share(STEPS_FROM_PEAK - i)),
    ...Array.from({ length: STEPS_FROM_POINT }, (_, i) => -share(i)),
    -0,
  ];
  return distances;
}

export class DeadTails {
  /** For one variable: stretches already found to be overflow. */
  private readonly known: Interval[] = [];

  constructor(private readonly target: Target) {}

  /** Puts a density of 0 for overflow. Returns the place of the first NaN or infinity that is none, or -1. */
  mend(points: readonly Block[], densities: Block, count: number): number {
    const zero = this.target.isLog ? -Infinity : 0;
    for (let i = 0; i < count; i++) {
      if (valueAt(densities, i) < Infinity) continue;
      const isKnown = this.isKnown(valueAt(points[0], i));
      if (!isKnown && !this.contains(points.map((column) => valueAt(column, i)))) return i;
      view(densities, count)[i] = zero;
    }
    return -1;
  }

  /** Whether a NaN or an infinity at a point is overflow. */
  contains(point: readonly number[]): boolean {
    if (this.isKnown(point[0])) return true;
    const { peak, ranges } = this.target;
    const start = peak && point.every(Number.isFinite) && this.overflowTowards(peak, point);
    if (!start) return false;
    if (point.length > 1) return true;
    // Looking farther out spares a look at each of a row of times.
    const far = Math.min(Math.max(point[0] + 16 * (point[0] - peak[0]), ranges[0][0]), ranges[0][1]);
    const ends = [
      start[0],
      point[0],
      ...(Number.isFinite(far) && this.overflowTowards(peak, [far]) ? [far] : []),
    ];
    this.known.unshift([Math.min(...ends), Math.max(...ends)]);
    this.known.splice(MOST_KNOWN);
    return true;
  }

  private isKnown(x: number): boolean {
    for (const stretch of this.known) if (x >= stretch[0] && x <= stretch[1]) return true;
    return false;
  }

  /** Where the density stops being a number on the way to a point, if it has died away well before that. */
  private overflowTowards(peak: readonly number[], point: readonly number[]): number[] | undefined {
    const { ranges } = this.target;
    const line = this.lineTo(peak, point);
    const logs = this.logsAlong(line);
    const shares = sharesOfLine().map((share, i) => (i < STEPS_FROM_PEAK ? share : 1 + share));
    const weights = logs.map((y, i) => (y < Infinity ? y + point.length * math.log(shares[i]) : -Infinity));
    const level = Math.max(...weights) + HARMLESS;
    const alive = shares[weights.reduce((last, weight, i) => (weight > level ? i : last), 0)];
    const first = logs.findIndex((y) => !(y < Infinity));
    // A pole at an end has no room for a dead stretch before it.
    if (!(weights[first - 1] <= level)) return undefined;
    const exits = point.map(
      (x, j) => Math.abs((ranges[j][+(x > peak[j])] - peak[j]) / (x - peak[j])) || Infinity,
    );
    const reach = Math.min(shares[first], Math.min(...exits) - shares[first]) / 2;
    return shares[first] - reach > alive ? line.map((xs) => xs[first]) : undefined;
  }

  /** A column of coordinates for each variable. */
  private lineTo(peak: readonly number[], point: readonly number[]): number[][] {
    return point.map((end, j) => {
      const xs = sharesOfLine().map(
        (share, i) => (i < STEPS_FROM_PEAK ? peak[j] : end) + share * (end - peak[j]),
      );
      return this.target.isDiscrete[j] ? xs.map(Math.round) : xs;
    });
  }

  private logsAlong(line: readonly number[][]): Float64Array {
    const { density, isLog } = this.target;
    const { length } = line[0];
    return withWorkspace((workspace) => {
      const [columns, output] = [workspace.columns(line.length), workspace.block()];
      for (const [j, xs] of line.entries()) view(columns[j], BLOCK).set(xs);
      density.bind(workspace, columns, output)(length);
      return view(output, length).map((y) => (isLog ? y : math.log(Math.abs(y))));
    });
  }
}
