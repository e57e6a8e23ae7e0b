// Finds the largest ratio of a target to its proposal: a pilot sample shows where the peaks are, and a random
// search climbs the highest, and then any peak that the pilot stepped over. Its stream is private and fixed, so the
// bound is the same everywhere.

import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { createRng } from '../rng/rng.js';
import { type Axis, type HiddenPeak, PeakSearch } from './hidden-peaks.js';
import { type Comparison, FAINT, PILOT_BLOCKS, type Target } from './target.js';

const CLIMBERS = 8;
const TRIES = BLOCK / CLIMBERS;
/** The pilot goes on this long for a target that it has not yet seen. */
const LONGEST_PILOT = 2048;
/** The search ends after this many rounds that gain less than SMALL_GAIN in the log ratio. */
const IDLE_ROUNDS = 8;
const SMALL_GAIN = 1e-4;
/** log(1.01): room above the highest ratio found. */
const LOG_MARGIN = 0.00995;
/** How far the log proposal density may fall below the pilot's lowest, in the first search and in the second. */
const NEAR = 25;
const FAR = 600;
/** A ratio that gains this much, a quarter, from the first search to the second has no bound. */
const RUNAWAY_GAIN = 0.22;
/** Logarithms of shares of the mass: what may lie above the bound unsought, and the least that can be sought. */
const UNSOUGHT = -16;
const LEAST_SOUGHT = -28;

export const LOWEST_RATE = 1e-6;

interface Climber {
  point: number[];
  logRatio: number;
  /** The size of its next steps, in units of the proposal's spread. */
  stride: number;
}

function readAxes({ ranges, isDiscrete }: Target, points: readonly Block[]): Axis[] {
  return ranges.map((range, j) => {
    const sorted = view(points[j], BLOCK).slice().sort();
    const spread = sorted[0.75 * BLOCK] - sorted[0.25 * BLOCK] || 1;
    return { range, isDiscrete: isDiscrete[j], center: sorted[BLOCK / 2], spread };
  });
}

class Search {
  readonly climbers: Climber[] = Array.from({ length: CLIMBERS }, () => ({
    point: [],
    logRatio: -Infinity,
    stride: 0.1,
  }));
  /** The logarithm of the pilot's mean ratio, which estimates the target's mass. */
  logMass = -Infinity;
  private lowestCover = Infinity;
  axes: Axis[] = [];
  private readonly comparison: Comparison;
  private readonly source: Source = createRng(0).source;
  private readonly normals: Block;
  private readonly sizes: Block;

  constructor(
    private readonly target: Target,
    private readonly workspace: Workspace,
  ) {
    this.comparison = target.compare(workspace);
    [this.normals, this.sizes] = workspace.columns(2);
  }

  get best(): Climber {
    return this.climbers.reduce((a, b) => (b.logRatio > a.logRatio ? b : a));
  }

  /** Each climber starts at the best point of its own share of the pilot, so that they cover several peaks. */
  pilot(): void {
    const { points, densities, logCovers, logRatios, evaluate } = this.comparison;
    const draw = this.target.proposal.open(this.workspace, this.source, points);
    const logSums: number[] = [];
    for (let b = 0; b < (this.best.logRatio > -Infinity ? PILOT_BLOCKS : LONGEST_PILOT); b++) {
      draw(BLOCK);
      evaluate(BLOCK);
      this.target.check(points, densities, BLOCK);
      const covers = view(logCovers, BLOCK);
      for (let i = 0; i < BLOCK; i++) {
        if (covers[i] < this.lowestCover && covers[i] > -Infinity) this.lowestCover = covers[i];
      }
      this.takeBest(this.climbers[b % CLIMBERS], 0, BLOCK, -Infinity);
      logSums.push(kernel.logSumExp(logRatios, BLOCK));
    }
    const top = Math.max(...logSums);
    if (top > -Infinity)
      this.logMass =
        top + math.log(logSums.reduce((sum, x) => sum + math.exp(x - top), 0) / (logSums.length * BLOCK));
    this.axes = readAxes(this.target, points);
  }

