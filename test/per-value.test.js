import * as variates from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { formOf } from '../src/distributions/form.js';
import { valuesOfNodes } from '../src/formula/nodes.js';
import { column, dependence, misfit, REJECT } from './support/fit.js';
import { PER_VALUE } from './support/per-value.js';
import { twinDistance, worstUlp } from './support/ulp.js';

const { createRng, expectation, normal } = variates;

const mapValues = (object, f) =>
  Object.fromEntries(Object.entries(object).map(([key, x]) => [key, f(x, key)]));
const elementOf = (options, i) => mapValues(options, (x) => (Array.isArray(x) ? x[i] : x));
const isSpread = ({ support }) => support[0] < support[1];

describe.each(PER_VALUE)('$name', (row) => {
  const { name, family, options } = row;
  const make = variates[family];
  const dist = make(options);
  const { dimension } = dist;
  const elements = Array.from({ length: dimension }, (_, i) => elementOf(options, i));

  it('follows its twin, and reads one word a value', () => {
    const [engine, twin] = [createRng(name), reference.createRng(name)];
    for (const n of [1, 3, 700]) {
      expect(twinDistance(engine.sample(dist, n), twin.sample(dist, n), row)).toBeLessThanOrEqual(row.ulp);
      expect(engine.random()).toBe(twin.random());
    }
  });

  it('gives each value its own law', () => {
    const rows = createRng(name).sample(dist, 1e5);
    for (const [i, own] of elements.entries()) {
      const [law, values] = [make(own), column(rows, dimension, i)];
      if (isSpread(law)) expect(misfit(values, law), JSON.stringify(own)).toBeLessThan(REJECT);
      else expect([...new Set(values)]).toEqual([law.support[0]]);
    }
  });

  it('gives a value that depends on neither its neighbours nor on which parameters are arrays', () => {
    const together = createRng(1).sample(dist, 200);
    for (const [i, own] of elements.entries()) {
      const expected = column(together, dimension, i);
      for (const key of Object.keys(own)) {
        const alike = make({ ...own, [key]: new Array(dimension).fill(own[key]) });
        expect(
          worstUlp(column(createRng(1).sample(alike, 200), dimension, i), expected),
          `${key}[${i}]`,
        ).toBe(0);
      }
    }
  });

  it('names a bad element', () => {
    expect(() => make({ ...options, ...row.bad })).toThrow(row.message);
  });

  it('has formulas in its descriptor that agree with its functions', () => {
    const form = formOf(make.descriptor, options);
    const { support, logDensity, specials = {}, tails, quantile } = form.formulas;
    for (const own of elements.filter((given) => isSpread(make(given)))) {
      const law = make(own);
      const values = form.parameters.map((parameter) => own[parameter.name] ?? parameter.default);
      const at = (text, more = {}) => {
        const tree = form.tree(text, Object.keys(more));
        return valuesOfNodes(tree, [tree.result], [...values, ...Object.values(more)])[0];
      };
      const near = (actual, expected, floor = 0) =>
        expect(
          actual === expected || Math.abs(actual - expected) <= 1e-6 * Math.max(floor, Math.abs(expected)),
          `${JSON.stringify(law)}: ${actual} for ${expected}`,
        ).toBe(true);
      for (const side of [0, 1]) near(at(support[side]), law.support[side]);
      for (const p of [1e-6, 0.1, 0.5, 0.9, 1 - 1e-6]) {
        const x = law.quantile(p);
        const more = mapValues(specials, ([f, ...args]) => f(...args.map((text) => at(text, { x }))));
        if (logDensity) near(at(logDensity, { x, ...more }), law.pdf(x, { log: true }), 1);
        if (tails) near(at(tails[0], { x }), law.cdf(x));
        if (tails) near(at(tails[1], { x }), law.cdf(x, { lowerTail: false }));
        if (quantile) near(at(quantile, { p }), x);
      }
    }
  });
});

