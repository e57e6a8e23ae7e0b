// The peaks of a density that is text, however narrow: an interval is halved while the formula's range over it
// rises well above the values at its ends.
import { valueAt, view } from '../engine/memory.js';
import { kernels } from '../engine/module.js';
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
  /** The log density at the ends. */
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

/** The ranges of a formula that overflows never narrow. */
function overflows({ low, high, atLow, atHigh }: Span): boolean {
  return Number.isNaN(atLow) && Number.isNaN(atHigh) && high - low < Math.max(-low, high);
}

/**
 * Points on the peaks, several on each.
 * @param level the logarithm of the least mass that matters
 */
export function findPeaks(density: Density, tree: Tree, cuts: readonly number[], level: number): number[] {
  const { log } = kernels();
  const ends = cuts.map((x, i) => (Number.isFinite(x) ? x : cuts[i ? i - 1 : 1] + Math.sign(x) * REACH));
  const atEnds = density.logs(ends);
  const points: number[] = [];
  withWorkspace((workspace) => {
    const [lows, highs, ...outputs] = workspace.columns(5);
    const evaluate = compileRanges(tree, 1).bind(workspace, [lows], [highs], outputs);
    let fresh = ends.slice(1).map((high, i) => spanOf(ends[i], high, atEnds[i], atEnds[i + 1]));
    const open: Span[] = [];
    for (let round = 0; round < MOST_ROUNDS && fresh.length + open.length > 0; round++) {
      const [froms, tos] = [view(lows, fresh.length), view(highs, fresh.length)];
      fresh.forEach(({ low, high }, i) => {
        froms[i] = low;
        tos[i] = high;
      });
      if (fresh.length > 0) evaluate(fresh.length);
      fresh.forEach((span, i) => {
        const most = Number.isNaN(valueAt(outputs[1], i)) ? Number.MAX_VALUE : valueAt(outputs[1], i);
        const logMost = density.name === 'density' ? log(most) : most;
        span.logMass = logMost + log(span.high - span.low);
        if (span.logMass > level && logMost > higherEnd(span) + SOUGHT_RISE && !overflows(span))
          open.push(span);
      });
      if (open.length > BEAM) open.sort((a, b) => b.logMass - a.logMass);
      const chosen = open.splice(0, BEAM);
      const middles = chosen.map(({ low, high }) => middleOf(low, high));
      const logs = density.logs(middles);
      fresh = [];
      chosen.forEach((span, i) => {
        const { low, high, atLow, atHigh } = span;
        const x = middles[i];
        if (!(x > low && x < high)) return;
        const isPeak = logs[i] > higherEnd(span) + REPORTED_RISE && logs[i] < Infinity;
        if (isPeak && logs[i] + log(high - low) > level) points.push(x);
        fresh.push(spanOf(low, x, atLow, logs[i]), spanOf(x, high, logs[i], atHigh));
      });
    }
  });
  return points;
}
