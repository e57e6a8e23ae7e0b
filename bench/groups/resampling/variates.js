import { quantile } from '../../../dist/diagnostics.js';
import { bootstrap, permutationTest, uniform } from '../../../dist/index.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';
import { ROWS, STATISTICS } from './cases.js';

const { rng } = ENGINE;

/** @type {Record<string, import('../../javascript/main.js').Setup>} */
const setups = {
  quantile: (size) => {
    const values = rng.sample(uniform(), size);
    return () => ({ mean: quantile(values, [0.025, 0.5, 0.975])[1] });
  },
};
for (const rows of ROWS) {
  const x = Float64Array.from({ length: rows }, (_, i) => (i + 0.5) / rows);
  const y = x.map((own) => own * own);
  for (const [name, [formula]] of Object.entries(STATISTICS))
    setups[`bootstrap-${name}-${rows}`] = (n) => () => {
      const [low, high] = bootstrap({ x, y }, formula, { n, rng }).percentile;
      return { mean: (low + high) / 2 };
    };
  setups[`permutation-${rows}`] = (n) => () => {
    const { replicates } = permutationTest(x, y, 'mean(x) - mean(y)', { n, rng });
    return { mean: replicates.subarray(0, 100).reduce((a, b) => a + b) / 100 };
  };
}

export const cases = byCase({ 'as shipped': setups });