  /** Climbs, among points whose log proposal density is at most `depth` below the pilot's lowest. */
  climb(depth: number, stride = 0.1): void {
    const { best } = this;
    for (const climber of this.climbers) {
      if (climber.logRatio === -Infinity) Object.assign(climber, best);
      climber.stride = stride;
    }
    const rounds = Math.min(60 + 40 * this.axes.length, 1000);
    for (let round = 0, idle = 0; round < rounds && idle < IDLE_ROUNDS; round++) {
      this.scatter();
      this.comparison.evaluate(BLOCK);
      idle++;
      this.climbers.forEach((climber, c) => {
        const before = climber.logRatio;
        const winner = this.takeBest(climber, c * TRIES, TRIES, this.lowestCover - depth);
        climber.stride *= winner < 0 ? 0.3 : valueAt(this.sizes, winner);
        if (climber.logRatio - before > SMALL_GAIN) idle = 0;
      });
    }
  }

  /** Moves all the climbers to a peak that is above them, and climbs that. */
  moveTo({ point, logRatio, logMass, width }: HiddenPeak): void {
    for (const climber of this.climbers) Object.assign(climber, { point, logRatio });
    this.logMass = Math.max(this.logMass, logMass);
    this.climb(FAR, Math.min(width, 0.1));
  }

  /** Fills the block with steps from each climber. Their sizes are log-normal, to find the right scale fast. */
  private scatter(): void {
    kernel.fillNormal(this.source.handle(), this.sizes, BLOCK);
    kernel.affineBlock(this.sizes, this.sizes, BLOCK, 2, 0);
    kernel.expBlock(this.sizes, this.sizes, BLOCK);
    this.axes.forEach(({ range: [low, high], isDiscrete, spread }, j) => {
      kernel.fillNormal(this.source.handle(), this.normals, BLOCK);
      const [normals, sizes, out] = [this.normals, this.sizes, this.comparison.points[j]].map((block) =>
        view(block, BLOCK),
      );
      for (let i = 0; i < BLOCK; i++) {
        const { point, stride } = this.climbers[Math.floor(i / TRIES)];
        const step = normals[i] * sizes[i] * stride * spread;
        out[i] = Math.min(Math.max(point[j] + (isDiscrete ? Math.round(step) : step), low), high);
      }
    });
  }

  /** Moves a climber to the best of some points, if that is higher. Returns its index, or -1. */
  private takeBest(climber: Climber, from: number, count: number, lowestCover: number): number {
    const { points, densities, logCovers, logRatios } = this.comparison;
    let winner = -1;
    for (let i = from; i < from + count; i++) {
      // NaN, as from 0 * Infinity at an end, never wins.
      if (!(valueAt(logRatios, i) > climber.logRatio && valueAt(logCovers, i) > lowestCover)) continue;
      if (!this.target.isLog && valueAt(densities, i) < FAINT) continue;
      climber.logRatio = valueAt(logRatios, i);
      winner = i;
    }
    if (winner >= 0) climber.point = points.map((column) => valueAt(column, winner));
    return winner;
  }
}

export interface Bound {
  /** Within 2% of the best; -Infinity for a target that is 0 wherever the search went. */
  readonly logBound: number;
  /** Where the ratio is highest. */
  readonly point: readonly number[];
  /** Whether the ratio keeps growing, into a tail or towards a pole. */
  readonly isUnbounded: boolean;
  /** Whether the acceptance rate would be below LOWEST_RATE. */
  readonly isHopeless: boolean;
  /** Whether it comes from a peak that the pilot stepped over. */
  readonly wasHidden: boolean;
}

/** @param logNegligible for a target on a meaningful scale, the most mass that may lie above the bound unsought */
export function findBound(target: Target, logNegligible = Infinity): Bound {
  return withWorkspace((workspace) => {
    const search = new Search(target, workspace);
    search.pilot();
    let isUnbounded = false;
    if (search.best.logRatio > -Infinity) {
      search.climb(NEAR);
      const near = search.best.logRatio;
      search.climb(FAR);
      isUnbounded = !(search.best.logRatio - near <= RUNAWAY_GAIN);
    }
    const { axes, logMass, best } = search;
    const negligible = Math.max(Math.min(logMass + UNSOUGHT, logNegligible), logMass + LEAST_SOUGHT);
    const hidden = isUnbounded
      ? undefined
      : new PeakSearch(target, workspace, axes, best.logRatio + LOG_MARGIN, negligible).run();
    if (hidden) search.moveTo(hidden);
    const { point, logRatio } = search.best;
    const isHopeless = math.exp(search.logMass - logRatio) < LOWEST_RATE;
    return {
      logBound: logRatio + LOG_MARGIN,
      point,
      isUnbounded,
      isHopeless,
      wasHidden: hidden !== undefined,
    };
  });
}