describe('a parameter for each value', () => {
  const means = Float64Array.from({ length: 1300 }, (_, i) => i);
  const dist = normal({ mean: means, sd: 2 });

  it('draws an array as long as its parameters, in every way of drawing', () => {
    const rows = createRng(1).sample(dist, 70);
    expect(rows.length).toBe(70 * 1300);
    expect(createRng(1).draw(dist)).toEqual(rows.slice(0, 1300));
    expect(createRng(1).fill(dist, new Float64Array(2600))).toEqual(rows.slice(0, 2600));
    expect(createRng(1).fill(dist, new Float32Array(1300))).toEqual(Float32Array.from(rows.slice(0, 1300)));
    const pieces = Array.from(createRng(1).blocks(dist, 70), (block) => [...block]);
    expect(pieces.every((piece) => piece.length % 1300 === 0)).toBe(true);
    expect(worstUlp(pieces.flat(), rows)).toBe(0);
    expect(createRng(1).draw(normal({ mean: [5] }))).toBeInstanceOf(Float64Array);
  });

  it('gives independent values', () => {
    const rows = createRng(1).sample(normal({ mean: [0, 0] }), 1e5);
    expect(dependence(column(rows, 2, 0), column(rows, 2, 1))).toBeLessThan(REJECT);
  });

  it('keeps its own copy of the arrays', () => {
    const mean = Float64Array.of(1, 2);
    const own = normal({ mean, sd: 0 });
    mean[0] = NaN;
    own.parameters.mean[1] = NaN;
    expect([...createRng(1).draw(own)]).toEqual([1, 2]);
  });

  it.each([1, 8, 9, 511, 513, 2048, 2049, 16_384, 16_385, 40_000])(
    'keeps and checks all of %i values',
    (length) => {
      const mean = Float64Array.from({ length }, (_, i) => i);
      const [own, next] = [normal({ mean, sd: 0 }), normal({ mean: mean.map((x) => -x), sd: 0 })];
      const expected = [...mean];
      for (const index of [length - 1, length >> 1, 0]) {
        mean[index] = NaN;
        expect(() => normal({ mean })).toThrow(`mean[${index}] must`);
      }
      expect(worstUlp(createRng(1).sample(own, 3), [...expected, ...expected, ...expected])).toBe(0);
      expect(worstUlp(own.parameters.mean, expected)).toBe(0);
      expect(next.at(length - 1).mean + (length - 1)).toBe(0);
    },
  );

  it('has moments, a joint density, and the law of each value', () => {
    const two = normal({ mean: [1, 2], sd: Int32Array.of(3, 4) });
    expect([two.mean, two.variance, two.covariance[0]]).toEqual([
      [1, 2],
      [9, 16],
      [9, 0],
    ]);
    expect(two.pdf([1, 2])).toBeCloseTo(1 / (24 * Math.PI), 15);
    expect(two.at(1).cdf(2)).toBe(0.5);
    expect(() => two.at(2)).toThrow('from 0 to 1');
  });

  it.each([{}, { method: 'sobol' }, { antithetic: true }])(
    'is a variable of the estimators with %o',
    (options) => {
      const variables = { 'a, b': normal({ mean: [1, 2], sd: [3, 4] }) };
      const { value, standardError } = expectation('a^2 + a * b', variables, {
        n: 65536,
        seed: 1,
        ...options,
      });
      expect(Math.abs(value - 12)).toBeLessThan(REJECT * standardError);
    },
  );

  it.each([
    [{ mean: [1, 2], sd: [1, 2, 3] }, 'the length of sd must be 2, as that of mean; got 3'],
    [{ mean: [] }, 'the length of mean must be 1 or more'],
    [{ mean: [1, '2'] }, 'mean[1] must be a number; got "2"'],
    [{ mean: means.with(1299, NaN) }, 'mean[1299] must be a number; got NaN'],
    [{ mean: [1], sd: -1 }, 'sd must be a finite number, 0 or more; got -1'],
    [{ mean: [1], method: 'inversion' }, 'method must be "ziggurat" where a parameter is an array'],
  ])('refuses %#: $1', (options, message) => {
    expect(() => normal(options)).toThrow(message);
  });
});
