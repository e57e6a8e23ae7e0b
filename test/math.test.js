import { readFileSync } from 'node:fs';
import { createRng, uniform } from 'variates';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../src/compiler/program.js';
import * as engine from '../src/engine/kernels.js';
import { allocate, BLOCK, view } from '../src/engine/memory.js';
import { Executable } from '../src/engine/program.js';
import { withWorkspace } from '../src/engine/workspace.js';
import { ulpDistance, worstUlp } from './support/ulp.js';

/** The bounds of docs/accuracy.md: how many doubles a result may lie from the correctly rounded one. */
const BOUNDS = {
  exp: 1,
  expm1: 1,
  log: 1,
  log1p: 1,
  log2: 1,
  log10: 1,
  cbrt: 1,
  pow: 1,
  sin: 1,
  cos: 1,
  tan: 3,
  sinTurns: 3,
  cosTurns: 3,
  asin: 2,
  acos: 2,
  atan: 1,
  atan2: 2,
  sinh: 2,
  cosh: 1,
  tanh: 3,
  lgamma: 5,
  dnorm: 2,
  pnorm: 4,
  logPnorm: 5,
  qnorm: 4,
  qnormLog: 4,
};
const NEGATIVE_LGAMMA_BOUND = 4;

// MATH_ORACLE names a larger output of test/oracles/vector_math.py.
const oracle = JSON.parse(
  readFileSync(process.env.MATH_ORACLE ?? new URL('data/math.json', import.meta.url)),
);
const [output, spare, ...inputs] = Array.from({ length: 4 }, () => allocate(BLOCK));

const BLOCK_FORMS = {
  sinTurns: (out, x, count) => engine.sinCosTurnsBlock(out, spare, x, count),
  cosTurns: (out, x, count) => engine.sinCosTurnsBlock(spare, out, x, count),
};
const asInstruction =
  (op) =>
  (out, ...rest) => {
    const operands = rest.slice(0, -1);
    const instructions = [{ op, result: operands.length, operands: operands.map((_, i) => i) }];
    const isScalar = [...operands, out].map(() => false);
    const program = { instructions, inputs: operands.length, outputs: 1, isScalar, constants: new Map() };
    withWorkspace((workspace) => new Executable(program).bind(workspace, operands, [out])(rest.at(-1)));
  };
const blockForm = (name) =>
  BLOCK_FORMS[name] ?? (codeOf(name) ? asInstruction(name) : engine[`${name}Block`]);
const arity = (name) => (name === 'pow' || name === 'atan2' ? 2 : 1);
const NAMES = Object.keys(BOUNDS);

const SPECIAL = [
  0,
  5e-324,
  1e-310,
  1e-200,
  0.5,
  1,
  2,
  3,
  2.5,
  711,
  746,
  2 ** 53,
  1e300,
  Number.MAX_VALUE,
  Infinity,
]
  .flatMap((x) => [x, -x])
  .concat(NaN);

function scalarResults(name, columns) {
  return columns[0].map((_, i) => engine[name](...columns.map((column) => column[i])));
}

/** Runs a function over columns of arguments, `size` at a time, with special values past the count. */
function results(name, columns, { size = BLOCK, out = output } = {}) {
  if (!blockForm(name)) return scalarResults(name, columns);
  const values = [];
  for (let start = 0; start < columns[0].length; start += size) {
    const count = Math.min(size, columns[0].length - start);
    columns.forEach((column, j) => {
      view(inputs[j], count + 8)
        .fill(SPECIAL[start % SPECIAL.length])
        .set(column.slice(start, start + count));
    });
    blockForm(name)(out, ...inputs.slice(0, columns.length), count);
    values.push(...view(out, count));
  }
  return values;
}

/** The columns of arguments, then the column of results. */
function oracleColumns(name) {
  const packed = new Float64Array(Uint8Array.from(Buffer.from(oracle[name], 'base64')).buffer);
  const width = arity(name) + 1;
  return Array.from({ length: width }, (_, j) => Array.from(packed.filter((_, i) => i % width === j)));
}

function specialColumns(name) {
  if (arity(name) === 1) return [SPECIAL];
  return [SPECIAL.flatMap((a) => SPECIAL.map(() => a)), SPECIAL.flatMap(() => SPECIAL)];
}

