// A point that moves by Metropolis steps along a set of axes.
import { exponential } from '../../distributions/exponential.js';
import { normal } from '../../distributions/normal.js';
import * as kernel from '../../engine/kernels.js';
import { type Block, setValueAt, valueAt } from '../../engine/memory.js';
import { writeBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Rng } from '../../rng/rng.js';
import type { Sampler } from '../../rng/sampler.js';
import { rowsOf } from '../sampler/matrices.js';

export type LogDensity = (point: Float64Array) => number;

/** Hands out variates one at a time, from blocks of them. */
class Supply {
  private readonly values = new Float64Array(512);
  private used = this.values.length;

  constructor(
    private readonly rng: Rng,
    private readonly law: Sampler,
  ) {}

  next(): number {
    if (this.used === this.values.length) {
      this.rng.fill(this.law, this.values);
      this.used = 0;
    }
    return this.values[this.used++];
  }
}

export class Walker {
  readonly dimension: number;
  position: Float64Array;
  /** The directions of steps. Warm-up turns and stretches them until the density is round in their coordinates. */
  axes: readonly Float64Array[] = [];
  /** How far it has moved along each axis. Covariances in these coordinates are well conditioned. */
  readonly coordinates: Float64Array;
  private logDensity: number;
  private proposal: Float64Array;
  private readonly blocks: Readonly<Record<'axes' | 'shifts' | 'step', Block>>;
  private readonly normals: Supply;
  private readonly exponentials: Supply;

  /** @param roams whether some probes are much longer than the rest, so that they may land in another mode */
  constructor(
    private readonly density: LogDensity,
    start: Float64Array,
    private readonly roams: boolean,
    rng: Rng,
    workspace: Workspace,
  ) {
    const n = start.length;
    this.dimension = n;
    this.position = start.slice();
    this.logDensity = density(start);
    this.proposal = new Float64Array(n);
    this.coordinates = new Float64Array(n);
    this.blocks = { axes: workspace.block(n * n), shifts: workspace.block(n), step: workspace.block(n) };
    const axes = rowsOf(new Float64Array(n * n), n);
    // A first step must not be lost in rounding.
    for (const [j, axis] of axes.entries()) axis[j] = Math.max(1, 1e-8 * Math.abs(start[j]));
    this.useAxes(axes);
    this.normals = new Supply(rng, normal());
    this.exponentials = new Supply(rng, exponential());
  }

  useAxes(axes: readonly Float64Array[]): void {
    this.axes = axes;
    for (const [k, axis] of axes.entries()) writeBlock(this.blocks.axes, axis, k * this.dimension);
  }

  /** A Metropolis step with normal shifts of sd `size` along all axes. Returns whether it moved. */
  step(size: number): boolean {
    const { proposal, position, coordinates, dimension } = this;
    const { axes, shifts, step } = this.blocks;
    for (let k = 0; k < dimension; k++) setValueAt(shifts, k, size * this.normals.next());
    kernel.combineAxes(step, axes, shifts, dimension);
    for (let j = 0; j < dimension; j++) proposal[j] = position[j] + valueAt(step, j);
    if (!this.decide()) return false;
    for (let k = 0; k < dimension; k++) coordinates[k] += valueAt(shifts, k);
    return true;
  }

  /**
   * Tries a step of about `size` along one axis, and if that fails the opposite one. It is not reversible, so it is
   * only for warm-up.
   * @param side 1 or -1, the way to try first; by default either
   */
  probe(k: number, size: number, side = Math.sign(this.normals.next())): boolean {
    const spread = Math.abs(this.normals.next());
    const shift = side * size * (this.roams ? 0.5 + 0.6 * spread * spread : 0.6 + 0.4 * Math.min(spread, 1));
    return this.shiftAlong(k, shift) || this.shiftAlong(k, -shift);
  }

  private shiftAlong(k: number, shift: number): boolean {
    const { proposal, position, dimension } = this;
    const axis = this.axes[k];
    for (let j = 0; j < dimension; j++) proposal[j] = position[j] + shift * axis[j];
    if (!this.decide()) return false;
    this.coordinates[k] += shift;
    return true;
  }

  /** Metropolis's rule. A NaN fails the comparison, and so is rejected. */
  private decide(): boolean {
    const { proposal } = this;
    const logDensity = this.density(proposal);
    if (!(this.logDensity - logDensity < this.exponentials.next())) return false;
    this.proposal = this.position;
    this.position = proposal;
    this.logDensity = logDensity;
    return true;
  }
}
