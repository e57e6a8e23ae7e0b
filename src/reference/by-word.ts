// The twins of the draws that take one word a value: arrays of parameters, models, and the families that have no
// other sampler.
import { Independent } from '../distributions/independent.js';
import type { Sampler } from '../rng/sampler.js';
import { CLOSED_FORMS } from './closed-forms.js';
import type { Parameters } from './continuous.js';
import { COUNTS_BY_WORD } from './counts-by-word.js';
import { FURTHER } from './further.js';
import { GAMMA_BY_WORD } from './gamma-by-word.js';
import type { Words } from './generators.js';
import type { Drawer } from './samplers.js';
import { SPECIAL_LAWS } from './special-laws.js';
import { NORMAL, ziggurat } from './ziggurat.js';

/** A value from its word and its parameters: those that were given, and the defaults of the rest. */
export type WordTwin = (word: bigint, parameters: Parameters) => number;

export const BY_WORD: Readonly<Record<string, WordTwin>> = {
  normal: (word, { mean, sd }) => ziggurat(NORMAL, word) * sd + mean,
  ...SPECIAL_LAWS,
  ...FURTHER,
  ...GAMMA_BY_WORD,
  ...CLOSED_FORMS,
  ...COUNTS_BY_WORD,
};

/** Draws for a family with arrays of parameters: a word for each value, row after row. */
export function openIndependent(next: Words, sampler: Sampler): Drawer | undefined {
  if (!(sampler instanceof Independent)) return undefined;
  const given = Object.entries(sampler.parameters as Record<string, number | number[]>);
  const each = Array.from({ length: sampler.dimension }, (_, i) =>
    Object.fromEntries(given.map(([name, value]) => [name, typeof value === 'number' ? value : value[i]])),
  );
  const twin = BY_WORD[sampler.family];
  return (count) => Array.from({ length: count }, () => each.map((own) => twin(next(), own as Parameters)));
}