/** Park and Miller's generator. */
function uniforms(count, seed) {
  let state = seed;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
}

describe('against mpmath', () => {
  test.each(NAMES)('%s', (name) => {
    const columns = oracleColumns(name);
    const expected = columns.pop();
    expect(worstUlp(results(name, columns), expected)).toBeLessThanOrEqual(BOUNDS[name]);
  });

  test('lgamma of negative numbers, relative to the largest term of the reflection', () => {
    const [x, expected] = oracleColumns('lgammaNegative');
    const errors = results('lgamma', [x]).map((value, i) => {
      const scale = Math.max(1, Math.abs(expected[i]), engine.lgamma(-x[i]));
      return Math.abs(value - expected[i]) / scale / Number.EPSILON;
    });
    expect(Math.max(...errors)).toBeLessThanOrEqual(NEGATIVE_LGAMMA_BOUND);
  });
});

describe("against JavaScript's Math, which is itself up to 2 ULP out", () => {
  const SPREADS = {
    log: (u) => Math.exp(40 * u - 20),
    log2: (u) => 4 * u,
    log10: (u) => 100 * u,
    log1p: (u) => 3 * u - 1,
    asin: (u) => 2 * u - 1,
    acos: (u) => 2 * u - 1,
    pow: (u) => 20 * u,
  };
  const cauchy = (u) => Math.tan(Math.PI * (u - 0.5));
  const shared = NAMES.filter((name) => name in Math);
  // C99 and R differ from JavaScript in taking 1^NaN and (+-1)^Infinity as 1.
  const pow = (a, b) => (a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b);
  const expectedOf = (name, [a, b]) => a.map((x, i) => (name === 'pow' ? pow : Math[name])(x, b?.[i]));

  test.each(shared)('%s on 100,000 points', (name) => {
    const columns = [1, 2]
      .slice(0, arity(name))
      .map((seed) => uniforms(1e5, seed * 7919).map(SPREADS[name] ?? cauchy));
    expect(worstUlp(results(name, columns), expectedOf(name, columns))).toBeLessThanOrEqual(BOUNDS[name] + 2);
  });

  test.each(shared)('%s at special values', (name) => {
    const columns = specialColumns(name);
    const expected = expectedOf(name, columns);
    const wrong = results(name, columns).flatMap((value, i) => {
      const close = expected[i] === 0 ? Object.is(value, expected[i]) : ulpDistance(value, expected[i]) <= 2;
      return close ? [] : [{ at: columns.map((column) => column[i]), value, expected: expected[i] }];
    });
    expect(wrong).toEqual([]);
  });
});

describe('exact results', () => {
  const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);

  test.each([
    [
      'lgamma',
      [1, 2, 0, -0, -1, -1e300, 1e308, Infinity, -Infinity, NaN],
      [0, 0, ...Array(7).fill(Infinity), NaN],
    ],
    ['dnorm', [40, -1e200, Infinity, -Infinity, NaN], [0, 0, 0, 0, NaN]],
    ['pnorm', [0, -0, -40, 9, -1e200, 1e200, -Infinity, Infinity, NaN], [0.5, 0.5, 0, 1, 0, 1, 0, 1, NaN]],
    ['qnorm', [0, 0.5, 1, -0.1, 1.1, Infinity, NaN], [-Infinity, 0, Infinity, NaN, NaN, NaN, NaN]],
    ['logPnorm', [-Infinity, -1e200, Infinity, NaN], [-Infinity, -Infinity, 0, NaN]],
    ['qnormLog', [-Infinity, 0, -0, 0.1, Infinity, NaN], [-Infinity, Infinity, Infinity, NaN, NaN, NaN]],
    ['sinTurns', [0, 0.25, 0.5, -0.25, 1], [0, 1, 0, -1, 0]],
    ['cosTurns', [0, 0.25, 0.5, -0.25, 1], [1, 0, -1, 0, 1]],
  ])('%s at its edges', (name, x, expected) => {
    expect(results(name, [x])).toEqual(expected);
  });

  test('logarithms of powers of their base', () => {
    const twos = range(-1074, 1023);
    const powers = [Number.MIN_VALUE];
    while (powers.length < twos.length) powers.push(2 * powers.at(-1));
    expect(results('log2', [powers])).toEqual(twos);
    const tens = range(-307, 308);
    expect(results('log10', [tens.map((k) => Number(`1e${k}`))])).toEqual(tens);
  });

  test('cube roots of cubes', () => {
    const roots = range(-3000, 3000);
    expect(results('cbrt', [roots.map((n) => n * n * n)])).toEqual(roots);
  });

  test('whole powers that are doubles', () => {
    const cases = range(-100, 100)
      .flatMap((a) => range(0, 53).map((b) => [a, b, Number(BigInt(a) ** BigInt(b))]))
      .filter(([, , power]) => Number.isSafeInteger(power));
    const [a, b, expected] = [0, 1, 2].map((j) => cases.map((row) => row[j]));
    expect(results('pow', [a, b])).toEqual(expected);
  });
});

