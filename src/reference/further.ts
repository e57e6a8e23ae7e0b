// Twins of the families that are a closed formula of one uniform or exponential.
import type { WordTwin } from './by-word.js';
import { toUniform } from './generators.js';

export const FURTHER: Readonly<Record<string, WordTwin>> = {
  triangular(word, { min, mode, max }) {
    const [u, width] = [toUniform(word), max - min];
    if (width === 0) return min;
    const below = (mode - min) / width;
    return u < below ? min + width * Math.sqrt(u * below) : max - width * Math.sqrt((1 - u) * (1 - below));
  },
};
