import * as kernel from '../engine/kernels.js';
import { allocate, BLOCK, type Block, valueAt } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { BlockReader } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import type { Step } from '../rng/sampler.js';
import { Distribution } from './distribution.js';

/** Kernels call nothing of a user's, so one block serves every short request. */
let scratch: Block | undefined;
let reader: BlockReader | undefined;

/** A distribution that samples by kernel calls alone, and so needs no workspace. */
export abstract class KernelDistribution extends Distribution {
  /** Writes the next `count` values, at most BLOCK, to `out`. @internal */
  abstract fillBlock(stream: Stream, out: Block, count: number): void;

  /** @internal */
  open(_workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const out = columns[0];
    return (count) => this.fillBlock(source.handle(), out, count);
  }

  /** @internal */
  override drawFrom(source: Source): number {
    scratch ??= allocate(BLOCK);
    this.fillBlock(source.handle(), scratch, 1);
    return valueAt(scratch, 0);
  }

  /** @internal */
  override fillShort(source: Source, out: Float64Array): void {
    scratch ??= allocate(BLOCK);
    this.fillBlock(source.handle(), scratch, out.length);
    reader ??= new BlockReader(scratch);
    reader.copyTo(out, 0, out.length);
  }
}

/** Turns standard values z into scale * z + location. */
export function rescale(block: Block, count: number, scale: number, location = 0): void {
  if (scale !== 1 || location !== 0) kernel.affineBlock(block, block, count, scale, location);
}
