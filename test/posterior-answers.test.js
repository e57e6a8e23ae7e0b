import { createRng, model, normal } from 'variates';
import { mcse } from 'variates/diagnostics';
import { posterior } from 'variates/mcmc';
import { describe, expect, it } from 'vitest';
import { mean, REJECT } from './support/fit.js';
import { FITS, STAN } from './support/posteriors.js';

/** How many standard errors the draws' mean and sd are from an answer's, which may have errors of its own. */
function deviates(draws, { mean: centre, sd, meanError = 0, sdError = 0 }) {
  const scores = draws.map((x) => (x - centre) / sd);
  const own = mean(scores);
  const squares = scores.map((z) => (z - own) ** 2);
  return {
    mean: own / Math.hypot(mcse(scores, { chains: 4 }), meanError / sd),
    sd: (mean(squares) - 1) / Math.hypot(mcse(squares, { chains: 4 }), (2 * sdError) / sd),
  };
}

/** A chain that mixed badly would pass on its wide errors, so the effective sample size has a floor. */
function expectAnswers({ draws, summary }, answers, leastEss) {
  for (const [name, answer] of Object.entries(answers)) {
    for (const [moment, z] of Object.entries(deviates(draws[name], answer)))
      expect(Math.abs(z), `the ${moment} of ${name}`).toBeLessThan(REJECT);
    expect(summary[name].ess, `the ESS of ${name}`).toBeGreaterThan(leastEss);
  }
}

describe("fits of R's data sets", () => {
  it.each(Object.keys(FITS))('%s agrees with the answers of Stan and of quadrature that it has', (name) => {
    const { text, params, y, exact = {} } = FITS[name];
    const draws = 4000;
    const fit = posterior(model(text, { params }), { observed: { y }, draws, seed: 1 });
    const { unknowns = {} } = STAN[name] ?? {};
    expect({ ...unknowns, ...exact }).not.toEqual({});
    expectAnswers(fit, unknowns, draws / 4);
    expectAnswers(fit, exact, draws / 4);
    expect(fit.divergences).toBeLessThan(0.002 * 4 * draws);
  });

  it("has answers from Stan that converged, and that agree with quadrature's", () => {
    for (const { name, unknowns } of Object.values(STAN)) {
      const { exact = {} } = FITS[name];
      for (const { rHat } of Object.values(unknowns)) expect(rHat).toBeLessThan(1.01);
      for (const key of Object.keys(exact).filter((own) => own in unknowns)) {
        const { mean, sd } = exact[key];
        expect(Math.abs(unknowns[key].mean - mean)).toBeLessThan(REJECT * unknowns[key].meanError);
        expect(Math.abs(unknowns[key].sd - sd)).toBeLessThan(REJECT * unknowns[key].sdError);
      }
    }
  });
});

describe('warm-up', () => {
  // With flat priors on the mean and on log(s), the mean has Student's law.
  it.each([
    { centre: 1e6, sd: 1, warmup: 1000 },
    { centre: 0, sd: 1e-6, warmup: 1000 },
    { centre: 1e6, sd: 1e-4, warmup: 1000 },
    { centre: -1e9, sd: 1e8, warmup: 1000 },
    { centre: 1e6, sd: 1, warmup: 150 },
    { centre: 30, sd: 2, warmup: 50 },
  ])('finds a posterior at $centre of scale $sd in $warmup iterations', ({ centre, sd, warmup }) => {
    const n = 50;
    const y = createRng(1).sample(normal({ mean: centre, sd }), n);
    const m = mean(y);
    const exact = { mean: m, sd: Math.sqrt(mean(y.map((x) => (x - m) ** 2)) / (n - 3)) };
    const flat = model('m ~ normal(0, 1e13); t ~ normal(0, 1000); y ~ normal(m, exp(t))');
    for (let seed = 1; seed <= 5; seed++)
      expectAnswers(posterior(flat, { observed: { y }, warmup, draws: 500, seed }), { m: exact }, 400);
  });

  it('finds the one wide direction among 300 random effects', () => {
    const [groups, each, spread] = [300, 4, 5];
    const group = Array.from({ length: groups * each }, (_, i) => 1 + (i % groups));
    const text = `a ~ normal(0, 100); u[1:${groups}] ~ normal(0, ${spread}); y ~ normal(a + u[group], 1)`;
    const y = createRng(1).draw(model(text, { params: { group }, outputs: ['y'] }));
    const precision = groups / (spread ** 2 + 1 / each);
    const variance = 1 / (precision + 1e-4);
    const exact = { mean: mean(y) * precision * variance, sd: Math.sqrt(variance) };
    const fit = posterior(model(text, { params: { group } }), { observed: { y }, draws: 500, seed: 1 });
    expectAnswers(fit, { a: exact }, 1000);
  });
});
