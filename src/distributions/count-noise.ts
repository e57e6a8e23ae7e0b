// Counts by word. Each is its law's quantile at the word's uniform, so it never falls as the word rises.
import * as kernel from '../engine/kernels.js';
import type { Noise } from './noise.js';

/** Its argument is the mean, from 0 to 2^52. A larger finite one gives a count that is rounded to a double. */
export const POISSON: Noise = {
  fill: (out, words, count, args) => kernel.poissonsFromWords(out, words, count, args[0]),
  fillAlike: (out, words, count, args) => kernel.poissonsAlike(out, words, count, args[0]),
};

/** Its arguments are the size and the probability. */
export const BINOMIAL: Noise = {
  fill: (out, words, count, args) => kernel.binomialsFromWords(out, words, count, args[0], args[1]),
  fillAlike: (out, words, count, args) => kernel.binomialsAlike(out, words, count, args[0], args[1]),
};

/** Its arguments are the successes, the failures and the draws. */
export const HYPERGEOMETRIC: Noise = {
  fill: (out, words, count, args) =>
    kernel.hypergeometricsFromWords(out, words, count, args[0], args[1], args[2]),
  fillAlike: (out, words, count, args) =>
    kernel.hypergeometricsAlike(out, words, count, args[0], args[1], args[2]),
};
