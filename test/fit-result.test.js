import { beta, createRng, model, normal } from 'variates';
import { ess, essTail, mcse, quantile, rHat, summary } from 'variates/diagnostics';
import { metropolis, posterior } from 'variates/mcmc';
import { describe, expect, test } from 'vitest';
import { resultOf } from '../src/mcmc/result.js';

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const coin = model(
  'p ~ beta(2, 3); y ~ binomial(10, p); again[1:20] ~ binomial(10, p); rare ~ bernoulli(p / 500); c = 3',
);
const toss = (options) => posterior(coin, { observed: { y: 7 }, seed: 1, ...options });
const schools = model(
  'mu ~ normal(0, 5); tau ~ truncated(cauchy(0, 5), min = 0); theta[1:8] ~ normal(mu, tau); y ~ normal(theta, sigma)',
  { params: { sigma: [15, 10, 16, 11, 9, 11, 10, 18] } },
);
const effects = { y: [28, 8, -3, 7, -1, 1, 18, 12] };
const text = ({ warnings }) => warnings.join('\n');

describe('the summary', () => {
  test('is that of the draws, for an odd length too', () => {
    const fit = toss({ draws: 501, chains: 3, quantiles: [0, 0.3, 1] });
    expect(Object.keys(fit.summary)).toEqual(Object.keys(fit.draws));
    for (const [name, draws] of Object.entries(fit.draws)) {
      const { mean, sd } = summary(draws);
      expect(fit.summary[name]).toEqual({
        mean: expect.closeTo(mean, 12),
        sd: expect.closeTo(sd, 12),
        standardError: mcse(draws, { chains: 3 }),
        quantiles: [0, 0.3, 1].map((p) => ({ p, value: quantile(draws, p) })),
        ess: ess(draws, { chains: 3 }),
        essTail: essTail(draws, { chains: 3 }),
        rHat: rHat(draws, { chains: 3 }),
      });
    }
  });

  test('agrees with the exact posterior, and is plain data', () => {
    const fit = toss();
    const exact = beta({ shape1: 9, shape2: 6 });
    const { mean, standardError, quantiles } = fit.summary.p;
    expect(Math.abs(mean - 0.6)).toBeLessThan(4 * standardError);
    expect(quantiles.map(({ p }) => p)).toEqual([0.05, 0.5, 0.95]);
    for (const { p, value } of quantiles)
      expect(Math.abs(exact.cdf(value) - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / 1000));
    expect(fit.summary.c).toMatchObject({ mean: 3, sd: 0, rHat: NaN });
    expect(structuredClone(fit)).toEqual(fit);
    expect(fit.seconds).toBeGreaterThan(0);
    for (const { stepSize, steps, acceptanceRate } of fit.chains)
      expect([stepSize > 0, steps >= 1000, acceptanceRate > 0.6 && acceptanceRate < 1]).toEqual([
        true,
        true,
        true,
      ]);
  });
});

describe('a healthy fit has no warning', () => {
  test('with constants and discrete predictions', () => {
    expect(seeds(8).flatMap((seed) => toss({ seed }).warnings)).toEqual([]);
  });

  test('with 1,000 outputs, of which some pass an R-hat of 1.01', () => {
    const unknowns = seeds(1000).map((k) => `z[${k}]`);
    const method = {
      sampling: { chains: 4, draws: 250, quantiles: [] },
      unknowns,
      remedies: {},
      outputsOf: (values) => Object.fromEntries(unknowns.map((name, k) => [name, values[k]])),
    };
    const chains = seeds(4).map((seed) => ({ values: createRng(seed).sample(normal(), 250_000) }));
    const fit = resultOf(method, chains, 0);
    expect(Math.max(...Object.values(fit.summary).map(({ rHat }) => rHat))).toBeGreaterThan(1.01);
    expect(fit.warnings).toEqual([]);
    // One real disagreement among them still shows.
    for (let i = 0; i < 250; i++) chains[0].values[i] += 1;
    expect(text(resultOf(method, chains, 0))).toMatch(/R-hat is [\d.]+ for z\[1\],/);
  });
});

