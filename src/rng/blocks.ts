import { BLOCK, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { Workspace } from '../engine/workspace.js';
import { joinRows, openRows } from './rows.js';
import type { Sampler } from './sampler.js';

/** Long rows come fewer at a time, to keep a block near this many values. */
const LONGEST_BLOCK = 65_536;

/** Releases the blocks of an iteration that was dropped half way, and so never reached its `finally`. */
let dropped: FinalizationRegistry<Workspace> | undefined;

function* iterate(
  workspace: Workspace,
  source: Source,
  sampler: Sampler,
  n: number,
): Generator<Float64Array, void> {
  try {
    const flat = sampler.openFlat?.(workspace, source);
    const most = flat ? Math.min(BLOCK, Math.ceil(LONGEST_BLOCK / sampler.dimension)) : BLOCK;
    const { block, step } = flat
      ? joinRows(workspace, flat, sampler.dimension, most)
      : openRows(workspace, source, sampler);
    let values: Float64Array | undefined;
    for (let done = 0; done < n; done += most) {
      const count = Math.min(most, n - done);
      flat?.expect?.(count);
      step(count);
      // Growth of the memory leaves an earlier view with length 0.
      if (values?.length !== count * sampler.dimension) values = view(block, count * sampler.dimension);
      yield values;
    }
  } finally {
    workspace.close();
  }
}

export function iterateBlocks(source: Source, sampler: Sampler, n: number): IterableIterator<Float64Array> {
  const workspace = new Workspace();
  const iterator = iterate(workspace, source, sampler, n);
  dropped ??= new FinalizationRegistry((held) => held.close());
  dropped.register(iterator, workspace);
  return iterator;
}
