// Turns a sampler's blocks into rows in the caller's array.

import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, valueAt } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { BlockReader } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { COUNT, checkNumber, invalid } from '../validation/arguments.js';
import { type Interval, REAL_LINE, type Sampler, type Step } from './sampler.js';

/** What `rng.fill` writes to. The integer arrays take whole numbers only. */
export type Fillable =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | BigInt64Array
  | BigUint64Array;

/** 8 GB of doubles. Far larger requests would be granted, and fail only as they were filled. */
export const LONGEST_ARRAY = 1 << 30;

const INTEGER_RANGES: Readonly<Record<string, Interval | undefined>> = {
  Int8Array: [-128, 127],
  Uint8Array: [0, 255],
  Uint8ClampedArray: [0, 255],
  Int16Array: [-32768, 32767],
  Uint16Array: [0, 65535],
  Int32Array: [-2147483648, 2147483647],
  Uint32Array: [0, 4294967295],
  BigInt64Array: [-9007199254740991, 9007199254740991],
  BigUint64Array: [0, 9007199254740991],
};

/** An array for `n` rows of `width` numbers, on an ArrayBuffer unless `Memory` is given. */
export function allocateRows<Memory extends ArrayBufferLike = ArrayBuffer>(
  caller: string,
  n: unknown,
  width: number,
  Memory?: new (bytes: number) => Memory,
): Float64Array<Memory> {
  const rows = checkNumber(caller, 'n', n, COUNT);
  const advice = 'rng.blocks goes through any number in constant memory';
  if (rows * width > LONGEST_ARRAY) {
    throw invalid(RangeError, caller, 'n', `at most ${Math.floor(LONGEST_ARRAY / width)} (${advice})`, n);
  }
  try {
    const length = rows * width;
    return Memory
      ? new Float64Array(new Memory(8 * length))
      : (new Float64Array(length) as Float64Array<Memory>);
  } catch (cause) {
    throw new RangeError(`${caller}: n = ${n} does not fit in memory; ${advice}.`, { cause });
  }
}

/** A block that `step` fills with whole rows, one after another. */
export interface Rows {
  readonly block: Block;
  readonly step: Step;
}

export function interleave(workspace: Workspace, columns: readonly Block[], step: Step): Rows {
  const width = columns.length;
  if (width === 1) return { block: columns[0], step };
  const block = workspace.block(BLOCK * width);
  return {
    block,
    step(count) {
      step(count);
      for (let j = 0; j + 1 < width; j += 2)
        kernel.scatterPair(block, columns[j], columns[j + 1], count, j, width);
      if (width % 2 === 1) kernel.scatterColumn(block, columns[width - 1], count, width - 1, width);
    },
  };
}

/** Rows of `width` values, from a sampler's `openFlat`. */
export function joinRows(workspace: Workspace, flat: Rows, width: number, mostRows = BLOCK): Rows {
  const block = workspace.block(mostRows * width);
  return {
    block,
    step(count) {
      for (let done = 0; done < count * width; done += BLOCK) {
        const length = Math.min(BLOCK, count * width - done);
        flat.step(length);
        kernel.copyTo(block, done, flat.block, length);
      }
    },
  };
}

/** A block for each coordinate, from a sampler's `openFlat`. */
export function openColumns(workspace: Workspace, flat: Rows, columns: readonly Block[]): Step {
  const { block, step } = joinRows(workspace, flat, columns.length);
  return (count) => {
    step(count);
    for (let j = 0; j < columns.length; j++) kernel.gatherColumn(columns[j], block, count, j, columns.length);
  };
}

export function openRows(workspace: Workspace, source: Source, sampler: Sampler): Rows {
  const columns = workspace.columns(sampler.dimension);
  return interleave(workspace, columns, sampler.open(workspace, source, columns));
}

