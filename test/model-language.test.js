import { readFileSync } from 'node:fs';
import { createRng, expectation, model, negativeBinomial, normal } from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { misfit, REJECT } from './support/fit.js';

const params = {
  x: [1, 2, 3],
  y: [4, 5],
  X: [
    [1, 2],
    [3, 4],
    [5, 6],
  ],
  group: [3, 1, 1],
  n: 3,
};
const sample = (text, n, options) => createRng(1).sample(model(text, { params, ...options }), n);

describe('values', () => {
  // ONE is tried as a constant, and as a draw that is always 1.
  it.each([
    ['z = 0; for (i in ONE:3) z = 10 * z + i', [123]],
    ['z = 7; for (i in 2:ONE) z = 0', [7]],
    ['z = ONE; while (z < 100) z *= 3', [243]],
    ['z = 0; for (i in 1:3) for (j in 1:9) { if (j > i * ONE) break; z += 1 }', [6]],
    ['if (ONE > 1) z = 1 else if (ONE > 0) z = 2 else z = 3', [2]],
    ['z = 12 * ONE; z -= 2; z /= 4', [2.5]],
    ['z = x[group] * ONE + x', [4, 3, 4]],
    ['z = x; z[(ONE + 1):3] = z[1:2]', [1, 1, 2]],
    ['z = x * ONE; z[group] = z', [3, 2, 1]],
    ['z = X %*% (y * ONE)', [14, 32, 50]],
    ['z = X[ONE + 1, ] + X[3][ONE]', [8, 9]],
    ['for (i in 1:3) z[4 - i] = i * ONE', [3, 2, 1]],
    ['z[1] = ONE; for (i in 1:3) z[i + 1] = 2 * z[i]', [1, 2, 4, 8]],
    ['z = c(min(x * ONE), min(x, 2 * ONE))', [1, 1, 2, 2]],
    ['z = 0; if (sum([0, ONE]) > 0) z = 1', [1]],
    ['z = [0, 0, ONE]; z[] ~ categorical(z, [7, 8, 1e9])', [1e9, 1e9, 1e9]],
    ['z = [0, ONE]; z ~ mixture([normal(z, 0), normal(1e9, 0)], z)', [1e9, 1e9]],
    ['w[1:(n - 3)] ~ normal(); z = ONE + sum(w) + length(w)', [1]],
    ['s = 0; for (t in 1:3000) { s += ONE; if (t == 2500) early = s }; z = s - early', [500]],
    ['z ~ categorical([0, 0, ONE])', [3]],
    ['z ~ truncated(poisson(2), min = x * ONE, max = x)', [1, 2, 3]],
    ['z ~ mixture([normal(x, 0), normal(9, 0)], [ONE, 0])', [1, 2, 3]],
    ['z <- c(ONE, x[2:3]); z[2] <- sum(z)', [1, 6, 3]],
    ['z <- rnorm(n, mean = x * ONE, sd = 0)', [1, 2, 3]],
    ['const a = ONE; let z = Math.max(a, 0) ** 2 + np.sum(x);', [7]],
    // What a run does not reach cannot fail it.
    ['k = 4 * ONE; z = k <= 3 ? x[k] : -1', [-1]],
    ['k = 4 * ONE; z = c(k <= 3 && x[k] > 0, k > 3 || x[k] > 0)', [0, 1]],
    ['z = ifelse(x < 3, x[x + ONE], 0)', [2, 3, 0]],
    ['z = 1; if (ONE < 0) z ~ normal(0, -1)', [1]],
    ['z = sum(ONE > 0 ? x[1:ONE] : x)', [1]],
    ['z = sum(ONE > 1 ? x : y)', [9]],
    // A single number opposite an array.
    ['z = ONE > 1 ? x : 7', [7, 7, 7]],
    ['z = ONE > 1 && x', [0, 0, 0]],
    ['k = ONE - 1; z = mean(k > 0 ? x[1:k] : 5)', [5]],
    ['k = ONE * 1e15; z = sum(k <= 3 ? x[1:k] : 5)', [5]],
  ])('%s', (text, expected) => {
    for (const start of ['ONE = 1', 'ONE ~ bernoulli(1)']) {
      const sampler = model(`${start}; ${text}`, { params, outputs: ['z'] });
      for (const rng of [createRng(1), reference.createRng(1)])
        expect([...rng.sample(sampler, 1)]).toEqual(expected);
    }
  });

  it('gives by default the names that are sure to have a value, but no counter and no long computed array', () => {
    const text =
      'u ~ uniform(); if (u < 0.5) a = 1; for (i in 1:2) w[i] = u; long = u * (1:1001); M = [y, y]';
    expect(model(text, { params }).outputs).toEqual([
      'u',
      'w[1]',
      'w[2]',
      'M[1,1]',
      'M[1,2]',
      'M[2,1]',
      'M[2,2]',
    ]);
    expect(model(text, { params, outputs: ['long'] }).outputs).toHaveLength(1001);
    expect(model('z[1:1001] ~ normal()').outputs).toHaveLength(1001);
  });

  it('lets formulas and models use the new words as variables', () => {
    expect([...sample('mean = 2; sum = 3; in = 4; z = mean(x) + sum + in', 1, { outputs: ['z'] })]).toEqual([
      9,
    ]);
    const estimate = (text, name, more) =>
      expectation(text, { [name]: normal() }, { n: 999, seed: 1, ...more }).value;
    for (const word of ['mean', 'sum', 'in', 'for', 'while', 'break', 'length', 'var', 'sd', 'c']) {
      expect(estimate(`${word}^2 + 1`, word)).toBe(estimate('u^2 + 1', 'u'));
      expect(estimate(`${word} = u^2; ${word} + 1`, 'u')).toBe(estimate('u^2 + 1', 'u'));
      expect(estimate(`u^2 + ${word}`, 'u', { params: { [word]: 1 } })).toBe(estimate('u^2 + 1', 'u'));
    }
  });
});

