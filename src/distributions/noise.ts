// The standard variates that families are made from.
import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';

/**
 * A vector kernel that turns one 64-bit word into one value, whatever its arguments. A value depends only on its own
 * word and arguments, never on its neighbours or its place. Further words come from the word's side stream, or from
 * its keyed words at places -64 and below. The arguments are valid, and `out` is none of the other blocks.
 */
export interface Noise {
  /** With a block for each argument. It must not change them, or the words. */
  fill(out: Block, words: Block, count: number, args: readonly Block[]): void;
  /** The very same values, sooner, where every argument is one number. */
  fillAlike?(out: Block, words: Block, count: number, args: readonly number[]): void;
}

export const UNIFORM: Noise = { fill: (out, words, count) => kernel.uniformsFromWords(out, words, count) };
export const NORMAL: Noise = { fill: (out, words, count) => kernel.normalsFromWords(out, words, count) };
export const EXPONENTIAL: Noise = {
  fill: (out, words, count) => kernel.exponentialsFromWords(out, words, count),
};
