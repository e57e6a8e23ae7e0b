// Methods that tune themselves keep their bits within a release only. After a change to one, record-adaptive.js
// writes their values anew.
import { digest } from './digest.js';

const digestOf = ({ draws, summary }) =>
  Object.fromEntries(
    Object.entries(summary).map(([name, { mean, standardError, ess, essTail, rHat }]) => [
      name,
      [digest(draws[name]), mean, standardError, ess, essTail, rHat].join(' '),
    ]),
  );

const estimateOf = ({ value, standardError, n }) => `${value} ${standardError} ${n}`;

export function computeAdaptive({ expectation, integrate, model, normal }, { metropolis, posterior }) {
  const options = { chains: 2, warmup: 200, draws: 201, seed: 42 };
  const counts = model(
    'a ~ normal(); b ~ exponential(); y ~ poisson(exp(a + b * x)); next ~ poisson(exp(a))',
    {
      params: { x: [1, 2, 3, 4, 5] },
    },
  );
  const logDensity = '2 * log(x) - x - (y - 100 * x)^2';
  const vegas = { method: 'vegas', n: 70_000, seed: 42 };
  return {
    'vegas, a peak': estimateOf(
      integrate('dnorm(x, 0.2, 0.01) * dnorm(y, 4)', { x: [0, 1], y: [0, Infinity] }, vegas),
    ),
    'vegas, a rare event': estimateOf(expectation('a + b > 7', { a: normal(), b: normal() }, vegas)),
    posterior: digestOf(posterior(counts, { observed: { y: [1, 4, 3, 9, 14] }, ...options })),
    metropolis: digestOf(metropolis({ logDensity, init: { x: 1, y: 0 } }, options)),
  };
}