describe('functions, against R', () => {
  const inR = JSON.parse(readFileSync('test/data/model-functions.json', 'utf8'));
  const data = Object.fromEntries(Object.entries(inR.params).map(([name, list]) => [name, list.map(Number)]));
  data.X = [
    [1, 2, 3],
    [4, 5, 7],
  ];
  const hiding = `one ~ bernoulli(1); ${Object.keys(data)
    .map((name) => `${name} = ${name} * one`)
    .join('; ')}`;

  it.each(Object.entries(inR.values))('%s', (text, list) => {
    const expected = list.map(Number);
    for (const start of ['', hiding]) {
      const values = [...sample(`${start}; z = ${text}`, 1, { params: data, outputs: ['z'] })];
      const isClose = (x, k) => Math.abs(x - expected[k]) <= 1e-9 * Math.abs(expected[k]);
      expect(values.map((x, k) => (x === expected[k] || isClose(x, k) ? expected[k] : x))).toEqual(expected);
    }
  });
});

describe('known answers', () => {
  const N = 400_000;
  const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

  it('adds uniforms until they pass 2 in e^2 - e turns', () => {
    const counts = sample('s = 0; k = 0; while (s <= 2) { u ~ uniform(); s += u; k += 1 }', N, {
      outputs: ['k'],
    });
    const exact = Math.E ** 2 - Math.E;
    const error = Math.sqrt(meanOf(counts.map((k) => (k - exact) ** 2)) / N);
    expect(Math.abs(meanOf(counts) - exact)).toBeLessThan(4 * error);
  });

  it('mixes a Poisson by a gamma to a negative binomial', () => {
    const counts = sample('r ~ gamma(4, 2); k ~ poisson(r)', N, { outputs: ['k'] });
    expect(misfit(counts, negativeBinomial({ size: 4, prob: 2 / 3 }))).toBeLessThan(REJECT);
  });

  it('puts 95% of a sum of four uniforms of sd 1 within 3.8794', () => {
    const text = 'u[1:4] ~ uniform(-sqrt(3), sqrt(3)); inside = abs(sum(u)) < 3.8794';
    expect(Math.abs(meanOf(sample(text, N, { outputs: ['inside'] })) - 0.95)).toBeLessThan(
      4 * Math.sqrt(0.0475 / N),
    );
  });

  it('gives every turn of nested loops and every element a draw of its own', () => {
    const text =
      's = 0; for (i in 1:3) { a ~ normal(); for (j in 1:3) { b[1:2] ~ normal(); s += sum(b) }; s += a }';
    expect(misfit(sample(text, N, { outputs: ['s'] }), normal({ sd: Math.sqrt(21) }))).toBeLessThan(REJECT);
  });
});
