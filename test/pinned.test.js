import { readFileSync } from 'node:fs';
import * as variates from 'variates';
import * as mcmc from 'variates/mcmc';
import * as r from 'variates/r';
import { expect, it } from 'vitest';
import { computeAdaptive } from './pinned/adaptive.js';
import { computePinned } from './pinned/cases.js';

const read = (name) => JSON.parse(readFileSync(new URL(`data/${name}.json`, import.meta.url), 'utf8'));

it('gives the pinned values', () => {
  expect(computePinned(variates, r)).toEqual(read('pinned'));
});

it('gives the values of adaptive methods that `node test/pinned/record-adaptive.js` recorded', () => {
  expect(computeAdaptive(variates, mcmc)).toEqual(read('pinned-adaptive'));
});

it('pins every function of the main entry point that gives values', () => {
  const used = new Set();
  const watched = new Proxy({}, { get: (_, name) => used.add(name) && variates[name] });
  computePinned(watched, r);
  const functions = Object.keys(variates).filter((name) => typeof variates[name] === 'function');
  expect(functions.filter((name) => !used.has(name))).toEqual(['useCompiledModule']);
});

// This file and checkpoint-1.json (see oracles/saved-1.js) are never replaced: a new format gets new files beside them.
it.each(read('saved-rng-1'))('opens $algorithm saved in format 1', (saved) => {
  const start = variates.createRng({ seed: saved.seed, algorithm: saved.algorithm });
  const expected = saved.path.length > 0 ? start.stream(3).advance(1001) : start;
  expect(saved.version).toBe(1);
  expect(variates.restoreRng(saved).words(700)).toEqual(expected.words(700));
});
