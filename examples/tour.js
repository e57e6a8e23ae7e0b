// `npm start`: a sample, an integral, a model's quantiles and a fit.
import { createRng, gamma, integrate, model, simulate } from 'variates';
import { histogram } from 'variates/diagnostics';
import { posterior } from 'variates/mcmc';

/** Prints a title, what `job` prints, and the time that it took. @param {string} title @param {() => void} job */
function show(title, job) {
  console.group(title);
  const start = performance.now();
  job();
  console.log(`(${(performance.now() - start).toFixed(0)} ms)\n`);
  console.groupEnd();
}

show('Sampling: a million values from gamma({ shape: 3 })', () => {
  const values = createRng(1).sample(gamma({ shape: 3 }), 1e6);
  const { breaks, density } = histogram(values, { bins: 9, range: [0, 9] });
  for (const [i, height] of density.entries())
    console.log(`${breaks[i]} to ${breaks[i + 1]} ${'#'.repeat(Math.round(150 * height))}`);
});

show('An integral: x^2 exp(-x^2) over the real line, from ten million points', () => {
  const line = [-Infinity, Infinity];
  const { value, standardError } = integrate('x^2 * exp(-x^2)', { x: line }, { n: 1e7, seed: 1 });
  const exact = Math.sqrt(Math.PI) / 2;
  console.log(`${value.toFixed(5)} ± ${standardError.toFixed(5)}; the exact value is ${exact.toFixed(5)}`);
});

show('A model: the cost of a year of insurance claims, from a million years', () => {
  const text = `count ~ poisson(20)
total = 0
for (i in 1:count) {
  size ~ logNormal(8, 1.5)
  total += max(size - 1000, 0)
}`;
  console.log(`${text}\n`);
  const { total } = simulate(model(text), { n: 1e6, seed: 1, quantiles: [0.5, 0.95, 0.995] }).outputs;
  for (const { p, value, interval } of total.quantiles)
    console.log(`${100 * p}% quantile: ${Math.round(value)} (${interval.map(Math.round).join(' to ')})`);
});

show('A fit: a line through ten points', () => {
  const text = 'a ~ normal(0, 10); b ~ normal(0, 10); s ~ exponential(1)\ny ~ normal(a + b * x, s)';
  const x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  const y = [3.1, 4.8, 7.3, 8.7, 11.4, 12.6, 15.2, 17.1, 18.6, 21.3];
  console.log(`${text}\n`);
  const { summary, warnings } = posterior(model(text, { params: { x } }), { observed: { y }, seed: 1 });
  for (const [name, { mean, sd }] of Object.entries(summary))
    console.log(`${name} = ${mean.toFixed(2)} ± ${sd.toFixed(2)}`);
  for (const warning of warnings) console.log(warning);
});

console.log('Next: docs/guide.md, or `npm run playground`.');
