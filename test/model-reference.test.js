import * as variates from 'variates';
import * as reference from 'variates/reference';
import { expect, it } from 'vitest';
import { PINNED_MODELS, pinnedParams } from './pinned/models.js';

it.each(Object.entries(PINNED_MODELS))(
  'gives the values of the reference for the pinned model of %s',
  (_, text) => {
    const sampler = variates.model(text, { params: pinnedParams(variates) });
    const [engine, twin] = [variates.createRng(42), reference.createRng(42)];
    const [values, expected] = [engine, twin].map((rng) => rng.sample(sampler, 300));
    expect(values.filter((x, k) => !(Math.abs(x - expected[k]) < 1e-10 * (1 + Math.abs(x))))).toHaveLength(0);
    expect(engine.random()).toBe(twin.random());
  },
);
