import { runInNewContext } from 'node:vm';
import * as v from 'variates';
import * as d from 'variates/diagnostics';
import * as r from 'variates/r';
import { expect, it } from 'vitest';
import { carelessCalls } from './support/careless.js';
import { carelessModel } from './support/random-models.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const SEED = process.env.FUZZ_SEED ?? '1';
/** Only to end a hang: a hopeless rejection sampler takes seconds to say so. */
const PATIENCE = 60_000;

const hasNaN = (x) => (typeof x === 'object' && x !== null ? Object.values(x).some(hasNaN) : Number.isNaN(x));
/** Ours start with the name of the call, which no trap and no error of the runtime does. */
const isClear = (error) =>
  [TypeError, RangeError, SyntaxError].some((kind) => error instanceof kind) &&
  /^[\w.]+: /.test(error.message);

const TABLE = v.categorical({ weights: [1, 2, 3] });
const witness = v.createRng(1);

/** Reads the static tables, a cached table and a seated generator, any of which a stray write would change. */
function canary(rng) {
  const laws = [v.normal(), v.exponential(), v.logNormal(), v.gamma({ shape: 0.5 }), v.cauchy(), TABLE];
  return laws.map((dist) => rng.sample(dist, 2000).reduce((a, b) => a + b));
}

function outcomeOf(text) {
  const call = new Function('v', 'r', 'd', 'rng', `return ${text}`);
  try {
    const value = runInNewContext(
      'call()',
      { call: () => call(v, r, d, v.createRng(1)) },
      { timeout: PATIENCE },
    );
    // A distribution's functions pass NaN through.
    return hasNaN(value) && !/(pdf|cdf|quantile)\?\.\((NaN|\[NaN)/.test(text) ? 'NaN' : 'result';
  } catch (error) {
    return isClear(error) ? 'refusal' : String(error);
  }
}

it.each(Object.keys(carelessCalls()))(
  'gives a result or a clear error for careless calls: %s',
  (kind) => {
    const chooser = v.createRng(`${SEED} ${kind}`);
    const write = carelessCalls(() => chooser.random())[kind];
    const expected = canary(v.restoreRng(witness.save()));
    const outcomes = Array.from({ length: RUNS }, write).map((text) => ({ text, outcome: outcomeOf(text) }));
    expect(outcomes.filter(({ outcome }) => !['result', 'refusal'].includes(outcome))).toEqual([]);
    expect(new Set(outcomes.map(({ outcome }) => outcome)).size).toBe(2);
    expect(canary(witness)).toEqual(expected);
  },
  RUNS * 2000,
);

it(
  'gives a result or a clear error for models with slips in their text',
  () => {
    const chooser = v.createRng(`${SEED} models`);
    const expected = canary(v.restoreRng(witness.save()));
    const outcomes = Array.from({ length: RUNS }, () => {
      const { text, params } = carelessModel(() => chooser.random());
      const call = `rng.sample(v.model(${JSON.stringify(text)}, ${JSON.stringify({ params, maxIterations: 1000 })}), 20)`;
      return { text, outcome: outcomeOf(call) };
    });
    expect(outcomes.filter(({ outcome }) => !['result', 'refusal'].includes(outcome))).toEqual([]);
    expect(new Set(outcomes.map(({ outcome }) => outcome)).size).toBe(2);
    expect(canary(witness)).toEqual(expected);
  },
  RUNS * 2000,
);

it('gives a covariance of 0, not NaN, between a constant and an integral that overflows', () => {
  const { covariance } = v.integrate(['x', '2'], { x: [0, 1e160] }, { n: 99, seed: 1 });
  expect(covariance).toEqual([
    [Infinity, 0],
    [0, 0],
  ]);
});

it('refuses a path that overflows', () => {
  const options = { steps: 9, until: 40, volatility: Number.MAX_VALUE };
  expect(() => v.brownianMotion(v.createRng(1), options)).toThrow(/beyond the range of a double/);
});
