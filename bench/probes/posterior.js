// Fits one model in a new process, and prints what that took. Its arguments are the case and the seed.
import { readFileSync } from 'node:fs';

const [name, seed] = process.argv.slice(2);
const fits = JSON.parse(readFileSync(new URL('../../test/data/posteriors.json', import.meta.url), 'utf8'));
const started = performance.now();
const { createRng, model } = await import('../../dist/node/index.js');
const { posterior } = await import('../../dist/node/mcmc.js');

/** A line through simulated rows, with an effect for each of some groups. @param {number} rows @param {number} groups */
function simulated(rows, groups) {
  const rng = createRng(1);
  const x = Float64Array.from({ length: rows }, () => 10 + 5 * rng.random());
  const group = x.map((_, i) => 1 + (i % groups));
  const noise = rng.sample(model('z ~ normal()'), rows + groups);
  const y = x.map((own, i) => 20 + 2 * own + noise[i] + (groups ? 5 * noise[rows + group[i] - 1] : 0));
  const priors = 'a ~ normal(0, 100); b ~ normal(0, 10); s ~ exponential(0.1)';
  if (!groups) return { text: `${priors}; y ~ normal(a + b * x, s)`, params: { x }, y };
  const effects = `tau ~ exponential(0.1); u[1:${groups}] ~ normal(0, tau)`;
  return { text: `${priors}; ${effects}; y ~ normal(a + b * x + u[group], s)`, params: { x, group }, y };
}

const { text, params, y } = fits[name] ?? simulated(...name.split(',').map(Number));
const before = process.cpuUsage();
const { summary, divergences } = posterior(model(text, { params }), { observed: { y }, seed: Number(seed) });
const { user, system } = process.cpuUsage(before);
const elapsed = (performance.now() - started) / 1000;
const ess = Math.min(...Object.values(summary).map((own) => own.ess));
console.log(JSON.stringify({ seconds: (user + system) / 1e6, elapsed, ess, divergences }));
