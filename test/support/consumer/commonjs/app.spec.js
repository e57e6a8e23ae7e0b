// A user's tests, for Jest with no settings. page.json is what page.js prints in Node.
const v = require('variates');
const { summary } = require('variates/diagnostics');
const { posterior } = require('variates/mcmc');
const { createPool } = require('variates/parallel');
const { setSeed } = require('variates/r');
const reference = require('variates/reference');

test("gives Node's values", () => {
  expect({
    mean: summary(v.createRng(1).sample(v.normal(), 100)).mean,
    reference: reference.createRng(1).random(),
    r: [...setSeed(42).sample(10)],
    integral: v.integrate('√(x) × π − x²', { x: [0, 1] }, { seed: 1 }).value,
  }).toEqual(require('./page.json'));
});

test('shares its classes between entry points', () => {
  expect(reference.createRng(1).sample(v.normal(), 3)).toEqual(v.createRng(1).sample(v.normal(), 3));
});

test('fits a model', () => {
  const mean = v.model('m ~ normal(); y ~ normal(m, 1)');
  expect(posterior(mean, { observed: { y: [2] }, seed: 1 }).summary.m.mean).toBeCloseTo(1, 0);
});

test('runs a pool', async () => {
  const pool = createPool({ threads: 1 });
  const job = ['x^2', { x: [0, 1] }, { n: 1e5, seed: 1 }];
  const model = v.model('x ~ normal()');
  const options = { n: 1e4, seed: 1, quantiles: [0.9] };
  try {
    expect((await pool.integrate(...job)).value).toBe(v.integrate(...job).value);
    expect((await pool.simulate(model, options)).outputs).toEqual(v.simulate(model, options).outputs);
    expect(await pool.sample(v.normal(), 3, { seed: 1 })).toBeInstanceOf(Float64Array);
  } finally {
    await pool.close();
  }
}, 60_000);

test('throws errors of the classes that the test knows', () => {
  expect(() => v.normal({ sd: -1 })).toThrow(RangeError);
});
