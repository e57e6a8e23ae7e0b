// Keeps copies of tables in the engine's memory. JavaScript owns the originals, so nothing needs freeing.
import { addressOf } from './handles.js';
import { allocate, type Block, heap, release } from './memory.js';

/** It must not change once it has been used. */
export type Table = Float64Array | Uint32Array | Int32Array;

interface Copy {
  /** Undefined once it has been evicted. */
  block: Block | undefined;
  /** In doubles. */
  readonly length: number;
}

const MOST_COPIES = 1024;
/** In doubles: 32 MB. */
const BUDGET = 1 << 22;
/** So many stay whatever their size, so that a few large tables can be used in turn. */
const FEWEST_COPIES = 4;

const copies = /* @__PURE__ */ new WeakMap<Table, Copy>();
/** The copies in memory, oldest first. */
const queue: Copy[] = [];
let held = 0;
let lastTable: Table | undefined;
let lastCopy: Copy | undefined;

function makeRoom(length: number): void {
  while (queue.length >= MOST_COPIES || (queue.length >= FEWEST_COPIES && held + length > BUDGET)) {
    const oldest = queue.shift() as Copy;
    if (oldest === lastCopy) queue.push(oldest);
    else {
      release(oldest.block as Block, oldest.length);
      oldest.block = undefined;
      held -= oldest.length;
    }
  }
}

function bringIn(table: Table): Copy {
  const length = Math.ceil(table.byteLength / 8);
  makeRoom(length);
  const block = allocate(length);
  if (table.BYTES_PER_ELEMENT === 8) heap.f64.set(table, addressOf(block) >> 3);
  else heap.u32.set(table, addressOf(block) >> 2);
  const copy = { block, length };
  copies.set(table, copy);
  queue.push(copy);
  held += length;
  return copy;
}

/** A copy of `table` for the next kernel call, which may take two tables but must not write to them. */
export function resident(table: Table): Block {
  if (table !== lastTable) {
    const copy = copies.get(table);
    lastCopy = copy?.block === undefined ? bringIn(table) : copy;
    lastTable = table;
  }
  return (lastCopy as Copy).block as Block;
}
