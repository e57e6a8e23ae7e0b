// Looks for mass above a bound where random proposals seldom go. Text is searched by branch and bound on its ranges
// over boxes, which no narrow feature escapes by being narrow. A function can only be tried on a grid.

import * as math from '../engine/math.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import { canJumpOrBend } from '../formula/jumps.js';
import { compileRanges } from '../formula/ranges.js';
import type { Tree } from '../formula/tree.js';
import type { Interval } from '../rng/sampler.js';
import { type Comparison, FAINT, type Target } from './target.js';

/** How many boxes are halved in a round: those that may hold the most mass above the bound. */
const BEAM = 64;
const ROUNDS_FOR_AN_AXIS = 80;
const MOST_ROUNDS = 400;
/** In more dimensions the ranges of a smooth formula narrow too slowly to pay. */
const MOST_SMOOTH_AXES = 2;
/** An endless axis is searched this many spreads out. Farther, rounding makes peaks of its own. */
const REACH = 1e12;
/** Where in a box the density is tried: off centre, so as not to meet a number that the formula singles out. */
const PROBE = 0.4817263540912;

export interface Axis {
  readonly range: Interval;
  readonly isDiscrete: boolean;
  /** The proposal's median and interquartile range. */
  readonly center: number;
  readonly spread: number;
}

export interface HiddenPeak {
  readonly point: number[];
  readonly logRatio: number;
  /** Roughly, the mass around it, and its width in spreads. */
  readonly logMass: number;
  readonly width: number;
}

interface Box {
  readonly lows: number[];
  readonly highs: number[];
  /** The logarithm of the most mass that it may hold above the bound. */
  excess: number;
}

/** Whether an endless axis is to be halved in the logarithm of the distance from its centre. */
function isVast({ range, center, spread }: Axis, low: number, high: number): boolean {
  return (
    range[1] - range[0] === Infinity && high - low > 4 * (Math.max(low - center, center - high, 0) + spread)
  );
}

function pointWithin(axis: Axis, low: number, high: number, share: number): number {
  const { center, spread, isDiscrete } = axis;
  let x = low + share * (high - low);
  if (isVast(axis, low, high)) {
    const [near, far] = low >= center ? [low - center, high - center] : [center - high, center - low];
    const distance = near < 0 ? 0 : 2 * share * Math.sqrt(near + spread) * Math.sqrt(far);
    x = low >= center ? center + distance : center - distance;
  }
  return isDiscrete ? Math.floor(x) : x;
}

export class PeakSearch {
  private highest: HiddenPeak | undefined;
  private readonly comparison: Comparison;

  /**
   * @param logBound what a log ratio must exceed to be of interest
   * @param negligible the logarithm of a mass above the bound that is not worth finding
   */
  constructor(
    private readonly target: Target,
    private readonly workspace: Workspace,
    private readonly axes: readonly Axis[],
    private logBound: number,
    private readonly negligible: number,
  ) {
    this.comparison = target.compare(workspace, undefined, false);
  }

  run(): HiddenPeak | undefined {
    const { tree } = this.target;
    if (!tree) this.scanGrid();
    else if (this.axes.length <= MOST_SMOOTH_AXES || canJumpOrBend(tree)) this.branch(tree);
    return this.highest;
  }

  /** The logarithm of the mass above the bound, in a box with these logarithms throughout. */
  private excessOf(logDensity: number, logCover: number, logVolume: number): number {
    if (!(logDensity > this.logBound + logCover)) return -Infinity;
    return logDensity + math.log1p(-math.exp(this.logBound + logCover - logDensity)) + logVolume;
  }

  /** Takes note of point i of the comparison, which stands for a box. */
  private consider(i: number, logVolume: number, width: number): void {
    const { points, densities, logCovers, logRatios } = this.comparison;
    const logRatio = valueAt(logRatios, i);
    if (!(logRatio > this.logBound && logRatio < Infinity)) return;
    if (!this.target.isLog && valueAt(densities, i) < FAINT) return;
    const logCover = valueAt(logCovers, i);
    if (!(this.excessOf(logRatio + logCover, logCover, logVolume) > this.negligible)) return;
    const logMass = Math.max(logRatio + logCover + logVolume, this.highest?.logMass ?? -Infinity);
    this.highest = { point: points.map((column) => valueAt(column, i)), logRatio, logMass, width };
    this.logBound = logRatio;
  }

