// From a formula to the panels that stand for it. The plain search comes first, and its table is kept unless the
// jumps or the peaks that the formula spells out show that it has missed something.
import * as math from '../engine/math.js';
import type { CompiledFormula } from '../formula/index.js';
import { findJumps, type Jump, type Jumps, MOST_JUMPS } from '../formula/jumps.js';
import type { Tree } from '../formula/tree.js';
import { spacingAt } from '../numerics/bisection.js';
import { horner } from '../numerics/chebyshev.js';
import { findPeaks } from './formula-peaks.js';
import { bisectJumps } from './function-jumps.js';
import { FARTHEST, NEAREST } from './grid.js';
import { MassTable } from './mass-table.js';
import { DEEP, fitPanels, SHALLOW } from './panels.js';
import { Pieces } from './pieces.js';
import { type Density, Refusal, refusal, type Survey, survey } from './survey.js';
import { chain, curveAt, withCurve } from './user-curve.js';

/** A share of the mass that a table may miss at jumps and peaks, and the error in the cdf that it may have. */
const UNNOTICED = 2e-11;
const ALLOWED = 1e-10;
/** A table lacks a peak if the log density is this far above it. */
const MISSED_RISE = 0.01;
const MOST_POLES = 100;
/** A table is tested at this many distances from a jump, each an eighth of the last. */
const PROBES = 12;

/** The user's formula, and its logarithm. */
export interface Curves {
  readonly name: Density['name'];
  readonly given: CompiledFormula;
  readonly logarithm: CompiledFormula;
  readonly tree: Tree | undefined;
  readonly landmarks: readonly number[];
}

export interface Tabulation {
  readonly found: Survey;
  readonly table: MassTable;
}

export function curvesOf(parts: Omit<Curves, 'logarithm'>): Curves {
  return { ...parts, logarithm: parts.name === 'density' ? chain(parts.given, 'log(y)') : parts.given };
}

function withDensity<Result>(curves: Curves, work: (density: Density) => Result): Result {
  const { given, logarithm } = curves;
  return withCurve(logarithm, (logs) => work({ ...curves, logs, valueAt: (x) => curveAt(given, x) }));
}

function attempt<Result>(work: () => Result): Result | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** The jumps around which the logarithm of the mass may be above `level`. */
function jumpsOf({ tree, name, logs }: Density, cuts: readonly number[], level: number): Jumps {
  if (!tree) return bisectJumps(logs, cuts, level);
  const [low, high] = [Math.max(cuts[0], -FARTHEST), Math.min(cuts[cuts.length - 1], FARTHEST)];
  return findJumps(tree, low, high, (from, to, most) => {
    const scale = Math.max(-from, to);
    return scale > NEAREST && (name === 'density' ? math.log(most) : most) + math.log(scale) > level;
  });
}

/** The jumps at which the density rises without bound. */
function polesAmong(density: Density, jumps: readonly Jump[]): number[] {
  const logs = density.logs(
    jumps.flatMap(([before, after]) => {
      const step = 64 * spacingAt(before);
      return [before - 64 * step, before - step, before, after, after + step, after + 64 * step];
    }),
  );
  return jumps.flatMap(([before, after], i) => {
    const [farLeft, left, atBefore, atAfter, right, farRight] = logs.subarray(6 * i, 6 * i + 6);
    const [risesLeft, risesRight] = [left - farLeft, right - farRight].map(
      (rise) => rise > 0.1 && rise < Infinity,
    );
    if (!risesLeft && !risesRight) return [];
    if (atBefore === Infinity || atAfter === Infinity) return atBefore === Infinity ? before : after;
    return risesLeft === risesRight ? [] : risesLeft ? after : before;
  });
}

function inOrder(xs: readonly number[]): number[] {
  return [...new Set(xs)].sort((a, b) => a - b);
}

function withLandmarks(density: Density, points: readonly number[]): Density {
  return { ...density, landmarks: inOrder([...density.landmarks, ...points]) };
}

/** A survey that looks at both sides of each jump and between each two. */
function surveyWithJumps(density: Density, cuts: readonly number[], jumps: readonly Jump[]): Survey {
  const points = jumps.flatMap(([before, after], i) => [
    before,
    after,
    (after + (jumps[i + 1]?.[0] ?? after)) / 2,
  ]);
  const poles = polesAmong(density, jumps).slice(0, MOST_POLES);
  return { ...survey(withLandmarks(density, points), inOrder([...cuts, ...poles])), jumps };
}

/** The density that a table has at x, in its own units. NaN where a power law stands for it. */
function fittedAt(table: MassTable, x: number): number {
  const { low, high, shape } = table.panels[table.placeOf(x)];
  if (x < low || x > high) return 0;
  if ('edge' in shape) return Number.NaN;
  const slopes = shape.slice(1).map((term, k) => (k + 1) * term);
  return Math.max(0, (2 * horner(slopes, (2 * (x - low)) / (high - low) - 1)) / (high - low));
}

