// Learns a map of each axis that crowds the points where the integrands are large, after Lepage's VEGAS (1978).
// The points that train it are discarded, so the estimate is unbiased whatever is learnt.
import * as kernel from '../../engine/kernels.js';
import * as math from '../../engine/math.js';
import { BLOCK, type Block, blockFrom } from '../../engine/memory.js';
import { columnMoments, RunningMoments } from '../../engine/moments.js';
import type { Source } from '../../engine/source.js';
import { fillBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import { SobolNet, sobolDirections } from '../sobol.js';
import { Tally } from '../tally.js';
import { adapted, widened } from './adaptation.js';
import { Annealing } from './annealing.js';
import { AxisMap } from './axis-map.js';
import { SplitHistogram } from './histogram.js';
import { type CubeMap, MappedPoints } from './mapped.js';
import { type Schedule, TRIAL_REPLICATES } from './schedule.js';
import { type Trial, winnerOf } from './trial.js';

/** What training gave, as plain JSON. */
export interface Learnt {
  /** Of each axis's map. Empty if the points do better without one. */
  readonly edges: readonly (readonly number[])[];
  /** For each integrand, whether it was anything but 0 at some point. */
  readonly found: readonly boolean[];
}

/** The weighted values that a map is to serve. */
export interface Targets {
  readonly columns: readonly Block[];
  readonly step: (count: number) => void;
  /** Makes a column finite, or throws. */
  readonly repair: (column: number, count: number) => void;
}

/** With fewer effective points than this, the two halves of a round cannot confirm each other. */
const FEW_POINTS = 6;

export function mapOf({ edges }: Learnt): CubeMap {
  return edges.map((own) => new AxisMap(own));
}

/** Whether something from outside has the shape of what training gives. */
export function isLearnt(learnt: unknown, { dimensions }: Schedule, integrands: number): boolean {
  const { edges, found } = (learnt ?? {}) as Learnt;
  return (
    Array.isArray(edges) &&
    (edges.length === 0 || edges.length === dimensions) &&
    edges.every((own) => AxisMap.areEdges(own)) &&
    Array.isArray(found) &&
    found.length === integrands &&
    found.every((each) => typeof each === 'boolean')
  );
}

export class Training {
  private readonly nets: SobolNet[];
  private readonly place = { half: 0, index: 0, dimension: 0 };
  private readonly points: MappedPoints;
  private readonly targets: Targets;
  private readonly moments: RunningMoments;
  private readonly tally: Tally;
  private readonly histogram: SplitHistogram;
  private readonly uniforms: Block;
  private readonly annealing: Annealing;
  /** Of each target, at every point of a round. */
  private readonly values: Block[];
  private readonly found: boolean[];

  constructor(
    workspace: Workspace,
    private readonly schedule: Schedule,
    private readonly source: Source,
    open: (points: MappedPoints) => Targets,
  ) {
    const { place } = this;
    const directions = sobolDirections(schedule.dimensions);
    this.nets = [0, 1].map(() => new SobolNet(workspace, directions));
    this.points = new MappedPoints(
      workspace,
      (out, count) => this.nets[place.half].fill(out, place.dimension++, place.index, count),
      [],
    );
    this.targets = open(this.points);
    const { columns, repair } = this.targets;
    this.moments = new RunningMoments(workspace, { width: columns.length, isJoint: false }, columns);
    this.tally = new Tally(this.moments, repair);
    this.histogram = new SplitHistogram(workspace, schedule.bins);
    this.uniforms = workspace.block();
    const longest = 2 * Math.max(...schedule.halves);
    this.values = columns.map(() => workspace.block(longest));
    this.annealing = new Annealing(workspace, longest, schedule.dimensions);
    this.found = columns.map(() => false);
  }

  run(): Learnt {
    const { dimensions, halves } = this.schedule;
    let map: CubeMap | undefined;
    halves.forEach((half, round) => {
      const tried = map ?? new Array<AxisMap>(dimensions).fill(this.searchMap(round));
      this.points.map = tried;
      if (this.evaluateRound(half)) map = this.refine(tried, half);
    });
    const maps = [[], map?.map(widened) ?? [], map ?? []];
    return {
      edges: maps[winnerOf(maps.map((each) => this.trial(each)))].map(({ edges }) => edges),
      found: this.found,
    };
  }

  /** Until something is found, every other round reaches into the tails, as if normal variables were wider. */
  private searchMap(round: number): AxisMap {
    const { bins, dimensions } = this.schedule;
    const stretch = 1 + 1.5 / Math.sqrt(dimensions);
    return AxisMap.following(bins, (u) => (round % 2 ? math.pnorm(stretch * math.qnorm(u)) : u));
  }

  /** Evaluates a new scrambling of `size` points, and calls `keep` after each block. */
  private evaluate(half: number, size: number, keep?: (at: number, count: number) => void): void {
    const { place } = this;
    const count = Math.min(BLOCK, size);
    this.nets[half].scramble(this.source, size);
    place.half = half;
    for (place.index = 0; place.index < size; place.index += count) {
      place.dimension = 0;
      this.targets.step(count);
      this.tally.add(count);
      keep?.(half * size + place.index, count);
    }
  }

  /** Fills the annealing's `sizes`, to which each target adds the same in all. False if they are all 0. */
  private evaluateRound(size: number): boolean {
    const { values } = this;
    const { sizes, weights } = this.annealing;
    for (const half of [0, 1]) {
      this.evaluate(half, size, (at, count) => {
        for (const [i, column] of this.targets.columns.entries()) kernel.copyTo(values[i], at, column, count);
        kernel.copyTo(weights, at, this.points.weights, count);
      });
    }
    fillBlock(sizes, 0, 2 * size);
    values.forEach((own, i) => {
      const sum = kernel.toRelativeSizes(own, 2 * size);
      if (sum === 0) return;
      this.found[i] = true;
      kernel.addMultiple(sizes, own, 2 * size, 1 / sum);
    });
    return kernel.toRelativeSizes(sizes, 2 * size) > 0;
  }

  private refine(map: CubeMap, size: number): CubeMap {
    const { bins, dimensions } = this.schedule;
    const { histogram, uniforms } = this;
    const { effective, isSquared, isNew } = this.annealing.aim(2 * size);
    const trust = effective < FEW_POINTS ? Math.min(0.7, 1.5 / dimensions) : 0;
    // Rounds are averaged, the more so while their aim is the same, so a peak that one of them missed is not given up.
    const pace = isNew ? 0.7 : 0.35;
    const count = Math.min(BLOCK, size);
    return map.map((axis, dimension) => {
      histogram.clear();
      histogram.halves.forEach((sums, half) => {
        for (let index = 0; index < size; index += count) {
          this.nets[half].fill(uniforms, dimension, index, count);
          kernel.addToBins(
            sums,
            bins,
            uniforms,
            blockFrom(this.annealing.masses, half * size + index),
            count,
          );
        }
      });
      const masses = histogram.denoised(trust);
      if (isSquared) for (let b = 0; b < bins; b++) masses[b] = Math.sqrt(Math.max(0, masses[b]));
      return adapted(axis, masses, pace, dimensions);
    });
  }

  private trial(map: CubeMap): Trial {
    this.points.map = map;
    const replicates = Array.from({ length: TRIAL_REPLICATES }, () => {
      this.moments.clear();
      this.evaluate(0, this.schedule.trial);
      return this.moments.read();
    });
    return this.found.map((_, i) => replicates.map((packed) => columnMoments(packed, i)));
  }
}
