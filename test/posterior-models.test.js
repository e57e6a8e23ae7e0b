import { dirichlet, model } from 'variates';
import { posterior } from 'variates/mcmc';
import { describe, expect, it } from 'vitest';

const SHORT = { chains: 1, warmup: 30, draws: 20, seed: 1 };
const fit = (text, observed, options = {}, settings = SHORT) =>
  posterior(model(text, options), { observed, ...settings });
const namesOf = (...args) => Object.keys(fit(...args).draws).join(' ');
const [x, y] = [
  [1, 2, 4],
  [1, 2, 3],
];
const beta = (a, b) => [a / (a + b), Math.sqrt((a * b) / (a + b + 1)) / (a + b)];

describe('exact posteriors', () => {
  // Each has the mean and the sd of some outputs.
  // biome-ignore format: a table
  it.each([
    ['p ~ beta(2, 3); y ~ binomial(10, p); k ~ binomial(4, p)', { y: 7 }, { p: beta(9, 6), k: [2.4, Math.sqrt(1.14)] }],
    ['r ~ gamma(2, 1); y ~ poisson(r); k ~ poisson(r)', { y }, { r: [2, Math.SQRT1_2], k: [2, Math.sqrt(2.5)] }],
    ['top ~ pareto(shape = 9, scale = 1); y ~ uniform(0, top)', { y: [0.5, 1, 0.2] }, { top: [12 / 11, Math.sqrt(1.2) / 11] }],
    ['p ~ dirichlet([0.5, 1, 2]); y ~ multinomial(6, p)', { y: [[0, 2, 4], [0, 5, 1]] }, { 'p[1]': beta(0.5, 15), 'p[2]': beta(8, 7.5), 'p[3]': beta(7, 8.5) }],
    ['p ~ shares; y ~ categorical(p)', { y: [1, 3, 3] }, { 'p[1]': beta(2, 7), 'p[3]': beta(5, 4) }],
    // The posterior covariance is a third of the prior's, and the mean a third of the rows' sum.
    ['S = [[4, 3], [3, 9]]; m ~ multivariateNormal(0, S); Y ~ multivariateNormal(m, S); d = m[1] - m[2]', { Y: [[1, 2], [5, 1]] },
      { 'm[1]': [2, Math.sqrt(4 / 3)], 'm[2]': [1, Math.sqrt(3)], d: [1, Math.sqrt(7 / 3)] }],
    // The precision is gamma(3 + 2, 2 + 4 / 2).
    ['t ~ gamma(3, 2); for (i in 1:2) Y[i, ] ~ multivariateNormal(0, [[1, 1], [1, 2]] / t)', { Y: [[1, 2], [-1, 0]] }, { t: [1.25, Math.sqrt(5) / 4] }],
    // The data rule out all but a window, far from 0, in which the prior is flat to 1e-6.
    ['m ~ normal(5000, 1e4); y ~ uniform(m - 5, m + 5)', { y: [5001, 5003] }, { m: [5002, 8 / Math.sqrt(12)] }],
    // A forecast goes on in the array of the unknowns.
    ['h[1] ~ normal(); for (t in 2:4) h[t] ~ normal(h[t - 1], 1); y ~ normal(h[2], 1)', { y: 3 },
      { 'h[1]': [1, Math.sqrt(2 / 3)], 'h[2]': [2, Math.sqrt(2 / 3)], 'h[4]': [2, Math.sqrt(8 / 3)] }],
    // A value that is only known to be over 2 adds its time, and no event.
    ['r ~ gamma(2, 1); y ~ exponential(r); over ~ bernoulli(1 - pexp(2, r))', { y, over: true }, { r: [5 / 9, Math.sqrt(5) / 9] }],
  ])('%s', (text, observed, exact) => {
    const params = text.includes('shares') ? { shares: dirichlet({ alpha: y }) } : {};
    const { summary } = fit(text, observed, { params }, { seed: 1, warmup: 500, draws: 2500 });
    for (const [name, [mean, sd]] of Object.entries(exact)) {
      expect(Math.abs(summary[name].mean - mean), name).toBeLessThan(4 * summary[name].standardError);
      expect(Math.abs(summary[name].sd / sd - 1), name).toBeLessThan(0.1);
    }
  });
});

