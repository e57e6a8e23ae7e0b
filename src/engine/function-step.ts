// Runs a user's JavaScript function over blocks.
import { addressOf } from './handles.js';
import { type Block, heap } from './memory.js';
import type { Step } from './program.js';

type Loop = (
  f: (...values: number[]) => unknown,
  columns: readonly number[],
  out: number,
  count: number,
  settle: (result: unknown, index: number) => number,
) => void;

const anyLoop: Loop = (f, columns, out, count, settle) => {
  const point = columns.map(() => 0);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < columns.length; j++) point[j] = heap.f64[columns[j] + i];
    const result = f(...point);
    heap.f64[out + i] = typeof result === 'number' ? result : settle(result, i);
  }
};

/** By the number of arguments. Small loops of their own are twice as fast as one loop that asks each time. */
const LOOPS: Readonly<Record<number, Loop | undefined>> = {
  1: (f, [x], out, count, settle) => {
    for (let i = 0; i < count; i++) {
      const result = f(heap.f64[x + i]);
      heap.f64[out + i] = typeof result === 'number' ? result : settle(result, i);
    }
  },
  2: (f, [x, y], out, count, settle) => {
    for (let i = 0; i < count; i++) {
      const result = f(heap.f64[x + i], heap.f64[y + i]);
      heap.f64[out + i] = typeof result === 'number' ? result : settle(result, i);
    }
  },
  3: (f, [x, y, z], out, count, settle) => {
    for (let i = 0; i < count; i++) {
      const result = f(heap.f64[x + i], heap.f64[y + i], heap.f64[z + i]);
      heap.f64[out + i] = typeof result === 'number' ? result : settle(result, i);
    }
  },
};

/**
 * The step that calls `f` at each point. `reject` gets any result that is not a number or a boolean,
 * with its index. As `f` may grow the memory, no view is kept across a call of it.
 */
export function linkFunction(
  f: (...values: number[]) => unknown,
  inputs: readonly Block[],
  output: Block,
  reject: (result: unknown, index: number) => never,
): Step {
  const columns = inputs.map((block) => addressOf(block) >> 3);
  const out = addressOf(output) >> 3;
  const settle = (result: unknown, index: number): number =>
    typeof result === 'boolean' ? +result : reject(result, index);
  const loop = LOOPS[columns.length] ?? anyLoop;
  return (count) => loop(f, columns, out, count, settle);
}
