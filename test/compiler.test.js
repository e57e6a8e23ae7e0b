import fc from 'fast-check';
import { expectation, normal, simulate, uniform } from 'variates';
import { afterEach, expect, test, vi } from 'vitest';
import { compile } from '../src/formula/compile.js';
import { readText } from '../src/formula/read.js';
import { runBothWays } from './support/formula.js';

const MAGNITUDES = [0, 5e-324, 1e-200, 0.5, 1, 2, 2.5, 3, 1e17, 1e200, Number.MAX_VALUE, Infinity];
const SPECIAL = [NaN, ...MAGNITUDES, ...MAGNITUDES.map((x) => -x)];
const UNARY =
  `- ! sqrt abs sign floor ceil round exp expm1 log log1p log2 log10 cbrt sin cos tan asin acos atan
  sinh cosh tanh lgamma dnorm pnorm qnorm`.split(/\s+/);
const INFIX = '+ - * / ^ %% < <= > >= == != && ||'.split(' ');

const number = fc.oneof(
  fc.constantFrom(...SPECIAL),
  fc.integer({ min: -4000, max: 4000 }).map((k) => k / 999),
);
const { expression } = fc.letrec((tie) => {
  const part = tie('expression');
  const infix = (ops) => fc.tuple(part, fc.constantFrom(...ops), part).map((all) => `(${all.join(' ')})`);
  const constant = number.map((value) => (Object.is(value, -0) ? '(-0)' : `(${value})`));
  return {
    expression: fc.oneof(
      { maxDepth: 6, depthSize: 'xlarge' },
      {
        weight: 4,
        arbitrary: fc.oneof(fc.constantFrom(...'abcxyt'), fc.constantFrom(...'abcxyt'), constant),
      },
      { weight: 4, arbitrary: infix('+-*') },
      { weight: 3, arbitrary: infix(INFIX) },
      { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...UNARY), part).map(([f, a]) => `(${f}(${a}))`) },
      fc.tuple(fc.constantFrom('min', 'max', 'atan2'), part, part).map(([f, a, b]) => `${f}(${a}, ${b})`),
      fc.tuple(part, part, part).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  };
});

test('random formulas have the same bits compiled and interpreted, and with t as a scalar or a block', () => {
  const rows = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 70, size: 'max' });
  const texts = fc.tuple(expression, expression, expression);
  const property = fc.property(texts, rows, number, ([a, b, c], points, t) => {
    const text = `a = x; b = y; c = t; a = ${a}; b = ${b}; c = ${c}`;
    const tree = readText(text, { caller: 'test', name: 'f', variables: ['x', 'y', 't'] }, false);
    const data = [points.map(([x]) => x), points.map(([, y]) => y), points.map(() => t)];
    const [asBlock, asScalar] = [new Set(), new Set([2])].map((scalars) =>
      runBothWays(compile(tree, 3, [...tree.bindings.values()], scalars), data),
    );
    expect(asScalar).toEqual(asBlock);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

afterEach(() => vi.restoreAllMocks());

/** Counts the modules compiled from here on. */
function watchCompiling() {
  expectation('x', { x: uniform() }, { n: 2 });
  const { Module } = WebAssembly;
  return vi.spyOn(WebAssembly, 'Module').mockImplementation(
    class {
      constructor(bytes) {
        // biome-ignore lint/correctness/noConstructorReturn: it stands in for the real constructor
        return new Module(bytes);
      }
    },
  );
}

test('a small job is interpreted, and new params reuse the code of a large one', () => {
  const compiling = watchCompiling();
  const mean = (k, n) =>
    expectation('k * floor(x * 7) - ceil(x * 11)', { x: uniform() }, { n, seed: 1, params: { k } }).value;
  mean(0.5, 1000);
  expect(compiling).toHaveBeenCalledTimes(0);
  for (const k of [0.5, 0.6, 1e3]) expect(mean(k, 1e7) / (3 * k - 6)).toBeCloseTo(1, 2);
  expect(compiling).toHaveBeenCalledTimes(1);
});

test('the cache forgets code that has gone unused for long', () => {
  const compiling = watchCompiling();
  const compileNested = (depth) => {
    const text = [...depth.toString(2)].map((bit) => `x = ${+bit ? 'sign' : 'floor'}(x) + x;`).join('');
    const tree = readText(`${text} x`, { caller: 'test', name: 'f', variables: ['x'] });
    const before = compiling.mock.calls.length;
    compile(tree, 1, [tree.result]).compile();
    return compiling.mock.calls.length - before;
  };
  expect([1, 1].map(compileNested)).toEqual([1, 0]);
  for (let depth = 2; depth < 300; depth++) compileNested(depth);
  expect([299, 1].map(compileNested)).toEqual([0, 1]);
});

test('a state that no noise reaches is shared by the paths, and one that noise reaches late is not', () => {
  const model = {
    init: { clock: 1, a: 0, b: 0, c: 0 },
    noise: { z: normal() },
    steps: 9,
    value: ['clock', 'c^2'],
  };
  const run = (step) =>
    simulate({ ...model, step }, { n: 3000, seed: 1 }).estimates.map(({ value }) => value);
  const byFunction = run((clock, a, b, _, z, t) => [clock * 1.5 + t, a + z * clock, a, b]);
  expect(run('c = b; b = a; a = a + z * clock; clock = clock * 1.5 + t')).toEqual(byFunction);
});
