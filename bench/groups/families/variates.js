import * as v from '../../../dist/index.js';
import { FURTHER_LAWS } from '../../javascript/further-laws.js';
import { byCase } from '../../javascript/loops.js';
import { ENGINE } from '../../javascript/ours.js';

/** @param {() => object} make @returns {import('../../javascript/main.js').Setup} */
const fill = (make) => (size) => ENGINE.fill(make())(size);

const correlation = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : 0.5)));
const closed = () => [v.normal(), v.exponential(), v.uniform(), v.logNormal({ sdlog: 0.25 })];
const slow = () => [
  v.gamma({ shape: 2 }),
  v.beta({ shape1: 2, shape2: 5 }),
  v.pert({ min: 0, mode: 1, max: 4 }),
  v.studentT({ df: 10 }),
];

export const cases = byCase({
  'as shipped': {
    ...Object.fromEntries(
      Object.entries(FURTHER_LAWS).map(([name, law]) => {
        const [make, options] = law((f) => f(0.3));
        return [name, fill(() => make(options))];
      }),
    ),
    'multivariate-t': fill(() => v.multivariateT({ scale: correlation, df: 10 })),
    'copula-closed': fill(() => v.copula({ marginals: closed(), correlation })),
    copula: fill(() => v.copula({ marginals: slow(), correlation })),
    'copula-t': fill(() => v.copula({ marginals: slow(), correlation, df: 4 })),
  },
});
