// Simulation-based calibration (Talts and others, 2018). If unknowns and data come from the model, each unknown's rank
// among its posterior draws is uniform. So is that of the likelihood, which shows a fit that ignores the data
// (Modrak and others, 2023).
import { createRng, model } from 'variates';
import { posterior } from 'variates/mcmc';
import { describe, expect, it } from 'vitest';
import { countMisfit, mean, REJECT } from './support/fit.js';

const [FITS, KEPT, THINNING, BINS] = [200, 19, 4, 5];
const x = [11, 12, 12.5, 13, 14, 15, 15.5, 17, 18, 19];
const params = { x, group: [1, 1, 1, 2, 2, 2, 2, 3, 3, 3] };
const sum = (y, term) => y.reduce((total, own, i) => total + term(own, i), 0);

const MODELS = {
  line: {
    text: 'a ~ normal(50, 10); b ~ normal(0, 1); s ~ gamma(3, 2); y ~ normal(a + b * x, s)',
    names: ['a', 'b', 's'],
    logLikelihood: ([a, b, s], y) => sum(y, (own, i) => -0.5 * ((own - a - b * x[i]) / s) ** 2 - Math.log(s)),
  },
  'counts in groups': {
    text: 'tau ~ truncated(normal(0, 0.5), min = 0); z[1:3] ~ normal(); y ~ poisson(exp(1 + tau * z[group]))',
    names: ['tau', 'z[1]', 'z[2]', 'z[3]'],
    logLikelihood: ([tau, ...z], y) =>
      sum(y, (own, i) => own * tau * z[params.group[i] - 1] - Math.exp(1 + tau * z[params.group[i] - 1])),
  },
  'a bound that is unknown': {
    text: 'top ~ beta(3, 2); p ~ uniform(0, top); y[1:10] ~ binomial(3, p)',
    names: ['top', 'p'],
    logLikelihood: ([, p], y) => sum(y, (own) => own * Math.log(p) + (3 - own) * Math.log1p(-p)),
  },
};

/** The worst normal deviate of the ranks' histograms and means, when data from one text are fitted with another. */
function miscalibration({ text, names, logLikelihood }, fitted = text, fits = FITS) {
  const rng = createRng(1);
  const forward = model(text, { params });
  const backward = model(fitted, { params });
  const ranks = [...names, 'likelihood'].map(() => []);
  for (let run = 0; run < fits; run++) {
    const row = rng.draw(forward);
    const drawn = (name) => row[forward.outputs.indexOf(name)];
    const y = x.map((_, i) => drawn(`y[${i + 1}]`));
    const { draws } = posterior(backward, {
      observed: { y },
      chains: 1,
      warmup: 100,
      draws: KEPT * THINNING,
      rng,
    });
    const [truth, ...kept] = [
      names.map(drawn),
      ...Array.from({ length: KEPT }, (_, i) => names.map((name) => draws[name][i * THINNING])),
    ].map((values) => [...values, logLikelihood(values, y)]);
    for (const [k, own] of ranks.entries()) own.push(kept.filter((values) => values[k] < truth[k]).length);
  }
  const worst = ranks.map((own) => {
    const counts = new Array(BINS).fill(0);
    for (const rank of own) counts[Math.floor((rank * BINS) / (KEPT + 1))]++;
    const shift = (mean(own) - KEPT / 2) / Math.sqrt((KEPT * (KEPT + 2)) / 12 / fits);
    return Math.max(Math.abs(shift), countMisfit(counts, new Array(BINS).fill(1 / BINS)));
  });
  return Math.max(...worst);
}

describe('calibration', () => {
  it.each(Object.keys(MODELS))('holds for %s', (name) => {
    expect(miscalibration(MODELS[name])).toBeLessThan(REJECT);
  });

  it('fails for a prior that lacks its Jacobian', () => {
    const weak = {
      text: 's ~ gamma(3, 2); y[1:10] ~ normal(s, 10)',
      names: ['s'],
      logLikelihood: ([s], y) => sum(y, (own) => -((own - s) ** 2)),
    };
    expect(miscalibration(weak, weak.text.replace('gamma(3', 'gamma(2'))).toBeGreaterThan(REJECT);
  });
});