/** Roughly, the share of the mass that a table has wrong beside the jumps. */
function missedShare(density: Density, { found, table }: Tabulation, jumps: readonly Jump[]): number {
  const [first, last] = [table.panels[0].low, table.panels[table.panels.length - 1].high];
  const probes = jumps.flatMap(([before, after], i) =>
    [
      [before, jumps[i - 1]?.[1] ?? Math.min(Math.max(first, -FARTHEST), before - Math.abs(before))],
      [after, jumps[i + 1]?.[0] ?? Math.max(Math.min(last, FARTHEST), after + Math.abs(after))],
    ].flatMap(([start, limit]) => {
      const { stretches } = found;
      const end = Math.min(Math.max(limit, stretches[0].low), stretches[stretches.length - 1].high);
      const near: [x: number, distance: number][] = [];
      for (let step = (end - start) / 2; near.length < PROBES && start + step !== start; step /= 8) {
        near.push([start + step, Math.abs(step)]);
      }
      return near;
    }),
  );
  const logs = density.logs(probes.map(([x]) => x));
  let missed = 0;
  probes.forEach(([x, distance], i) => {
    const gap = Math.abs(
      math.exp(logs[i] - found.shift + math.log(distance)) - fittedAt(table, x) * distance,
    );
    if (logs[i] < Infinity && !Number.isNaN(gap)) missed += gap;
  });
  return missed / table.total;
}

function fit(density: Density, found: Survey, isDeep = false): Tabulation {
  return { found, table: new MassTable(fitPanels(density, found, isDeep), found.shift) };
}

/** Points on the peaks of a formula that a table lacks. */
function missedPeaks(density: Density, cuts: readonly number[], { found, table }: Tabulation): number[] {
  if (!density.tree) return [];
  const points = findPeaks(density, density.tree, cuts, found.shift + math.log(UNNOTICED));
  const logs = density.logs(points);
  return points.filter((x, i) => logs[i] - found.shift > math.log(fittedAt(table, x)) + MISSED_RISE);
}

/** The plain table, unless a closer one differs from it by more than a table may err. */
function truerOf(plain: Tabulation, closer: Tabulation): Tabulation {
  const gapAt = (x: number): number => Math.abs(plain.table.tail(x, true) - closer.table.tail(x, true));
  return closer.table.starts.every((x) => gapAt(x) <= ALLOWED) ? plain : closer;
}

function tabulateWithJumps(density: Density, cuts: readonly number[]): Tabulation {
  const found = attempt(() => survey(density, cuts));
  const plain = found instanceof Refusal ? found : attempt(() => fit(density, found));
  if (!density.tree) {
    // The jumps of a function are dear to find, so they are sought only when the panels fail.
    if (found instanceof Refusal) throw found;
    if (!(plain instanceof Refusal)) return plain;
  }
  const level = found instanceof Refusal ? -Infinity : found.shift + SHALLOW;
  const { list, isComplete } = jumpsOf(density, cuts, level);
  if (plain instanceof Refusal) {
    if (list.length === 0 || (found === plain && !isComplete)) throw plain;
  } else if (missedShare(density, plain, list) <= UNNOTICED) return plain;
  if (!isComplete) throw refusal(`the density is too rough: it has over ${MOST_JUMPS} jumps or kinks`);
  const closer = fit(density, surveyWithJumps(density, cuts, list));
  return plain instanceof Refusal ? closer : truerOf(plain, closer);
}

/** Panels for sampling. A density that cannot have them is a Refusal. */
export function tabulate(curves: Curves, cuts: readonly number[]): Tabulation {
  return withDensity(curves, (density) => {
    const first = tabulateWithJumps(density, cuts);
    const peaks = missedPeaks(density, cuts, first);
    if (peaks.length === 0) return first;
    const { found, table } = tabulateWithJumps(withLandmarks(density, peaks), cuts);
    return truerOf(first, { found: { ...found, peaks }, table });
  });
}

/** Panels for tails and moments, which may meet jumps that do not matter for sampling. */
export function tabulateDeeply(curves: Curves, found: Survey): MassTable {
  return withDensity(curves, (density) => {
    const plain = found.jumps ? undefined : attempt(() => fit(density, found, true));
    if (plain && !(plain instanceof Refusal)) return plain.table;
    const cuts = [found.stretches[0].low, ...found.stretches.map(({ high }) => high)];
    const { list, isComplete } = jumpsOf(density, cuts, found.shift + DEEP);
    const jumps = isComplete ? list : (found.jumps ?? []);
    if (plain && jumps.length === 0) throw plain;
    return fit(density, surveyWithJumps(withLandmarks(density, found.peaks ?? []), cuts, jumps), true).table;
  });
}

/** The quantile function of a table. */
export function piecesOf(caller: string, table: MassTable): Pieces {
  const breaks = [...new Set(table.panels.flatMap(({ low, high }) => [low, high]))];
  return new Pieces(caller, (x) => table.tail(x, true), breaks);
}
