import * as kernel from '../../engine/kernels.js';
import type { Block } from '../../engine/memory.js';
import { resident } from '../../engine/tables.js';

/** This share of every map is the identity, so that doubles can tell the ends of any bin apart. */
const LEAST_SLOPE = 1 / 4294967296;

/**
 * An increasing map of (0, 1) onto itself, which sends equal bins to the stretches between `edges`. It is a cubic
 * spline, since Sobol points converge faster through a continuous slope. The slope at an edge is the harmonic mean of
 * the chords beside it (Fritsch and Butland, 1984), which keeps it from 0 and below twice a bin's chord.
 */
export class AxisMap {
  private readonly table: Float64Array;

  constructor(readonly edges: readonly number[]) {
    const { bins } = this;
    this.table = new Float64Array(4 * bins);
    let start = this.width(0);
    for (let b = 0; b < bins; b++) {
      const chord = this.width(b);
      const next = this.width(Math.min(b + 1, bins - 1));
      const end = (2 * chord * next) / (chord + next);
      this.table[4 * b] = edges[b];
      this.table[4 * b + 1] = start;
      this.table[4 * b + 2] = 3 * chord - 2 * start - end;
      this.table[4 * b + 3] = start + end - 2 * chord;
      start = end;
    }
  }

  /** The map that follows an increasing function, which is called at each inner edge in turn. */
  static following(bins: number, at: (u: number) => number): AxisMap {
    const edges = new Array<number>(bins + 1).fill(0.5);
    for (let b = 1; b < bins; b++) {
      const x = at(b / bins);
      edges[b] = x + LEAST_SLOPE * (b / bins - x);
    }
    edges[0] = 0;
    edges[bins] = 1;
    return new AxisMap(edges);
  }

  /** Whether something from outside is the `edges` of such a map. A stored one may have any power of 2 of bins. */
  static areEdges(edges: unknown): boolean {
    if (!Array.isArray(edges)) return false;
    const bins = edges.length - 1;
    return (
      (bins & (bins - 1)) === 0 &&
      edges[bins] === 1 &&
      edges.every((edge, b) => typeof edge === 'number' && (b === 0 ? edge === 0 : edge > edges[b - 1]))
    );
  }

  get bins(): number {
    return this.edges.length - 1;
  }

  width(bin: number): number {
    return this.edges[bin + 1] - this.edges[bin];
  }

  /** Maps uniforms in place, and multiplies their weights by the slope. */
  apply(uniforms: Block, weights: Block, count: number): void {
    kernel.mapUniforms(uniforms, weights, count, resident(this.table), this.bins);
  }

  /** The map that gives each of this one's bins a share of the points in proportion to its mass, which is above 0. */
  refined(masses: Float64Array): AxisMap {
    const { table, bins } = this;
    let whole = 0;
    for (let b = 0; b < bins; b++) whole += masses[b];
    let bin = 0;
    let before = 0;
    return AxisMap.following(bins, (u) => {
      while (bin < bins - 1 && before + masses[bin] <= u * whole) before += masses[bin++];
      const t = (u * whole - before) / masses[bin];
      return ((table[4 * bin + 3] * t + table[4 * bin + 2]) * t + table[4 * bin + 1]) * t + table[4 * bin];
    });
  }
}