describe('the outputs of a fit', () => {
  const LINE = 'b ~ normal(); m = b * x; y ~ normal(m, 1); twice = 2 * b; k[1:2] ~ poisson(exp(b))';

  it('are by default the draws that are not observed, and the computed scalars', () => {
    expect(namesOf(LINE, { y }, { params: { x } })).toBe('b twice k[1] k[2]');
  });

  it('may be chosen, which changes no draw', () => {
    const usual = fit(LINE, { y }, { params: { x } }).draws;
    const { draws } = fit(LINE, { y }, { params: { x }, outputs: ['m', 'y', 'k[2]'] });
    expect(Object.keys(draws)).toEqual(['m[1]', 'm[2]', 'm[3]', 'k[2]']);
    expect(draws['m[3]']).toEqual(usual.b.map((b) => 4 * b));
    expect(draws['k[2]']).toEqual(usual['k[2]']);
  });

  it('read an observed name from observed, though it is in params too', () => {
    const text = 'm ~ normal(mean(y), 1); y[] ~ normal(m, 1); gap = y[3] - m';
    const [stale, fresh] = [[100, 100, 100], y].map((own) => fit(text, { y }, { params: { y: own } }).draws);
    expect(stale).toEqual(fresh);
    expect(stale.gap).toEqual(stale.m.map((m) => 3 - m));
  });

  // biome-ignore format: a table
  it.each([
    ['m ~ normal(); y ~ normal(m, 1); if (m > 0) r ~ normal() else r ~ poisson(3); n = 0; while (n < m) n += 1', 'm r n'],
    ['m ~ normal(); for (i in 1:3) if (x[i] > 1) y[i] ~ normal(m, 1) else y[i] ~ normal(0, 1)', 'm'],
    ['b[1] = 0; b[2:3] ~ normal(); y ~ normal(b, 1)', 'b[1] b[2] b[3]'],
    ['b[1:2] ~ normal(); b[3] = -sum(b[1:2]); y ~ normal(b, 1)', 'b[1] b[2] b[3]'],
    ['m ~ normal(); s ~ normal(); y ~ normal(m, s); r ~ normal(m, s)', 'm s r'],
    ['a ~ normal(); for (t in 2:length(y)) y[t] ~ normal(a * y[t - 1], 1); f ~ normal(a * y[3], 1)', 'a f'],
    ['s = 1; m ~ normal(); for (i in 1:3) { y[i] ~ normal(m, s); s = sqrt(1 + (y[i] - m)^2) }', 's m'],
    ['w ~ dirichlet([1, 1]); y ~ mixture([normal(), normal(3)], w); k ~ multinomial(5, w)', 'w[1] w[2] k[1] k[2]'],
    ['l ~ gamma(2, 2); for (i in 1:3) K[i, 1:3] = exp(-abs(x[i] - x) / l); y ~ multivariateNormal(0, K)', 'l'],
  ])('of %s', (text, names) => {
    expect(namesOf(text, { y }, { params: { x, y } })).toBe(names);
  });
});

