// The models in this folder: the text of each, its data, and the output of interest.
import { readFileSync } from 'node:fs';

const obligors = Array.from({ length: 200 }, (_, i) => i);

const OPTIONS = {
  project: {
    outputs: ['cost'],
    params: {
      low: [8, 15, 4, 20, 10, 6, 12, 3],
      likely: [10, 20, 5, 30, 12, 9, 15, 4],
      high: [16, 35, 9, 55, 20, 15, 27, 8],
    },
  },
  sales: { outputs: ['sales'] },
  claims: { outputs: ['total'] },
  credit: {
    outputs: ['loss'],
    params: {
      exposure: obligors.map((i) => 1 + (i % 10)),
      pd: obligors.map((i) => 0.005 * (1 + (i % 7))),
      rho: obligors.map((i) => 0.1 + 0.05 * (i % 3)),
    },
  },
  barrier: { outputs: ['payoff'] },
  epidemic: { outputs: ['cases'] },
  savings: { outputs: ['wealth'] },
  passage: { outputs: ['steps'] },
};

/** The arguments of `model`, by name. */
export const MODELS = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, options]) => [
    name,
    [readFileSync(new URL(`${name}.model`, import.meta.url), 'utf8'), options],
  ]),
);
