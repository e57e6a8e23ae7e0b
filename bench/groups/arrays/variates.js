import { beta, binomial, createRng, gamma, normal, poisson, uniform } from '../../../dist/index.js';
import { FURTHER_LAWS } from '../../javascript/further-laws.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';

/** @type {typeof FURTHER_LAWS} */
const LAWS = {
  normal: (at) => [normal, { mean: at((u) => u), sd: at((u) => 1 + u) }],
  gamma: (at) => [gamma, { shape: at((u) => 0.5 + 5 * u) }],
  beta: (at) => [beta, { shape1: at((u) => 0.5 + 5 * u), shape2: at((u) => 5.5 - 5 * u) }],
  poisson: (at) => [poisson, { lambda: at((u) => 20 * u) }],
  'poisson-large': (at) => [poisson, { lambda: at((u) => 200 * u) }],
  binomial: (at) => [binomial, { size: 100, prob: at((u) => u) }],
  ...FURTHER_LAWS,
};

/** @param {(typeof LAWS)[string]} law @returns {import('../../javascript/main.js').Setup} */
const buildAndFill = (law) => (size) => {
  const uniforms = createRng(2).sample(uniform(), size);
  const [make, options] = law((f) => uniforms.map(f));
  const out = new Float64Array(size);
  return () => ENGINE.rng.fill(make(options), out);
};

export const cases = byCase({
  'as shipped': Object.fromEntries(
    Object.entries(LAWS).map(([name, law]) => [`array-${name}`, buildAndFill(law)]),
  ),
});
