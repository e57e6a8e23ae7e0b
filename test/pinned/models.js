// The streams of models: how a run's word reaches each draw, and how each kind of law uses it.
import { digest, summary } from './digest.js';

export const PINNED_MODELS = {
  'draws in order': 'a ~ normal(); b ~ uniform(a, a + 1); c ~ exponential(2); d = a * b^3 + c^a',
  arrays:
    'z[1:11] ~ normal(); X[1:2, 1:3] ~ gamma(2); k ~ integers(1, 3); z[2:k] ~ uniform(); y = X %*% z[1:3]',
  functions:
    'x[1:12] ~ normal(); y ~ normal(x); s = [sum(x), prod(x), mean(x), var(x), sd(y), median(x), cor(x, y)]',
  branches:
    'u ~ uniform(); if (u < 0.3) x ~ normal() else { x ~ poisson(9 * u); w ~ beta(2, 3); x *= w }; v ~ uniform()',
  loops: `n ~ poisson(3); s = 0
    for (i in 2:n) { a ~ normal(); while (true) { u ~ uniform(); if (u < 0.4) break; b ~ logNormal(); s += a * b } }`,
  truncated: `m ~ normal(); a ~ truncated(normal(m), min = 1); b ~ truncated(normal(), 9, 10)
    c ~ truncated(poisson(3), 2, 4); d ~ truncated(gamma(2 + m^2), min = 6)`,
  mixtures:
    'u ~ uniform(); a ~ mixture([normal(), exponential()], [u, 1]); b[1:2] ~ mixture([normal(), normal(5, u)])',
  categories: 'u ~ uniform(); a ~ categorical([u, 1, 2], [-1, 0, u]); b ~ categorical(1:20)',
  'laws of arrays': `u ~ uniform(); S = [[1, u], [u, 1]]; a ~ multivariateNormal([0, u], S); b ~ multivariateT([0, 1], S, 4)
    c ~ dirichlet([1, 2, u]); d ~ multinomial(9, c); g ~ copula([gamma(2), normal(u)], S)`,
  'given samplers': 'a ~ plain; b[1:2] ~ cut; c ~ pair',
};

export function pinnedParams(v) {
  return {
    plain: v.gamma({ shape: 3 }),
    cut: v.truncated(v.normal(), { min: 1 }),
    pair: v.dirichlet({ alpha: [1, 2] }),
  };
}

export function pinModels(v) {
  const pinned = {};
  for (const [name, text] of Object.entries(PINNED_MODELS))
    pinned[`model, ${name}`] = digest(
      v.createRng(42).sample(v.model(text, { params: pinnedParams(v) }), 2000),
    );
  const sum = v.model('z[1:3] ~ normal(); s = 0; for (i in 1:2) { g ~ gamma(2); s += g * exp(z[i] + z[3]) }');
  for (const more of [{}, { antithetic: true }, { method: 'sobol' }])
    pinned[`expectation over a model ${Object.keys(more)}`] = summary(
      v.expectation('s', sum, { n: 8192, seed: 42, ...more }),
    );
  return pinned;
}