  private scanGrid(): void {
    const { grid } = this.target;
    for (let done = 0; done < grid.length - 1; done += BLOCK) {
      const count = Math.min(BLOCK, grid.length - 1 - done);
      view(this.comparison.points[0], count).set(grid.subarray(done, done + count));
      this.comparison.evaluate(count);
      for (let i = 0; i < count; i++) {
        if (!(valueAt(this.comparison.logRatios, i) > this.logBound)) continue;
        const step = grid[done + i + 1] - grid[done + i];
        this.consider(i, math.log(step), step / this.axes[0].spread);
      }
    }
  }

  private branch(tree: Tree): void {
    const { axes } = this;
    const assess = this.assessor(tree);
    const endOf = ({ range, center, spread, isDiscrete }: Axis, side: number): number => {
      const end = Number.isFinite(range[side]) ? range[side] : center + (2 * side - 1) * REACH * spread;
      return isDiscrete ? Math.round(end) : end;
    };
    let boxes: Box[] = [
      { lows: axes.map((axis) => endOf(axis, 0)), highs: axes.map((axis) => endOf(axis, 1)), excess: 0 },
    ];
    const rounds = Math.min(ROUNDS_FOR_AN_AXIS * axes.length, MOST_ROUNDS);
    for (let round = 0; round < rounds && boxes.length > 0; round++) {
      assess(boxes);
      const open = boxes.filter(({ excess }) => excess > this.negligible);
      if (open.length > BEAM) open.sort((a, b) => b.excess - a.excess).length = BEAM;
      boxes = [];
      for (const box of open) boxes.push(...this.halves(box, round));
    }
  }

  /** Cuts the axes in turn, passing over those that can be cut no further. */
  private halves({ lows, highs }: Box, round: number): Box[] {
    for (let turn = 0; turn < this.axes.length; turn++) {
      const j = (round + turn) % this.axes.length;
      const middle = pointWithin(this.axes[j], lows[j], highs[j], 0.5);
      const next = this.axes[j].isDiscrete ? middle + 1 : middle;
      if (!(next > lows[j] && middle < highs[j])) continue;
      const [ends, starts] = [highs.slice(), lows.slice()];
      ends[j] = middle;
      starts[j] = next;
      return [
        { lows, highs: ends, excess: 0 },
        { lows: starts, highs, excess: 0 },
      ];
    }
    return [];
  }

  /** Gives the step that tries a point in each box, and sets its `excess`. */
  private assessor(tree: Tree): (boxes: readonly Box[]) => void {
    const { axes, workspace, target, comparison } = this;
    const [lows, highs] = [workspace.columns(axes.length), workspace.columns(axes.length)];
    const [outputs, covers] = [workspace.columns(3), workspace.columns(2)];
    const steps = [
      comparison.evaluate,
      compileRanges(tree, axes.length).bind(workspace, lows, highs, outputs),
      target.logCover.bind(workspace, lows, covers[0]),
      target.logCover.bind(workspace, highs, covers[1]),
    ];
    const coverAt = (block: Block, i: number): number =>
      Number.isNaN(valueAt(block, i)) ? -Infinity : valueAt(block, i);
    return (boxes) => {
      const count = boxes.length;
      axes.forEach((axis, j) => {
        const [from, to, probes] = [lows, highs, comparison.points].map((columns) => view(columns[j], count));
        for (let i = 0; i < count; i++) {
          from[i] = boxes[i].lows[j];
          to[i] = boxes[i].highs[j];
          probes[i] = pointWithin(axis, from[i], to[i], PROBE);
        }
      });
      for (const step of steps) step(count);
      boxes.forEach((box, i) => {
        let logVolume = 0;
        let width = Infinity;
        let isNarrow = true;
        for (let j = 0; j < axes.length; j++) {
          const side = box.highs[j] - box.lows[j] + +axes[j].isDiscrete;
          logVolume += math.log(side);
          width = Math.min(width, side / axes[j].spread);
          isNarrow &&= !isVast(axes[j], box.lows[j], box.highs[j]);
        }
        // A point says little of the mass in a vast box.
        if (isNarrow) this.consider(i, logVolume, width);
        // A proposal with one mode is least at a corner.
        const logCover = Math.min(
          coverAt(covers[0], i),
          coverAt(covers[1], i),
          coverAt(comparison.logCovers, i),
        );
        const most = Number.isNaN(valueAt(outputs[1], i)) ? Number.MAX_VALUE : valueAt(outputs[1], i);
        box.excess = this.excessOf(target.isLog ? most : math.log(most), logCover, logVolume);
        // The ranges of a formula that overflows never narrow, so such boxes come last.
        const overflows = isNarrow && !(valueAt(comparison.densities, i) < Infinity);
        if (overflows) box.excess = Math.min(box.excess, this.negligible + 1);
      });
    };
  }
}
