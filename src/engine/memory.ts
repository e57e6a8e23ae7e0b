import { addressOf, type Block, blockAt } from './handles.js';
import { heapBase } from './kernels.js';
import { coreExports } from './module.js';

export type { Block };

/** Values in a block: 4 KB, so that a formula's operands stay in the L1 cache. Estimates depend on it. */
export const BLOCK = 512;

/** Spare bytes after every allocation, which let kernels round their counts up (assembly/block.ts). */
const PADDING = 64;
const PAGE = 65_536;

/** Views of the whole memory. Growth replaces them: read them anew after anything that may allocate. */
export const heap = {
  f64: /* @__PURE__ */ new Float64Array(0),
  f32: /* @__PURE__ */ new Float32Array(0),
  u32: /* @__PURE__ */ new Uint32Array(0),
};

let top = 0;
/** Released allocations, by the base-2 logarithm of their size. */
const released: Block[][] = [];

function sizeClass(length: number): number {
  return 32 - Math.clz32(Math.max(length, 8) - 1);
}

function extend(bytes: number): Block {
  const memory: WebAssembly.Memory = coreExports().memory;
  const start = top || Math.ceil(heapBase() / PADDING) * PADDING;
  const shortfall = start + bytes - memory.buffer.byteLength;
  try {
    // Addresses must stay below 2^31, where JavaScript's shifts and WebAssembly's i32 agree.
    if (start + bytes >= 2 * 1024 * 1024 * 1024) throw new RangeError('past 2 GB');
    // Growing is slow however little is added, so it adds an eighth to spare.
    if (shortfall > 0) memory.grow(Math.ceil((shortfall + start / 8) / PAGE));
  } catch (cause) {
    throw new RangeError(`The engine's memory, 2 GB at most, has no room for ${bytes} more bytes.`, {
      cause,
    });
  }
  if (heap.f64.buffer !== memory.buffer) {
    const { buffer } = memory;
    heap.f64 = new Float64Array(buffer);
    heap.f32 = new Float32Array(buffer);
    heap.u32 = new Uint32Array(buffer);
  }
  top = start + bytes;
  return blockAt(start);
}

/** Room for `length` doubles, holding whatever its last user left. */
export function allocate(length: number): Block {
  const size = sizeClass(length);
  return released[size]?.pop() ?? extend(8 * (1 << size) + PADDING);
}

export function release(block: Block, length: number): void {
  const size = sizeClass(length);
  released[size] ??= [];
  released[size].push(block);
}

/** The first `count` values of a block, without a copy. It is valid until memory is next allocated. */
export function view(block: Block, count: number): Float64Array {
  const start = addressOf(block) >> 3;
  return heap.f64.subarray(start, start + count);
}

/** The part of a block from one value on. Kernels need that to be a multiple of 2. */
export function blockFrom(block: Block, index: number): Block {
  return blockAt(addressOf(block) + 8 * index);
}

export function valueAt(block: Block, index: number): number {
  return heap.f64[(addressOf(block) >> 3) + index];
}

export function setValueAt(block: Block, index: number, value: number): void {
  heap.f64[(addressOf(block) >> 3) + index] = value;
}
