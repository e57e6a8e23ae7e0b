import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import type { RealFunction } from '../numerics/quadrature.js';
import { Pieces } from './pieces.js';

/** Pieces meet their usual tolerance on a cdf whose rounding is this small. */
const HARMLESS_ROUNDING = 3e-12;

/** The quantile of a cdf with coarse rounding, which is scaled down until the rounding is within the tolerance. */
export class CoarsePieces extends Pieces {
  private readonly scale: number;

  constructor(caller: string, cdf: RealFunction, breaks: readonly number[], rounding: number) {
    const scale = Math.min(1, HARMLESS_ROUNDING / rounding);
    super(caller, (x) => scale * cdf(x), breaks);
    this.scale = scale;
    this.list.forEach((piece, i) => {
      this.list[i] = { ...piece, start: piece.start / scale, end: piece.end / scale };
    });
  }

  override invert(out: Block, u: Block, count: number): void {
    withWorkspace((workspace) => {
      const scaled = workspace.block();
      kernel.affineBlock(scaled, u, count, this.scale, 0);
      super.invert(out, scaled, count);
    });
  }
}
