// The peaks of a density that is text, however narrow: an interval is halved while the formula's range over it
// rises well above the values at its ends.

import * as math from '../engine/math.js';
import { valueAt, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { middleOf } from '../formula/jumps.js';
import { compileRanges } from '../formula/ranges.js';
import type { Tree } from '../formula/tree.js';
import type { Density } from './survey.js';

/** Rises in the log density above both ends of an interval: one that is looked for, and one that is reported. */
const SOUGHT_RISE = 0.25;
const REPORTED_RISE = 0.02;
/** How many intervals are halved in a round: those that may hold the most mass. */
const BEAM = 128;
const MOST_ROUNDS = 96;
/** An endless side is searched this far past the last cut. Farther, rounding makes peaks of its own. */
const REACH = 1e12;

interface Span {
  readonly low: number;
  readonly high: number;
  /** The log density at the ends: NaN where the formula overflows. */
  readonly atLow: number;
  readonly atHigh: number;
  /** The logarithm of the most mass that it may hold. */
  logMass: number;
}

function spanOf(low: number, high: number, atLow: number, atHigh: number): Span {
  return { low, high, atLow, atHigh, logMass: 0 };
}

function higherEnd({ atLow, atHigh }: Span): number {
  return Math.max(Number.isNaN(atLow) ? -Infinity : atLow, Number.isNaN(atHigh) ? -Infinity : atHigh);
}

function canHalve({ low, high }: Span): boolean {
  const middle = middleOf(low, high);
  return middle > low && middle < high;
}

/** The ranges of a formula that overflows never narrow. */
function overflows({ low, high, atLow, atHigh }: Span): boolean {
  return Number.isNaN(atLow) && Number.isNaN(atHigh) && high - low < Math.max(-low, high);
}

/**
 * Points on the peaks, several on each.
 * @param level the logarithm of the least mass that matters
 */
export function findPeaks(density: Density, tree: Tree, cuts: readonly number[], level: number): number[] {
  const ends = cuts.map((x, i) => (Number.isFinite(x) ? x : cuts[i ? i - 1 : 1] + Math.sign(x) * REACH));
  const atEnds = density.logs(ends);
  const points: number[] = [];
  withWorkspace((workspace) => {
    const [lows, highs, ...outputs] = workspace.columns(5);
    const evaluate = compileRanges(tree, 1).bind(workspace, [lows], [highs], outputs);
    /** The greatest log density that the ranges allow in each interval. */
    const ceilingsOf = (froms: readonly number[], tos: readonly number[]): number[] => {
      view(lows, froms.length).set(froms);
      view(highs, tos.length).set(tos);
      evaluate(froms.length);
      return froms.map((_, i) => {
        const most = valueAt(outputs[1], i);
        if (Number.isNaN(most)) return Number.MAX_VALUE;
        return density.name === 'density' ? math.log(most) : most;
      });
    };
    let fresh = ends.slice(1).map((high, i) => spanOf(ends[i], high, atEnds[i], atEnds[i + 1]));
    const open: Span[] = [];
    for (let round = 0; round < MOST_ROUNDS && fresh.length > 0; round++) {
      const ceilings = ceilingsOf(
        fresh.map(({ low }) => low),
        fresh.map(({ high }) => high),
      );
      fresh.forEach((span, i) => {
        span.logMass = ceilings[i] + math.log(span.high - span.low);
        const mayRise = ceilings[i] > higherEnd(span) + SOUGHT_RISE;
        if (mayRise && span.logMass > level && canHalve(span) && !overflows(span)) open.push(span);
      });
      if (open.length === 0) break;
      if (open.length > BEAM) open.sort((a, b) => b.logMass - a.logMass);
      const chosen = open.splice(0, BEAM);
      const middles = chosen.map(({ low, high }) => middleOf(low, high));
      const [logs, pointCeilings] = [density.logs(middles), ceilingsOf(middles, middles)];
      fresh = [];
      chosen.forEach((span, i) => {
        const { low, high, atLow, atHigh } = span;
        const x = middles[i];
        // The range over a single point is its value, unless a part of the formula overflows there.
        const least = level - math.log(high - low);
        const atMiddle = pointCeilings[i] > Math.max(logs[i] + SOUGHT_RISE, least) ? Number.NaN : logs[i];
        const isPeak = atMiddle > higherEnd(span) + REPORTED_RISE && atMiddle < Infinity;
        if (isPeak && atMiddle > least) points.push(x);
        fresh.push(spanOf(low, x, atLow, atMiddle), spanOf(x, high, atMiddle, atHigh));
      });
    }
  });
  return points;
}