/** Fills `out` with rows of `width` values, which `rows` gives as `type`. */
export function copyRows(
  rows: Rows,
  width: number,
  out: Exclude<Fillable, BigInt64Array | BigUint64Array>,
  type: 'f64' | 'f32' | 'u32' = 'f64',
): void {
  const reader = new BlockReader(rows.block, type);
  const total = out.length / width;
  for (let done = 0; done < total; done += BLOCK) {
    const count = Math.min(BLOCK, total - done);
    rows.step(count);
    reader.copyTo(out, done * width, count * width);
  }
}

/** A sampler's values in order, and how many of them its step gives for each count. */
function openValues(workspace: Workspace, source: Source, sampler: Sampler, length: number): [Rows, number] {
  const flat = sampler.openFlat?.(workspace, source);
  flat?.expect?.(length / sampler.dimension);
  return flat ? [flat, 1] : [openRows(workspace, source, sampler), sampler.dimension];
}

export function fillDoubles(source: Source, sampler: Sampler, out: Float64Array): void {
  if (sampler.fillShort && out.length > 0 && out.length <= BLOCK) sampler.fillShort(source, out);
  else withWorkspace((workspace) => copyRows(...openValues(workspace, source, sampler, out.length), out));
}

function followedBy(
  { block, step }: Rows,
  width: number,
  then: (block: Block, length: number) => void,
): Rows {
  return {
    block,
    step(count) {
      step(count);
      then(block, count * width);
    },
  };
}

function fillIntegers(rows: Rows, width: number, out: Fillable, type: string, [min, max]: Interval): void {
  const checked = followedBy(rows, width, (block, length) => {
    const wrong = kernel.findNotWhole(block, length, min, max);
    if (wrong < 0) return;
    const holds = `${type} holds whole numbers from ${min} to ${max}`;
    throw new RangeError(`rng.fill: ${holds}, but ${valueAt(block, wrong)} was drawn. Use a Float64Array.`);
  });
  if (out.BYTES_PER_ELEMENT < 8) {
    copyRows(followedBy(checked, width, kernel.narrowToIntegers), width, out as Uint32Array, 'u32');
    return;
  }
  for (let done = 0; done < out.length; done += BLOCK * width) {
    const length = Math.min(BLOCK * width, out.length - done);
    checked.step(length / width);
    for (let i = 0; i < length; i++) out[done + i] = BigInt(valueAt(rows.block, i));
  }
}

function fillFloats(rows: Rows, width: number, out: Float32Array, [min, max]: Interval): void {
  const floats = followedBy(rows, width, (block, length) => kernel.narrowToFloats(block, length, min, max));
  copyRows(floats, width, out, 'f32');
}

export function fillArray(source: Source, sampler: Sampler, out: Fillable): void {
  // The tag, unlike instanceof, also knows arrays from another realm.
  const type = ArrayBuffer.isView(out) ? out[Symbol.toStringTag] : 'none';
  const integerRange = INTEGER_RANGES[type];
  if (type !== 'Float64Array' && type !== 'Float32Array' && !integerRange) {
    throw invalid(
      TypeError,
      'rng.fill',
      'out',
      'a Float64Array, a Float32Array or an integer typed array',
      out,
    );
  }
  const width = sampler.dimension;
  if (out.length % width !== 0) {
    throw invalid(
      RangeError,
      'rng.fill',
      'the length of out',
      `a multiple of the dimension, ${width}`,
      out.length,
    );
  }
  if (integerRange && sampler.continuousRange) {
    const allowed = `a Float64Array or a Float32Array, since ${sampler.family} does not give whole numbers`;
    throw invalid(TypeError, 'rng.fill', 'out', allowed, out);
  }
  if (type === 'Float64Array') fillDoubles(source, sampler, out as Float64Array);
  else {
    withWorkspace((workspace) => {
      const [rows, each] = openValues(workspace, source, sampler, out.length);
      if (integerRange) fillIntegers(rows, each, out, type, integerRange);
      else fillFloats(rows, each, out as Float32Array, sampler.continuousRange ?? REAL_LINE);
    });
  }
}
