import { readFileSync } from 'node:fs';
import * as variates from 'variates';
import { createPool } from 'variates/parallel';
import { afterAll, expect, it } from 'vitest';
import { savedJobs } from './support/saved-jobs.js';

const { beta, categorical, integers, normal } = variates;
const pool = createPool({ threads: 2 });
afterAll(() => pool.close());

const z = { x: normal() };
const unit = { x: [0, 1] };
const line = { x: [-Infinity, Infinity] };
const holed = categorical({ weights: [1, 0, 1], values: [1, 2, 3] });

it.each([
  ['expectation', '1e9 * max(x - 6, 0)', z, { tolerance: 1e-3, trace: true }],
  ['expectation', 'x + 1e9 * max(x - 5, 0)', z, { tolerance: 1e-3, antithetic: true }],
  ['expectation', 'x', { x: integers({ min: 1, max: 3 }) }, { proposal: { x: holed }, tolerance: 0.1 }],
  ['integrate', 'dnorm(x, 1000, 1)', line, { tolerance: 1e-3 }],
  ['integrate', 'dnorm(x)', { x: [-1e4, Infinity] }, { trace: true }],
  ['integrate', 'x < 0.500001', unit, { method: 'sobol', tolerance: 1e-8 }],
  ['integrate', '(1 - x)^-0.9', unit, { proposal: { x: beta({ shape1: 1, shape2: 0.1 }) } }],
  ['integrate', 'exp(x) * dnorm(x)', line, {}],
])(
  'the pool gives the result and warnings of %s of %s, from a checkpoint too',
  async (kind, f, over, more) => {
    const options = { n: 2 ** 18, seed: 1, ...more };
    const expected = { ...variates[kind](f, over, options), seconds: expect.any(Number) };
    const saved = [];
    const onProgress = ({ checkpoint }) => saved.push(JSON.stringify(checkpoint));
    expect(await pool[kind](f, over, { ...options, onProgress })).toEqual(expected);
    for (const resume of [saved[0], saved.at(-1)])
      expect(await pool[kind](f, over, { ...options, resume })).toEqual(expected);
  },
);

const stored = JSON.parse(readFileSync(new URL('data/checkpoints-1.json', import.meta.url), 'utf8'));

it.each(savedJobs(variates).map((job, i) => [...job, stored[i]]))(
  'resumes %s as release 0.1.0 saved it, case %#',
  async (kind, args, options, { checkpoint, result }) => {
    expect(await pool[kind](...args, { ...options, resume: checkpoint })).toMatchObject(result);
  },
);
