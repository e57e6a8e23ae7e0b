// A sampler's own copy of an array of parameters.
import { noteChurn } from '../engine/churn.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';

/** A long array is kept in chunks, so that each is still in the cache from its copying when it is checked. */
const CHUNK = 16_384;
/** V8 keeps arrays up to this length in its own heap. Allocating a longer one costs as much as copying thousands. */
const LONGEST_CHEAP = 8;
/** So arrays up to this length share an allocation, with `SHARERS` in all. */
const LONGEST_SHARED = 2048;
const SHARERS = 8;

let spare = /* @__PURE__ */ new Float64Array(0);
let used = 0;

function copyOf(values: Float64Array): Float64Array {
  const { length } = values;
  if (length <= LONGEST_CHEAP || length > LONGEST_SHARED) return new Float64Array(values);
  // A sampler that outlives the others must not hold on to much more than its own share.
  if (used + length > spare.length || spare.length > 2 * SHARERS * length) {
    spare = new Float64Array(SHARERS * length);
    used = 0;
  }
  // `set` is many times slower for longer pieces at some alignments.
  for (let done = 0; done < length; done += BLOCK)
    spare.set(partOf(values, done, Math.min(BLOCK, length - done)), used + done);
  used += length;
  return spare.subarray(used - length, used);
}

/** Some values of an array, without a new view if they are all of it. */
function partOf(values: Float64Array, start: number, count: number): Float64Array {
  return count === values.length ? values : values.subarray(start, start + count);
}

export class Column {
  private readonly chunks: Float64Array[] = [];

  constructor(private readonly length: number) {
    noteChurn(8 * length);
  }

  /** Copies `count` values of `given` to itself and to `block`. The calls go through it in order, by whole blocks. */
  take(given: Float64Array, block: Block, start: number, count: number): void {
    if (start % CHUNK === 0)
      this.chunks.push(copyOf(partOf(given, start, Math.min(CHUNK, this.length - start))));
    this.writeTo(block, start, count);
  }

  at(index: number): number {
    return this.chunks[Math.floor(index / CHUNK)][index % CHUNK];
  }

  toArray(): number[] {
    const values = new Array<number>(this.length);
    for (let i = 0; i < values.length; i++) values[i] = this.at(i);
    return values;
  }

  /** Writes `count` values from `start` on, going round again after the last. */
  writeTo(block: Block, start: number, count: number): void {
    const period = Math.min(count, this.length);
    for (let done = 0; done < period; ) {
      const index = (start + done) % this.length;
      const chunk = this.chunks[Math.floor(index / CHUNK)];
      const run = Math.min(period - done, chunk.length - (index % CHUNK));
      writeBlock(block, partOf(chunk, index % CHUNK, run), done);
      done += run;
    }
    if (period < count) kernel.repeatBlock(block, period, count);
  }
}
