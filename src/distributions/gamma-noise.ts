// The gamma variate, and the quotients of gammas, which stay right where the gammas themselves would underflow.
import * as kernel from '../engine/kernels.js';
import type { Noise } from './noise.js';

/** The gamma of scale 1. Its argument is the shape, from 0 to Infinity. */
export const GAMMA: Noise = {
  fill: (out, words, count, args) => kernel.gammasFromWords(out, words, count, args[0]),
  fillAlike: (out, words, count, args) => kernel.gammasAlike(out, words, count, args[0]),
};

/** X / (X + Y), for gammas of two shapes from 0 to Infinity. Finite shapes must have a finite sum. */
export const BETA: Noise = {
  fill: (out, words, count, args) => kernel.betasFromWords(out, words, count, args[0], args[1]),
  fillAlike: (out, words, count, args) => kernel.betasAlike(out, words, count, args[0], args[1]),
};

/** X / Y, for gammas of two finite shapes, each divided by its shape if that is above 1. */
export const GAMMA_RATIO: Noise = {
  fill: (out, words, count, args) => kernel.gammaRatiosFromWords(out, words, count, args[0], args[1]),
  fillAlike: (out, words, count, args) => kernel.gammaRatiosAlike(out, words, count, args[0], args[1]),
};

const STUDENT_FACTOR: Noise = {
  fill: (out, words, count, args) => kernel.studentFactorsFromWords(out, words, count, args[0]),
  fillAlike: (out, words, count, args) => kernel.studentFactorsAlike(out, words, count, args[0]),
};

/**
 * sqrt(df / chi-squared), with its argument, for a parameter `df` above 0. The bounds change no value: beyond them
 * the factor is Infinity or 1.
 */
export const STUDENTIZER = [STUDENT_FACTOR, 'min(max(df / 2, 1e-300), 1e40)'] as const;