describe('a result depends on its argument alone', () => {
  /** The oracle's arguments, shuffled among special values. */
  function mixedColumns(name) {
    const ordinary = oracleColumns(name);
    const columns = specialColumns(name).map((special, j) => [
      ...ordinary[j].slice(0, 2000),
      ...special,
      ...special,
    ]);
    const keys = uniforms(columns[0].length, 12345);
    const order = keys.map((_, i) => i).sort((i, j) => keys[i] - keys[j]);
    return columns.map((column) => order.map((i) => column[i]));
  }

  test.each(NAMES.filter(blockForm))('%s', (name) => {
    const columns = mixedColumns(name);
    const expected = results(name, columns);
    for (const size of [1, 2, 3, 7, 64, BLOCK - 1])
      expect(results(name, columns, { size })).toEqual(expected);
    for (const out of inputs.slice(0, arity(name))) expect(results(name, columns, { out })).toEqual(expected);
    if (engine[name]) expect(scalarResults(name, columns)).toEqual(expected);
  });

  // One test of a whole block chooses its path, so a single odd value must change the path and no result.
  test.each(NAMES.filter(blockForm))('%s, in a block that is ordinary but for one value', (name) => {
    const ordinary = [3, 5].slice(0, arity(name)).map((seed) => uniforms(37, seed * 7919));
    const alone = results(name, ordinary, { size: 1 });
    expect(results(name, ordinary)).toEqual(alone);
    SPECIAL.forEach((special, k) => {
      ordinary.forEach((_, j) => {
        const place = (36 + 7 * k) % 37;
        const columns = ordinary.map((column, i) => (i === j ? column.with(place, special) : column));
        const row = columns.map((column) => [column[place]]);
        const [odd] = engine[name] ? scalarResults(name, row) : results(name, row);
        expect(results(name, columns, { out: inputs[0] })).toEqual(alone.with(place, odd));
      });
    });
  });

  test('powers of a base that repeats, wholly or in part', () => {
    const base = uniforms(101, 4242).map((u) => 9 * u);
    const bases = [
      base,
      base,
      base.map((x) => -x),
      base.with(100, 7),
      base.slice(0, 5),
      base.with(5, 0),
      base,
    ];
    bases.forEach((a, k) => {
      const columns = [a, a.map(() => 7 + k)];
      expect(results('pow', columns)).toEqual(scalarResults('pow', columns));
    });
    results('log2', [base]);
    expect(results('log2', [base.map((x) => -x)])).toEqual(base.map(() => NaN));
  });

  test('the unchecked logarithm has the bits of the checked one', () => {
    const x = [...oracleColumns('log')[0], ...uniforms(1e4, 99).map((u) => 2 ** (2045 * u - 1022))];
    const normal = x.filter((value) => value >= 2 ** -1022);
    expect(results('logNormalRange', [normal], { out: inputs[0] })).toEqual(scalarResults('log', [normal]));
  });
});

test('uniforms on an interval are the standard ones, scaled, however a request is split', () => {
  const counts = [515, 33, 1, 31, 600, 32, 1027];
  const [scaled, standard] = [createRng(7), createRng(7)];
  for (const count of counts) {
    const expected = standard.sample(uniform(), count).map((u) => u * 8.5 - 3);
    expect(scaled.sample(uniform({ min: -3, max: 5.5 }), count)).toEqual(expected);
  }
});
