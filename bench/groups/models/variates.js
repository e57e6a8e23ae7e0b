import { model, simulate } from '../../../dist/index.js';
import { MODELS } from '../../../examples/models/index.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';

const { rng } = ENGINE;

/** @param {[string, object]} example @returns {import('../../javascript/main.js').Setup} */
const summarised = (example) => (n) => {
  const built = model(...example);
  return () => {
    const { mean, sd } = simulate(built, { n, rng, quantiles: [0.5, 0.99] }).outputs[built.outputs.at(-1)];
    return { mean: mean.value, variance: sd * sd };
  };
};

export const cases = byCase({
  'as shipped': Object.fromEntries(
    Object.entries(MODELS).map(([name, example]) => [name, summarised(example)]),
  ),
});
