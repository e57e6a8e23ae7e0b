// Twins of the families that are a closed formula of one uniform or exponential.
import type { WordTwin } from './by-word.js';
import type { Parameters } from './continuous.js';
import { toUniform } from './generators.js';
import { EXPONENTIAL, ziggurat } from './ziggurat.js';

const exponential = (word: bigint): number => ziggurat(EXPONENTIAL, word);

/** location + scale (exp(shape y) - 1) / shape, kept on its side of the end. */
function withTailShape(y: number, { shape, location, scale }: Parameters): number {
  if (Math.abs(shape) < 1e-30) return location + scale * y;
  const value = location + scale * (Math.expm1(shape * y) * (1 / shape));
  return (shape > 0 ? Math.max : Math.min)(value, location - scale / shape);
}

export const FURTHER: Readonly<Record<string, WordTwin>> = {
  triangular(word, { min, mode, max }) {
    const [u, width] = [toUniform(word), max - min];
    if (width === 0) return min;
    const below = (mode - min) / width;
    return u < below ? min + width * Math.sqrt(u * below) : max - width * Math.sqrt((1 - u) * (1 - below));
  },

  laplace: (word, { location, scale }) => (word & 4n ? -1 : 1) * exponential(word) * scale + location,

  gumbel: (word, { location, scale }) => location - scale * Math.log(exponential(word)),

  rayleigh: (word, { scale }) => Math.sqrt(2 * exponential(word)) * scale,

  pareto(word, { shape, scale }) {
    const root = Math.exp(exponential(word) * (0.5 / shape));
    return scale * root * root;
  },

  generalizedPareto: (word, parameters) => withTailShape(exponential(word), parameters),

  generalizedExtremeValue: (word, parameters) => withTailShape(-Math.log(exponential(word)), parameters),
};