describe('errors', () => {
  const MEAN = 'm ~ normal(); y ~ normal(m, 1)';

  // biome-ignore format: a table
  it.each([
    [MEAN, undefined, /observed must be an object with the data/],
    ['m ~ normal(); height ~ normal(m, 1)', { hieght: y }, /observed has "hieght", which no statement draws.*height/],
    ['m ~ normal(); y = m + 1', { y }, /no statement draws with ~/],
    ['m ~ normal(); y ~ normal(m * x, 1)', { y: [1, 2] }, /observed.y is an array of 2, but the model draws an array of 3/],
    ['m ~ normal(); for (i in 1:4) y[i] ~ normal(m, 1)', { y }, /an array of 3, but the model draws y\[4\]/],
    ['m ~ normal(); for (i in 1:2) y[i] ~ normal(m, 1)', { y }, /an array of 3, but the model does not draw y\[3\]/],
    ['p ~ dirichlet([1, 1]); y ~ multinomial(6, p)', { y }, /an array of 3, but the model draws an array of 2/],
    [MEAN, { y: [1, NaN] }, /observed.y\[1\] is a missing value, NaN/],
    [MEAN, { y: [[1, 2], [null, 3]] }, /observed.y\[1\]\[0\] is a missing value, null/],
    [MEAN, { y: [1, Infinity] }, /y\[2\] = Infinity is outside the support/],
    ['m ~ normal(); y ~ poisson(exp(m))', { y: [1, -2] }, /y\[2\] = -2 is outside the support/],
    ['m ~ normal(); y ~ poisson(exp(m))', { y: [1, 2.5] }, /y\[2\] = 2.5 is outside the support/],
    ['m ~ normal(); y ~ truncated(normal(m), min = 0)', { y: [1, -2] }, /y\[2\] = -2 is outside the support/],
    ['a ~ uniform(); y ~ mixture([exponential(a), gamma(2, a)])', { y: [1, -2] }, /y\[2\] = -2 is outside the support/],
    ['a ~ uniform(); y ~ uniform(0, a)', { y: [0.5, 2] }, /y\[2\] = 2 is outside the support/],
    ['m ~ normal(); y ~ logNormal(m, 1)', { y: [1, 0] }, /y\[2\] = 0 is outside the support/],
    ['a ~ exponential(); y ~ beta(2, a)', { y: [0.5, 1] }, /y\[2\] = 1 .* 0 or infinite/],
    ['a ~ exponential(); y ~ gamma(0.5, a)', { y: [1, 0] }, /y\[2\] = 0 .* 0 or infinite/],
    ['a ~ exponential(); y ~ gamma(0.5, 1); z ~ normal(a)', { y: [1, 0], z: 1 }, /y\[2\] = 0 .* infinite density/],
    ['p ~ dirichlet([1, 1, 1]); y ~ multinomial(5, p)', { y }, /y\[1\] to y\[3\] = \[1, 2, 3\], with a sum of 6, is outside/],
    ['a[1:2] ~ exponential(); y ~ dirichlet(a)', { y: [[0.5, 0.5], [0.5, 0.75]] }, /y\[2,1\] to y\[2,2\] .* sum of 1.25/],
    ['k ~ bernoulli(0.5); y ~ normal(k, 1)', { y }, /k is a discrete unknown.*mixture/],
    ['k ~ categorical([1, 1]); m[1:2] ~ normal(); y ~ normal(m[k], 1)', { y }, /k is a discrete unknown.*mixture/],
    ['k ~ multinomial(4, [1, 1]); y ~ normal(k[2], 1)', { y }, /k\[2\] is a discrete unknown/],
    ['m ~ mixture([bernoulli(0), normal()]); y ~ normal(m, 1)', { y }, /m is a discrete unknown/],
    ['n ~ poisson(9); y ~ binomial(n, 0.5)', { y }, /n is a discrete unknown/],
    ['n ~ uniform(5, 9); y ~ binomial(n, 0.5)', { y }, /size of binomial is a whole number/],
    ['m ~ normal()\nif (m > 0) y ~ normal(m) else y ~ normal()', { y: 1 }, /line 2: this branch depends on an unknown.*test \? a : b/],
    ['m ~ normal(); s = 0\nwhile (s < m) s += 1\ny ~ normal(s)', { y }, /line 2: how long this loop runs.*fixed range/],
    ['for (i in 1:3) {\nz ~ normal(); y[i] ~ normal(z) }', { y }, /line 2: z is drawn more than once.*z\[i\] ~/],
    ['m ~ normal()\nm = 2 * m; y ~ normal(m)', { y }, /line 2: m is both drawn and assigned.*another name/],
    [`${MEAN}\ny ~ normal(m, 2)`, { y }, /line 2: y is drawn more than once/],
    ['m ~ normal()\ny ~ normal(x[1 + (m > 0)])', { y }, /line 2: an index here depends on an unknown/],
    ['m ~ normal(); y ~ normal()', { y }, /nothing to fit/],
    ['m ~ normal(1, 0); y ~ normal(m)', { y }, /the law of m has no density/],
    ['m ~ normal(); y ~ multivariateNormal(m, [[1, 1], [1, 1]])', { y: [1, 1] }, /singular/],
    ['r ~ uniform(); y ~ copula([normal(), normal()], [[1, r], [r, 1]])', { y: [1, 2] }, /no density for this copula/],
    ['r ~ uniform(); y ~ multivariateNormal(0, [[4, r], [r + 1, 4]])', { y: [1, 2] }, /no finite starting point.*symmetric/],
    ['a ~ exponential()\ny ~ normal(0, -a)', { y }, /line 2: found no finite starting point.*sd of normal/],
    ['a ~ normal(); y ~ uniform(a, a + 1)', { y }, /no finite starting point/],
  ])('%s, with %j', (text, observed, message) => {
    expect(() => fit(text, observed, { params: { x } })).toThrow(message);
  });
});

it('keeps a fit in which a computed output is NaN for some draws, and warns of it', () => {
  const built = model('m ~ normal(0, 10); y ~ normal(m, 1); root = sqrt(m)');
  const { draws, summary, warnings } = posterior(built, { observed: { y: 0 }, seed: 1 });
  expect(draws.root).toEqual(draws.m.map(Math.sqrt));
  expect(summary.root.mean).toBeNaN();
  expect(warnings).toEqual([expect.stringContaining('Some draws of root are NaN')]);
});
