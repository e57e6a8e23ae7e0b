// Chooses what a round of training aims at. A narrow peak's root is a wide peak, so aiming first at a small power of the
// integrand lets many points guide the map, and keeps it from closing in on the one peak that a lucky point hit.
import * as kernel from '../../engine/kernels.js';
import type { Block } from '../../engine/memory.js';
import type { Workspace } from '../../engine/workspace.js';

/** Levels 0, 1, 2, 3 and so on stand for the powers 1, 3/4, 1/2, 3/8 and so on. */
const MILDEST_LEVEL = 18;
/** A milder power is taken up again only if it multiplies the effective points by this. */
const LEAST_RELIEF = 1.1;

export interface Aim {
  /** How many points of equal mass the round's are worth (Kish, 1965). */
  readonly effective: number;
  /** Whether the masses are the squares of the sizes, from which the map of least variance follows. */
  readonly isSquared: boolean;
  /** Whether the power is higher than in the last round. */
  readonly isNew: boolean;
}

export class Annealing {
  /** For each point of a round, from 0 to 1: the size of the integrand times the map's weight. */
  readonly sizes: Block;
  /** The map's weights alone. */
  readonly weights: Block;
  /** What `aim` writes. */
  readonly masses: Block;
  private readonly root: Block;
  private level = MILDEST_LEVEL;

  constructor(
    workspace: Workspace,
    longestRound: number,
    private readonly dimensions: number,
  ) {
    [this.sizes, this.weights, this.masses, this.root] = Array.from({ length: 4 }, () =>
      workspace.block(longestRound),
    );
  }

  /** Sets `masses` for the sharpest aim that enough of the round's points support. */
  aim(count: number): Aim {
    const enough = Math.min(count / 4, 60 + 10 * this.dimensions);
    const before = this.level;
    let effective = this.weighAt(this.level, count);
    while (effective < enough && this.level < MILDEST_LEVEL) {
      const milder = this.weighAt(this.level + 1, count);
      if (milder < LEAST_RELIEF * effective) break;
      effective = milder;
      this.level++;
    }
    while (this.level > 0 && this.weighAt(this.level - 1, count) >= enough) this.level--;
    const isNew = this.level < before;
    if (this.level === 0) {
      effective = this.weigh(this.sizes, this.sizes, count);
      if (effective >= enough) return { effective, isSquared: true, isNew };
    }
    return { effective: this.weighAt(this.level, count), isSquared: false, isNew };
  }

  private weighAt(level: number, count: number): number {
    const { root, masses, sizes, weights } = this;
    const isThreeQuarters = level % 2 === 1;
    kernel.rootsOfRatios(root, sizes, weights, count, (level >> 1) + (isThreeQuarters ? 2 : 0));
    if (isThreeQuarters) {
      kernel.multiplyBlocks(masses, root, root, count);
      kernel.multiplyBlocks(root, root, masses, count);
    }
    return this.weigh(root, weights, count);
  }

  /** Sets `masses` to a product, and returns the effective number of points. */
  private weigh(x: Block, y: Block, count: number): number {
    kernel.multiplyBlocks(this.masses, x, y, count);
    const sum = kernel.toRelativeSizes(this.masses, count);
    return sum && (sum * sum) / kernel.sumOfSquares(this.masses, count);
  }
}
