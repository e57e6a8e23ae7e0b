import { createRng } from 'variates';
import { expect, it } from 'vitest';
import { checkModel } from './support/model-checks.js';
import { randomModel } from './support/random-models.js';

const MODELS = Number(process.env.FUZZ_RUNS ?? 25);
const SEED = process.env.FUZZ_SEED ?? '1';
/** More than two strips of lanes. */
const RUNS = 1100;

it(
  'runs random models as the reference does, whatever their outputs, their pieces and what is known as they are built',
  () => {
    const rng = createRng(SEED);
    const results = Array.from({ length: MODELS }, () => {
      const written = randomModel(() => rng.random());
      return { text: written.known, ...checkModel(written, RUNS) };
    });
    expect(results.filter(({ problems }) => problems.length > 0)).toEqual([]);
    expect(results.filter(({ fails }) => !fails).length).toBeGreaterThan(MODELS / 2);
  },
  MODELS * 5000,
);
