// One transition of the No-U-Turn Sampler (Hoffman and Gelman, 2014), with multinomial choice of the next point
// (Betancourt, 2017). assembly/mcmc/leapfrog.ts says how points, trees and the metric are laid out.
import * as kernel from '../../engine/kernels.js';
import * as math from '../../engine/math.js';
import { BLOCK, type Block, blockFrom, setValueAt, view } from '../../engine/memory.js';
import type { Source } from '../../engine/source.js';
import { writeBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import { padded } from '../density/layout.js';
import type { Metric, Sample } from './metric.js';

/** A log density on the real coordinates. Its blocks are padded with zeros. */
export interface Density {
  readonly dimension: number;
  readonly position: Block;
  readonly gradient: Block;
  /** About how many operations `run` takes. */
  readonly work: number;
  /** Returns the log density at `position`, and writes `gradient`. */
  run(): number;
}

/** An energy this far above the first shows that the integrator has left the trajectory. */
const DIVERGENCE = 1000;
/** Weights are held relative to a shift, which moves before they could overflow. */
const LARGEST_LOG_WEIGHT = 300;

export class Nuts {
  /** Of the latest transition: the mean acceptance probability of its points, and how it ended. */
  acceptance = 0;
  hasDiverged = false;
  isSaturated = false;
  /** Leapfrog steps so far. */
  steps = 0;
  /** The chain's point. */
  readonly current: Block;
  logDensity = 0;
  private readonly size: number;
  private readonly ends: Block[];
  private readonly candidate: Block;
  private readonly whole: Block;
  /** The complete subtrees of the half that is being built, the largest first. */
  private readonly subtrees: Block[] = [];
  private metric: Block;
  private rank = 0;
  private roomForRank = 0;

  constructor(
    private readonly density: Density,
    private readonly source: Source,
    private readonly workspace: Workspace,
  ) {
    this.size = padded(density.dimension);
    [this.current, this.candidate, this.whole, this.metric, ...this.ends] = Array.from({ length: 6 }, () =>
      this.vectors(4),
    );
    this.subtrees.push(this.vectors(3));
  }

  get sample(): Sample {
    const { dimension } = this.density;
    return {
      position: view(this.current, dimension).slice(),
      gradient: view(blockFrom(this.current, this.size), dimension).slice(),
    };
  }

  moveTo(position: Float64Array): void {
    const { density, size } = this;
    writeBlock(density.position, position);
    this.logDensity = density.run();
    kernel.copyBlock(this.current, density.position, size);
    kernel.copyBlock(blockFrom(this.current, size), density.gradient, size);
  }

  useMetric({ scales, directions, stretches }: Metric): void {
    const { size } = this;
    this.rank = directions.length;
    if (this.rank > this.roomForRank) {
      this.roomForRank = 2 * this.rank;
      this.metric = this.vectors(2 + this.roomForRank);
    }
    writeBlock(this.metric, scales);
    writeBlock(
      this.metric,
      stretches.map((stretch) => stretch - 1),
      size,
    );
    for (const [k, direction] of directions.entries()) writeBlock(this.metric, direction, (2 + k) * size);
  }

  /** Doubles or halves a step size until one leapfrog step is accepted about half of the time. */
  searchStep(guess: number): number {
    const energy = this.refresh();
    const isAccepted = (step: number): boolean => {
      kernel.copyBlock(this.ends[0], this.current, 4 * this.size);
      return this.leapfrog(this.ends[0], step, this.subtrees[0]) - energy < Math.LN2;
    };
    let step = guess;
    if (isAccepted(step)) while (step < 1e6 && isAccepted(2 * step)) step *= 2;
    else
      do step /= 2;
      while (step > 1e-300 && !isAccepted(step));
    return step;
  }

  transition(step: number, maxDepth: number): void {
    const { source, size, ends, subtrees, candidate, current } = this;
    const firstEnergy = this.refresh();
    kernel.copyBlock(ends[0], current, 4 * size);
    kernel.copyBlock(ends[1], current, 4 * size);
    const stepsBefore = this.steps;
    let accepted = 0;
    let weight = 1;
    let shift = 0;
    let isOpen = true;
    this.hasDiverged = false;
    for (let depth = 0; depth < maxDepth && isOpen; depth++) {
      const backwards = source.uniform() < 0.5 ? 1 : 0;
      const end = ends[backwards];
      subtrees[depth] ??= this.vectors(3);
      let added = 0;
      let candidateDensity = 0;
      for (let leaf = 0, top = 0; leaf < 1 << depth && isOpen; leaf++, top++) {
        const logWeight = firstEnergy - this.leapfrog(end, backwards ? -step : step, subtrees[top]);
        if (!(logWeight > -DIVERGENCE && logWeight < Infinity)) {
          this.hasDiverged = true;
          isOpen = false;
          break;
        }
        if (logWeight - shift > LARGEST_LOG_WEIGHT) {
          const factor = math.exp(shift - logWeight);
          [weight, added, shift] = [weight * factor, added * factor, logWeight];
        }
        const own = math.exp(logWeight - shift);
        accepted += logWeight >= 0 ? 1 : shift === 0 ? own : math.exp(logWeight);
        added += own;
        if (leaf === 0 || source.uniform() * added < own) {
          kernel.copyBlock(candidate, end, 2 * size);
          candidateDensity = this.latestDensity;
        }
        for (let pairs = leaf; pairs & 1 && isOpen; pairs >>= 1, top--)
          isOpen = kernel.joinTrees(subtrees[top - 1], subtrees[top], size, 0) === 1;
      }
      if (!isOpen) break;
      // The new half is favoured, which moves the chain further.
      if (source.uniform() * weight < added) {
        kernel.copyBlock(current, candidate, 2 * size);
        this.logDensity = candidateDensity;
      }
      weight += added;
      isOpen = kernel.joinTrees(this.whole, subtrees[0], size, backwards) === 1;
    }
    this.isSaturated = isOpen;
    this.acceptance = accepted / (this.steps - stepsBefore);
  }

  private latestDensity = 0;

  private vectors(count: number): Block {
    const block = this.workspace.block(count * this.size);
    kernel.fillLanes(block, count * this.size, 0);
    return block;
  }

  /** Draws a new momentum, and returns the energy. */
  private refresh(): number {
    const { current, size } = this;
    const { dimension } = this.density;
    const momentum = blockFrom(current, 3 * size);
    for (let start = 0; start < dimension; start += BLOCK)
      kernel.fillNormal(this.source.handle(), blockFrom(momentum, start), Math.min(BLOCK, dimension - start));
    for (let i = dimension; i < size; i++) setValueAt(momentum, i, 0);
    return (
      kernel.kick(current, blockFrom(current, size), this.whole, this.metric, this.rank, size, 0) -
      this.logDensity
    );
  }

  /** Moves a point one step, makes `tree` that of the new point alone, and returns its energy. */
  private leapfrog(point: Block, step: number, tree: Block): number {
    const { density, metric, rank, size } = this;
    this.steps++;
    kernel.drift(point, density.position, metric, rank, size, step);
    this.latestDensity = density.run();
    return kernel.kick(point, density.gradient, tree, metric, rank, size, step) - this.latestDensity;
  }
}
