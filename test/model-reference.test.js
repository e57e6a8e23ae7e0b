import { createRng, model } from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';

describe('the reference interpreter', () => {
  it.each([
    'n ~ poisson(3); t = 0; for (i in 1:n) { s ~ logNormal(0, 1); t += max(s - 1, 0) }',
    'z[1:3] ~ normal(); X[1:2, 1:3] ~ gamma(2); y = X %*% z; k ~ categorical([1, 2, 3]); z[k] = sum(y[1:(k - 1)])',
    'n = 0; while (true) { u ~ uniform(); if (u < 0.3) break; n += 1 }; m ~ mixture([normal(n), exponential()], [1, 2])',
    'a ~ truncated(normal(), min = 1); b ~ truncated(poisson(3), 2, 4); c ~ truncated(gamma(2), max = a)',
  ])('gives the values of the engine for %s', (text) => {
    const [engine, twin] = [createRng(1), reference.createRng(1)];
    const [values, expected] = [engine, twin].map((rng) => rng.sample(model(text), 600));
    expect(values.filter((x, k) => !(Math.abs(x - expected[k]) < 1e-11))).toHaveLength(0);
    expect(engine.random()).toBe(twin.random());
  });
});
