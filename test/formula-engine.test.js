import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stagesOf } from '../src/compiler/stages.js';
import { BLOCK, heap, view } from '../src/engine/memory.js';
import { withWorkspace } from '../src/engine/workspace.js';
import { compile } from '../src/formula/compile.js';
import { readText } from '../src/formula/read.js';
import { evaluator } from '../src/reference/formula.js';
import { at, compiled, run } from './support/formula.js';
import { worstUlp } from './support/ulp.js';

const LENGTHS = [0, 1, 2, 3, 7, 8, 9, 15, 16, 17, BLOCK - 9, BLOCK - 8, BLOCK - 7, BLOCK - 1, BLOCK];
const MAGNITUDES = [0, 5e-324, 1e-200, 0.1, 0.5, 1, 1.5, 2, 2.5, 3, 1e17, 1e200, Number.MAX_VALUE, Infinity];
const SPECIAL = [NaN, ...MAGNITUDES, ...MAGNITUDES.map((x) => -x)];

const spread = (length, seed, low, high) =>
  Array.from({ length }, (_, i) => low + (high - low) * (((i + 1) * Math.sqrt(seed)) % 1));
const literal = (value) => (Object.is(value, -0) ? '(-0)' : `(${value})`);

function expected(text, columns) {
  const f = evaluator(text, Object.keys(columns));
  const data = Object.values(columns);
  return data[0].map((_, i) => f(...data.map((column) => column[i])));
}

function expectSameBits(text, columns) {
  const [actual, wanted] = [run(text, columns), expected(text, columns)];
  const i = actual.findIndex((value, j) => !Object.is(value, wanted[j]));
  if (i >= 0) expect(actual[i], `${text} at ${Object.values(columns).map((c) => c[i])}`).toBe(wanted[i]);
}

/** Special values against each other, then ordinary ones. */
const [x, y, z] = [2, 3, 5].map((seed) => [
  ...spread(400, seed, 0, SPECIAL.length).map((place) => SPECIAL[Math.floor(place)]),
  ...spread(100, seed, -4, 4),
]);

const EXACT_UNARY = ['-', '!', 'sqrt', 'abs', 'sign', 'floor', 'ceil', 'round'];
const EXACT_INFIX = ['+', '-', '*', '/', '%%', '<', '<=', '>', '>=', '==', '!=', '&&', '||'];