describe('a warning is given', () => {
  test('for the centred eight schools', () => {
    for (const seed of seeds(8))
      expect(text(posterior(schools, { observed: effects, seed }))).toMatch(/funnel|ESS/);
  });

  test("for Neal's funnel", () => {
    const funnel = model('v ~ normal(0, 3); x[1:9] ~ normal(0, exp(v / 2)); y ~ normal(x, 1000)');
    const squares = seeds(9).map((j) => `x${j}^2`);
    const logDensity = `-v^2 / 18 - 4.5 * v - (${squares.join(' + ')}) / exp(v) / 2`;
    const init = { v: 0, ...Object.fromEntries(seeds(9).map((j) => [`x${j}`, 1])) };
    for (const seed of seeds(4)) {
      expect(text(posterior(funnel, { observed: { y: Array(9).fill(0) }, seed }))).toMatch(/funnel/);
      expect(text(metropolis({ logDensity, init }, { seed }))).toMatch(/ESS/);
    }
  });

  test('for each divergence, with a higher target to try', () => {
    const fit = posterior(schools, { observed: effects, seed: 1, targetAcceptance: 0.3 });
    expect(fit.divergences).toBe(fit.chains.reduce((sum, chain) => sum + chain.divergences, 0));
    expect(fit.warnings[0]).toMatch(
      new RegExp(`^${fit.divergences} of 4000 .*divergent.*targetAcceptance: 0.95`),
    );
  });

  test('whenever the chains settle in different modes, even if no output shows it', () => {
    const source = 'm ~ normal(0, 10); square = m^2; y ~ normal(square, 0.5)';
    const fits = seeds(20).map((seed) => posterior(model(source), { observed: { y: 25 }, seed }));
    const split = fits.filter(({ summary }) => summary.m.sd > 1);
    expect(split.length).toBeGreaterThan(10);
    for (const fit of split) expect(text(fit)).toMatch(/chains disagree.*R-hat is [\d.]+ for m,.*modes/);
    const hidden = posterior(model(source, { outputs: ['square'] }), {
      observed: { y: 25 },
      seed: 1,
      chains: 16,
    });
    expect([Object.keys(hidden.summary), text(hidden)]).toEqual([
      ['square'],
      expect.stringMatching(/R-hat is [\d.]+ for m/),
    ]);
  });

  // Of 20 fits, about 19.7 find both modes in the first two cases, and 17 in the last.
  test.each([
    ['between them', { x: 0 }, 18],
    ['in each', [{ x: -10 }, { x: 10 }], 18],
    ['in one', { x: 10 }, 10],
  ])('by metropolis for two modes, with a start %s', (_, init, fewest) => {
    const logDensity = 'log(exp(-(x - 10)^2 / 2) + exp(-(x + 10)^2 / 2))';
    const fits = seeds(20).map((seed) => metropolis({ logDensity, init }, { seed, draws: 100 }));
    const split = fits.filter(({ summary }) => summary.x.sd > 3);
    expect(split.length).toBeGreaterThanOrEqual(fewest);
    for (const fit of split) expect(text(fit)).toMatch(/chains disagree/);
  });

  test('for a saturated tree depth', () => {
    expect(text(toss({ maxTreeDepth: 1, targetAcceptance: 0.99 }))).toMatch(
      /tree depth.*Raise maxTreeDepth from 1/,
    );
  });

  test('for too few draws', () => {
    expect(text(toss({ draws: 50 }))).toMatch(/effective sample size.*for p.*Raise draws/);
    expect(text(toss({ draws: 1 }))).toMatch(/too short/);
  });

  test('for a chain that cannot move, or that never settles', () => {
    expect(text(metropolis({ logDensity: 'log(x == 0)', init: { x: 0 } }, { seed: 1 }))).toMatch(
      /never moved in x/,
    );
    expect(
      text(metropolis({ logDensity: '-x^2', init: { x: 0, y: 0 } }, { seed: 1, draws: 200, warmup: 200 })),
    ).toMatch(/for y.*no finite integral/);
  });

  test('for an output that is not finite', () => {
    const y = createRng(1).sample(normal(), 5);
    const fit = posterior(model('m ~ normal(); r = 1 / (m > 0); y ~ normal(m)'), {
      observed: { y },
      seed: 1,
    });
    expect(text(fit)).toMatch(/draws of r are NaN or infinite/);
  });
});
