import { createRng } from 'variates';
import { expect, it } from 'vitest';
import { BLOCK, view } from '../src/engine/memory.js';
import { withWorkspace } from '../src/engine/workspace.js';
import { compileFormula } from '../src/formula/index.js';
import { canJump, findJumps, treeOf } from '../src/formula/jumps.js';
import { compileRanges } from '../src/formula/ranges.js';

const context = { caller: 'test', name: 'f', variables: ['x'], params: { c: 4000, w: 1e-6 } };
const tree = (text) => treeOf(text, context);

it('tells whether a formula can jump', () => {
  const smooth = ['dnorm(x, 1, 2)', 'abs(x)', 'floor(c) * x', 'c > 1 ? x : 0', 'k = x < 1; x'];
  expect(smooth.filter((text) => canJump(tree(text)))).toEqual([]);
  expect(['x < 1', 'exp(floor(x))', 'x %% 2', 'sign(x)'].every((text) => canJump(tree(text)))).toBe(true);
});

it.each([
  ['abs(x - c) < w', [4000 - 1e-6, 4000, 4000 + 1e-6]],
  ['(x - 2*c)^2 < w', [7999.999, 8000.001]],
  ['mod(x, c) < w', [1e-6, 4000, 4000 + 1e-6, 8000, 8000 + 1e-6]],
  ['x < 2.5 ? floor(x) : 7', [1, 2, 2.5]],
  ['(x < 1.5) * ceil(x + 0.25)', [0.75, 1.5]],
  ['max(0, 1 - abs(x - 7) / w)', [7 - 1e-6, 7, 7 + 1e-6]],
  ['cos(x / 1000) < -0.5', [2, 4, 8].map((k) => (1000 * k * Math.PI) / 3)],
])('finds the jumps of %s', (text, places) => {
  const { list, isComplete } = findJumps(tree(text), 0, 1e4);
  expect(isComplete).toBe(true);
  expect(list.map(([x]) => x)).toEqual(places.map((x) => expect.closeTo(x, 10)));
});

it('gives a sample of too many jumps', () => {
  const { list, isComplete } = findJumps(tree('floor(x)'), 0, 1e9);
  expect([isComplete, list.length > 100]).toEqual([false, true]);
  expect(list.every(([, after]) => Number.isInteger(after))).toBe(true);
});

const unary =
  `sqrt abs sign floor ceil round exp expm1 log log1p log2 log10 cbrt sin cos tan asin acos atan sinh cosh
  tanh lgamma dnorm pnorm qnorm`.split(/\s+/);
const operators = '+ - * / ^ %% < <= == != && ||'.split(' ');
it.each([
  ...unary.map((f) => `${f}(x)`),
  ...operators.map((op) => `x ${op} (1 - x/3)`),
  ...['2', '3', '-1', '-2', '0.5', '-1.5'].flatMap((k) =>
    ['^', '*', '/', '%%'].map((op) => `x ${op} (${k})`),
  ),
  ...['min', 'max', 'atan2'].map((f) => `${f}(x, 1 - 2*x)`),
  'x * x',
  'floor(x) ? x : -x',
])('keeps %s within its range', (text) => {
  withWorkspace((workspace) => {
    const blocks = workspace.columns(7);
    const ranges = compileRanges(tree(text), 1).bind(workspace, [blocks[0]], [blocks[1]], blocks.slice(4));
    const values = compileFormula(text, context).bind(workspace, [blocks[2]], blocks[3]);
    const rng = createRng(1);
    const points = Array.from({ length: BLOCK }, () => {
      const [from, width] = [8 * rng.random() - 4, 8 * rng.random() ** 3];
      return [from, from + width, from + width * rng.random()];
    });
    for (const j of [0, 1, 2]) view(blocks[j], BLOCK).set(points.map((point) => point[j]));
    ranges(BLOCK);
    values(BLOCK);
    const [ys, lows, highs] = blocks.slice(3).map((block) => view(block, BLOCK));
    expect(points.filter((_, i) => !Number.isNaN(ys[i]) && !(lows[i] <= ys[i] && ys[i] <= highs[i]))).toEqual(
      [],
    );
  });
});
