import * as kernel from '../../engine/kernels.js';
import { type Block, view } from '../../engine/memory.js';
import { fillBlock } from '../../engine/transfer.js';
import type { Workspace } from '../../engine/workspace.js';

/** Detail is kept only so far as its energy is above this multiple of the noise's. */
const NOISE_MARGIN = 1.5;
/** Detail that is taken on trust is no finer than this share of the axis. */
const FINEST_TRUSTED = 1 / 32;

/** The masses along one axis from two independent halves of a round. Their difference shows what is noise. */
export class SplitHistogram {
  readonly halves: readonly Block[];
  private readonly sum: Block;
  private readonly detail: Block;
  private readonly result: Block;

  constructor(
    workspace: Workspace,
    private readonly bins: number,
  ) {
    this.halves = workspace.columns(2);
    [this.sum, this.detail, this.result] = workspace.columns(3);
  }

  clear(): void {
    for (const half of this.halves) fillBlock(half, 0, this.bins);
  }

  /**
   * The sum of the halves, with the detail at each scale shrunk by its share of noise. So an axis that does not matter
   * stays flat. No scale is shrunk more than a finer one, which makes the result a mixture of smoothings, and so not
   * negative. The finest scale always goes, so that the points reach past the edge of what they found.
   * @param trust the least share of the coarser detail to keep
   * @returns a view of the engine's memory
   */
  denoised(trust: number): Float64Array {
    const { bins, sum, detail, result } = this;
    const [noise, other] = this.halves;
    kernel.copyBlock(sum, noise, bins);
    kernel.addMultiple(sum, other, bins, 1);
    kernel.addMultiple(noise, other, bins, -1);
    kernel.copyBlock(result, sum, bins);
    let kept = 0;
    for (let step = 1; step <= bins; step *= 2) {
      const noiseEnergy = kernel.peelDetail(noise, detail, bins, step);
      const energy = kernel.peelDetail(sum, detail, bins, step);
      if (step > 1 && energy > 0) kept = Math.max(kept, 1 - (NOISE_MARGIN * noiseEnergy) / energy);
      if (step > 1 && step >= FINEST_TRUSTED * bins) kept = Math.max(kept, trust);
      kernel.addMultiple(result, detail, bins, kept - 1);
    }
    return view(result, bins);
  }
}
