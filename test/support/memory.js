import { allocate, heap } from '../../src/engine/memory.js';
import { coreExports } from '../../src/engine/module.js';

/** Detaches every view of the engine's memory, as its growth does, but by a page, so that it can be done often. */
export function growMemory() {
  const { memory } = coreExports();
  memory.grow(1);
  // The views are renewed by the first allocation that is not a reuse.
  while (heap.f64.buffer !== memory.buffer) allocate(8);
}
