// Runs the models in models/, or those named: node examples/models.js claims credit
import { model, simulate } from 'variates';
import { MODELS } from './models/index.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MODELS);
const short = (x) => Number(x.toPrecision(4));

for (const name of names) {
  if (!Object.hasOwn(MODELS, name)) throw new RangeError(`The models are ${Object.keys(MODELS).join(', ')}.`);
  const options = { n: 2e5, seed: 1, quantiles: [0.05, 0.5, 0.99] };
  const { outputs } = simulate(model(...MODELS[name]), options);
  // Of a fan chart, every tenth year.
  for (const [output, { mean, quantiles }] of Object.entries(outputs).filter(
    ([own]) => !/[1-9]]$/.test(own),
  )) {
    const levels = quantiles.map(({ p, value }) => `${100 * p}% ${short(value)}`);
    console.log(`${name}, ${output}: mean ${short(mean.value)}; quantiles ${levels.join(', ')}`);
  }
}