describe('the engine against the reference', () => {
  test.each(EXACT_UNARY)('%s(x) has the same bits', (name) => expectSameBits(`${name}(x)`, { x }));

  test.each([...EXACT_INFIX.map((op) => `A ${op} B`), 'min(A, B)', 'max(A, B)', 'A ? B : 7', 'A ? 7 : B'])(
    '%s has the same bits for blocks and constants',
    (form) => {
      const text = (a, b) => form.replace('A', a).replace('B', b);
      for (const k of SPECIAL) {
        const columns = { x: SPECIAL, y: SPECIAL.map(() => k) };
        const pairs = [
          ['x', 'y'],
          ['x', literal(k)],
          [literal(k), 'x'],
          [literal(k), '0.3'],
        ];
        for (const [a, b] of pairs) expectSameBits(text(a, b), columns);
      }
    },
  );

  test('a sum or product of two terms has the bits of its separate operations', () => {
    const shapes = ['v', '(0.3*v + 0.7)', '(1 - v)', '-(v - 1)', '(0.7*(v - 0.1)^2)', '(1 - v)^2', '(v*z)'];
    shapes.push('(0.3*((v + 0.1)^2*(v + 0.1)))', '((1 - v)^2*(1 - v))', '(-v*v)');
    for (const p of shapes.map((shape) => shape.replaceAll('v', 'x'))) {
      expectSameBits(`1.1 * ${p} + 0.3`, { x, z });
      for (const q of shapes.map((shape) => shape.replaceAll('v', 'y'))) {
        for (const op of '+-*') expectSameBits(`${p} ${op} ${q}`, { x, y, z });
      }
    }
  });

  test('a comparison is exact at the rim of a disc', () => {
    const columns = { x: [3, 3, 3, 3, 0, ...x], y: [4, 4 - 2 ** -51, 4 + 2 ** -50, NaN, 0, ...y] };
    for (const limit of [25, 25 - 2 ** -48, 25 + 2 ** -48, ...SPECIAL].map(literal)) {
      for (const op of ['<', '<=', '>']) {
        expectSameBits(`x^2 + y^2 ${op} ${limit}`, columns);
        expectSameBits(`(x - 0.5)^2 + (1 - y)^2 ${op} ${limit}`, columns);
      }
    }
  });

  test('random trees of exact operations have the same bits', () => {
    const constant = fc.constantFrom(...SPECIAL, 0.3, -0.7, 1, -1, 1, -1).map(literal);
    const { tree } = fc.letrec((tie) => {
      const part = tie('tree');
      const infix = (ops) => fc.tuple(part, fc.constantFrom(...ops), part).map((all) => `(${all.join(' ')})`);
      return {
        tree: fc.oneof(
          { maxDepth: 5, depthSize: 'large' },
          { weight: 3, arbitrary: fc.oneof(fc.constantFrom('x', 'y', 'z', 'r'), constant) },
          { weight: 6, arbitrary: infix('+-**/') },
          infix(EXACT_INFIX),
          fc.tuple(fc.constantFrom('-', ...EXACT_UNARY), part).map(([name, a]) => `(${name}(${a}))`),
          part.map((a) => `(${a})^2`),
          fc.tuple(part, part, part).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
        ),
      };
    });
    const property = fc.property(tree, tree, (a, b) =>
      expectSameBits(`r = x*y; r = ${a}; ${b}`, { x, y, z }),
    );
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  const FUNCTIONS = 'exp expm1 log log1p log2 log10 cbrt sin cos tan asin acos atan sinh cosh tanh lgamma';
  test.each([
    ...`${FUNCTIONS} dnorm pnorm qnorm`.split(' ').map((name) => `${name}(x)`),
    ...['x^y', '2.5^x', 'x^7.5', 'atan2(x, y)', 'atan2(1, x)', 'atan2(x, -2)', 'x', '3', 'x*y + 1', 'x < y'],
    ...['x^2 + y^2 <= 1', '0.4*x^2*exp(-x^2/2)', '-log(1-x)/2', '60*x^3*(1-x)^2', 'x < y ? x : 2', 'abs(x)'],
  ])('%s agrees at every lane and block edge', (text) => {
    for (const length of LENGTHS) {
      const columns = { x: spread(length, 2, 0, 1), y: spread(length, 3, 0, 1) };
      // Each side may be 4 ULP from the truth.
      expect(worstUlp(run(text, columns), expected(text, columns))).toBeLessThanOrEqual(8);
    }
  });

  test.each([-3, -2, -1, 0, 0.5, 1, 2, 3, 4, 5, 6])(
    'x^%d is within 4 ULP, and folds to the same bits',
    (n) => {
      const powers = run(`x^${n}`, { x });
      expect(worstUlp(powers, expected(`x^${n}`, { x }))).toBeLessThanOrEqual(4);
      expect(x.map((value) => at(`${literal(value)}^${n}`))).toEqual(powers);
    },
  );

  test('mod is exact next to whole multiples and for huge ratios', () => {
    const divisors = spread(BLOCK, 7, -3, 3);
    for (const ratio of [3, 1e3, 6e7, 7e7, 1e15, 1e300]) {
      const multiples = spread(BLOCK, 2, -ratio, ratio).map((q, i) => Math.round(q) * divisors[i]);
      expectSameBits('mod(x, y)', { x: multiples, y: divisors });
    }
  });
});

function executableOf(text, variables, names, scalars) {
  const tree = readText(text, { caller: 'test', name: 'f', variables }, !names);
  const wanted = names?.map((name) => tree.bindings.get(name)) ?? [tree.result];
  return compile(tree, variables.length, wanted, scalars);
}

describe('the compiler', () => {
  test.each([
    ['x^2 + y^2 <= 1', 'loop'],
    ['0.4*x^2*exp(-x^2/2)', 'loop kernels loop'],
    ['(x*y + 1) * exp(y)', 'kernels loop'],
    ['unused = sin(x); exp(1)*x*y + sqrt(2)', 'loop'],
    ['sin(x) * sin(x) + sin(x)', 'kernels loop'],
    ['x * (2 + 1.002^t) - y', 'kernels once loop'],
  ])('runs %s as: %s', (text, kinds) => {
    const { program } = executableOf(text, ['x', 'y', 't'], undefined, new Set([2]));
    expect(
      stagesOf(program)
        .map(({ kind }) => kind)
        .join(' '),
    ).toBe(kinds);
  });

  test('does once what is the same for a whole block', () => {
    const { program } = executableOf('x * (2 + 1.002^t)', ['x', 't'], undefined, new Set([1]));
    expect(program.instructions.filter(({ result }) => !program.isScalar[result])).toHaveLength(1);
  });

  test('knows a constant', () => {
    const formulas = ['a * exp(1)', 'r = x; 2', 'a > 0 ? 1 : x', '0 * x', 'x', () => 1];
    const flags = formulas.map((formula) => compiled(formula, ['x'], { a: 2 }).isConstant);
    expect(flags).toEqual([true, true, true, false, false, false]);
  });

  test('gives several results of one text', () => {
    const names = ['s', 't', 'same', 'old', 'one'];
    const text = 'old = s; s = s * abs(z); t = sqrt(t + s) + floor(z); same = s; one = 1';
    const values = withWorkspace((workspace) => {
      const [inputs, outputs] = [workspace.columns(3), workspace.columns(names.length)];
      for (const [i, value] of [2, 10, -3].entries()) view(inputs[i], 1).fill(value);
      executableOf(text, ['s', 't', 'z'], names).bind(workspace, inputs, outputs)(1);
      return outputs.map((block) => view(block, 1)[0]);
    });
    expect(values).toEqual([6, 1, 6, 2, 1]);
  });

  test('takes a sum of 100,000 characters', () => {
    expect(at(`${'x+'.repeat(49_999)}x `, { x: 3 })).toBe(150_000);
  });

  test('takes thousands of live bindings', () => {
    const names = Array.from({ length: 3000 }, (_, i) => `a${i}`);
    const bindings = names.map((name, i) => `${name}=abs(x-${i})`).join(';');
    const text = `${bindings};max(${names})+(${names.join('+')})`;
    expect(at(text, { x: 0 })).toBe(2999 + (2999 * 3000) / 2);
  });
});

describe('a plain function', () => {
  test.each([0, 1, 2, 3, 4, 7])('gets exactly its %d variables in order', (dimension) => {
    const digits = [1, 2, 3, 4, 5, 6, 7].slice(0, dimension);
    const point = Object.fromEntries(digits.map((digit) => [`any key ${digit}`, digit]));
    expect(at((...values) => Number(values.join('')), point)).toBe(Number(digits.join('')));
  });

  test('may return booleans and NaN', () => {
    expect(run((v) => (v < 3 ? v === 1 : NaN), { x: [1, 2, 3] })).toEqual([1, 0, NaN]);
  });

  test.each([
    [undefined, 'undefined'],
    [null, 'null'],
    ['1', '"1"'],
    [1n, '1n'],
    [Promise.resolve(1), 'a promise'],
  ])('may not return %s', (result, shown) => {
    const message = `test: f must return a number or a boolean; got ${shown} at x = 2, y = 4.`;
    expect(() => run((v) => (v === 2 ? result : 0), { x: [1, 2], y: [3, 4] })).toThrow(
      new TypeError(message),
    );
  });

  test('may call the engine and grow its memory', () => {
    const before = heap.f64;
    const f = (v) => {
      if (v === 2) withWorkspace((workspace) => workspace.block(2 * before.length));
      return at('10 * x', { x: v });
    };
    expect(run(f, { x: [1, 2, 3] })).toEqual([10, 20, 30]);
    expect(before.length).toBe(0);
  });
});
