// The answers are exact, or from NumPy: see oracles/example_models.py.
import { readFileSync } from 'node:fs';
import { createRng, model } from 'variates';
import { expect, it } from 'vitest';
import { MODELS } from '../examples/models/index.js';

const ANSWERS = JSON.parse(readFileSync(new URL('data/example-models.json', import.meta.url), 'utf8'));
const N = 200_000;

/** Requires the mean of some values to be within 4.5 standard errors of an answer that is from `runs` runs. */
function expectMean(values, answer, runs = Infinity) {
  const mean = values.reduce((sum, x) => sum + x) / N;
  const variance = values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / N;
  expect(Math.abs(mean - answer)).toBeLessThan(4.5 * Math.sqrt(variance * (1 / N + 1 / runs)));
}

it.each(Object.keys(MODELS))('gives the law of %s', (name) => {
  const { mean, variance, cdf, runs } = ANSWERS[name];
  const sampler = model(...MODELS[name]);
  const { dimension } = sampler;
  const rows = createRng(1).sample(sampler, N);
  const last = Float64Array.from({ length: N }, (_, i) => rows[(i + 1) * dimension - 1]);
  expectMean(last, mean, runs);
  expectMean(
    last.map((x) => (x - mean) ** 2),
    variance,
    runs,
  );
  for (const [point, p] of cdf)
    expectMean(
      last.map((x) => x <= point),
      p,
      runs,
    );
});
