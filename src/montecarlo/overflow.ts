// Tells overflow where a function has long been negligible, as in exp(x) * dnorm(x) at 800, from a NaN that matters.

import * as math from '../engine/math.js';
import { type Block, valueAt, view } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import type { Measure } from './domain.js';

/** The logarithm of a share of the mass beside which overflow does no harm, as in `fromDensity`. */
const HARMLESS = -28;
const RAY_POINTS = 64;
const EDGE_POINTS = 16;
/** With no mass at all on a ray, a function must be 0 for this far before it may overflow. */
const FAR = 100;

/** The logarithm of the mass around points of a ray, given as shares of its length. NaN where there is no value. */
type LogMasses = (shares: readonly number[]) => number[];

/** Whether the mass has died away before half the distance to the first bad value, and does not come back. */
function hasDiedAway(logMasses: LogMasses, length: number): boolean {
  const depth = math.log(Math.max(65_536, 100 * length));
  const shares = Array.from({ length: RAY_POINTS }, (_, i) => math.exp(depth * ((i + 1) / RAY_POINTS - 1)));
  const masses = logMasses(shares);
  const firstBad = masses.findIndex(Number.isNaN);
  if (firstBad < 1) return false;
  const level = Math.max(...masses.slice(0, firstBad)) + HARMLESS;
  // A function that stops at once does so by design, and is trusted only from much further away.
  const fades = masses.some((mass, i) => mass > -Infinity && mass < level && masses[i - 1] > mass);
  let [good, bad] = [shares[firstBad - 1], shares[firstBad]];
  // A function that grows until it overflows may do so between two points.
  for (let round = 0; round < 4; round++) {
    const edge = Array.from({ length: EDGE_POINTS + 1 }, (_, i) => good + ((bad - good) * i) / EDGE_POINTS);
    const near = logMasses(edge);
    if (near.some((mass) => mass > level)) return false;
    const next = near.findIndex(Number.isNaN);
    if (next < 1) break;
    [good, bad] = [edge[next - 1], edge[next]];
  }
  if (level === -Infinity && good * length < FAR) return false;
  return !masses.some((mass, i) => shares[i] >= good / (fades ? 2 : 16) && mass > level);
}

/**
 * Gives the step that puts 0 for each of `values` that is not finite, if the formula is negligible on the way there
 * from the measure's centre. It returns the rows that it changed.
 */
export function bindOverflowRepair(
  workspace: Workspace,
  formula: CompiledFormula,
  { centre, isWhole, logDensity }: Measure,
  point: readonly Block[],
  values: Block,
): (count: number) => number[] {
  const ray = workspace.columns(point.length);
  const [heights, logs] = workspace.columns(2);
  const steps = [formula.bind(workspace, ray, heights), logDensity?.(workspace, ray, logs)];
  // In one dimension a ray also answers for the nearer points on its side, back to the nearest that was tried.
  const cleared = [
    [Infinity, 0],
    [Infinity, 0],
  ];
  const isNegligible = (row: number): boolean => {
    const reach = point.map((column, j) => valueAt(column, row) - centre[j]);
    const length = Math.max(...reach.map(Math.abs));
    const span = reach.length === 1 ? cleared[+(reach[0] > 0)] : [Infinity, 0];
    if (length >= span[0] && length <= span[1]) return true;
    const logMasses: LogMasses = (shares) => {
      ray.forEach((column, j) => {
        const xs = shares.map((share) => centre[j] + share * reach[j]);
        view(column, xs.length).set(isWhole?.[j] ? xs.map(Math.round) : xs);
      });
      for (const step of steps) step?.(shares.length);
      return shares.map((share, i) => {
        const height = Math.abs(valueAt(heights, i));
        if (!(height < Infinity)) return Number.NaN;
        return height === 0
          ? -Infinity
          : math.log(height) + math.log(share) + (logDensity ? valueAt(logs, i) : 0);
      });
    };
    if (!hasDiedAway(logMasses, length)) return false;
    [span[0], span[1]] = [Math.min(span[0], length), Math.max(span[1], length)];
    return true;
  };
  return (count) => {
    const repaired: number[] = [];
    for (let row = 0; row < count; row++) {
      if (Number.isFinite(valueAt(values, row)) || !isNegligible(row)) continue;
      view(values, count)[row] = 0;
      repaired.push(row);
    }
    return repaired;
  };
}
