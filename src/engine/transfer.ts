// Copies between the engine's blocks and ordinary arrays.
import { addressOf } from './handles.js';
import { type Block, heap } from './memory.js';

/** `TypedArray.set` is many times slower for pieces of 8 KB and more at some alignments. */
const PIECE_BYTES = 4096;
/** Below this many values, a loop beats making a view. */
const FEW = 24;

type Memory = Float64Array | Float32Array | Uint32Array;

interface Target {
  [index: number]: number;
  set(values: ArrayLike<number>, offset: number): void;
}

/** Copies one block out again and again, with views that it makes once. */
export class BlockReader {
  private memory: Memory | undefined = undefined;
  private pieces: Memory[] = [];

  /** @param type what the block holds */
  constructor(
    private readonly block: Block,
    private readonly type: keyof typeof heap = 'f64',
  ) {}

  copyTo(target: Target, offset: number, count: number): void {
    const memory = this.type === 'f64' ? heap.f64 : heap[this.type];
    if (memory !== this.memory) {
      this.memory = memory;
      this.pieces = [];
    }
    const shift = this.type === 'f64' ? 3 : 2;
    const start = addressOf(this.block) >> shift;
    const size = PIECE_BYTES >> shift;
    let done = 0;
    for (let i = 0; done + size <= count; i++, done += size) {
      this.pieces[i] ??= memory.subarray(start + done, start + done + size);
      target.set(this.pieces[i], offset + done);
    }
    if (count - done >= FEW) target.set(memory.subarray(start + done, start + count), offset + done);
    else for (; done < count; done++) target[offset + done] = memory[start + done];
  }
}

export function writeBlock(block: Block, values: ArrayLike<number>, at = 0): void {
  heap.f64.set(values, (addressOf(block) >> 3) + at);
}

/** Writes a list of blocks for a kernel, which reads it with `blockAt` (assembly/block.ts). */
export function writeBlockList(list: Block, blocks: readonly Block[]): void {
  writeBlock(list, blocks.map(addressOf));
}

/** Writes 32-bit values. */
export function writeIndices(block: Block, values: ArrayLike<number>): void {
  const { u32 } = heap;
  const start = addressOf(block) >> 2;
  if (values.length >= FEW) u32.set(values, start);
  else for (let i = 0; i < values.length; i++) u32[start + i] = values[i];
}

/** Fills `into` with a block's first 32-bit values. */
export function readIndices(block: Block, into: Uint32Array): void {
  const start = addressOf(block) >> 2;
  into.set(heap.u32.subarray(start, start + into.length));
}

export function fillBlock(block: Block, value: number, count: number): void {
  heap.f64.fill(value, addressOf(block) >> 3, (addressOf(block) >> 3) + count);
}

/** An entry of a block of 32-bit indices. */
export function indexAt(block: Block, position: number): number {
  return heap.u32[(addressOf(block) >> 2) + position];
}

export function setIndexAt(block: Block, position: number, value: number): void {
  heap.u32[(addressOf(block) >> 2) + position] = value;
}

/** Writes 64-bit words, each modulo 2^64. */
export function writeWords(block: Block, words: readonly bigint[]): void {
  new BigUint64Array(heap.f64.buffer, addressOf(block), words.length).set(words);
}

export function wordAt(block: Block, index: number): bigint {
  return new BigUint64Array(heap.f64.buffer, addressOf(block) + 8 * index, 1)[0];
}
