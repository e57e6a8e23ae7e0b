// Closes in on peaks that are narrower than the grid.
import * as kernel from '../engine/kernels.js';
import { countUpTo, withCopies } from './grid.js';
import type { Evaluate } from './user-curve.js';

/** A peak is resolved once the log density falls by less than this to each neighbour. */
const RESOLVED = 0.25;
const MOST_PEAKS = 256;
const MOST_ZOOMS = 24;
const STEPS = 16;

function isSharp(logs: Float64Array, i: number): boolean {
  return logs[i] > -Infinity && logs[i] - Math.min(logs[i - 1], logs[i + 1]) > RESOLVED;
}

/** Points that resolve the highest of the sharp peaks among `logs`, the log density at `xs`. */
export function pointsAroundPeaks(logDensity: Evaluate, xs: Float64Array, logs: Float64Array): number[] {
  const peaks: number[] = [];
  withCopies([logs], ([block]) => {
    const after = (place: number): number => kernel.findSharpPeak(block, logs.length, place, RESOLVED);
    for (let place = after(0); place >= 0; place = after(place)) peaks.push(place);
  });
  const points: number[] = [];
  for (const peak of peaks.sort((i, j) => logs[j] - logs[i] || i - j).slice(0, MOST_PEAKS)) {
    // The grid may repeat a point.
    let [low, top, high] = [xs[peak - 1], xs[peak], xs[countUpTo(xs, xs[peak])] ?? xs[peak]];
    for (let zoom = 0; zoom < MOST_ZOOMS; zoom++) {
      const between = (from: number, to: number): number[] =>
        Array.from({ length: STEPS }, (_, i) => from + (to - from) * (i / STEPS));
      const near = [...new Set([...between(low, top), ...between(top, high), high])];
      const values = logDensity(near);
      points.push(...near);
      const best = values.reduce((most, y, i) => (y > values[most] ? i : most), near.indexOf(top));
      if (near.length <= STEPS || !isSharp(values, best)) break;
      [low, top, high] = near.slice(best - 1, best + 2);
    }
  }
  return points;
}
