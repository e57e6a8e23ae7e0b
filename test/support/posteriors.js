// Fits of R's data sets, with exact answers where there are any. test/oracles/stan has the scripts that made them.
import { readFileSync } from 'node:fs';

const read = (name) => readFileSync(new URL(`../data/${name}`, import.meta.url), 'utf8');

export const FITS = JSON.parse(read('posteriors.json'));
export const STAN = Object.fromEntries(
  read('stan.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((fit) => [fit.name, fit]),
);
