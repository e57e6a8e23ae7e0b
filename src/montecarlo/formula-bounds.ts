// What the text of a formula says of its values, before any is computed.
import { evaluate } from '../engine/program.js';
import { type FormulaContext, readText } from '../formula/read.js';
import { Graph } from '../formula/simplify.js';
import type { Node } from '../formula/tree.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';

export interface FormulaBounds {
  /** An interval that holds every value. */
  readonly range: Interval;
  /** Whether the formula has cases, so that it can differ in a region that no point has reached. */
  readonly isPiecewise: boolean;
}

const TESTS = ['less', 'lessOrEqual', 'equal', 'notEqual', 'and', 'or'];
const PIECEWISE = [...TESTS, 'ifelse', 'min', 'max', 'sign', 'floor', 'ceil', 'round', 'mod'];

const hull = (values: readonly number[]): Interval => [Math.min(...values), Math.max(...values)];

/** Interval arithmetic, for the operations that events and payoffs are made of. */
function rangeOf({ op, value }: Node, args: readonly Interval[]): Interval {
  if (op === 'constant') return [value, value];
  if (op === 'variable' || op === 'subtract' || op === 'negate') return REAL_LINE;
  if (args.every(([low, high]) => low === high))
    return hull([
      evaluate(
        op,
        args.map(([low]) => low),
      ),
    ]);
  const [a, b, c] = args;
  if (TESTS.includes(op)) return [0, 1];
  if (op === 'ifelse') return hull([...b, ...c]);
  if (op === 'add') return [a[0] + b[0], a[1] + b[1]];
  if (op === 'multiply') return hull(a.flatMap((x) => b.map((y) => x * y || 0)));
  if (op === 'min' || op === 'max') return [Math[op](a[0], b[0]), Math[op](a[1], b[1])];
  return REAL_LINE;
}

export function boundsOfText(text: string, context: FormulaContext): FormulaBounds {
  const tree = readText(text, context);
  const graph = new Graph();
  const result = graph.include(tree.nodes)[tree.result as number];
  const bounds: FormulaBounds[] = [];
  for (const node of graph.nodes) {
    const args = node.args.map((id) => bounds[id]);
    const isCancelled =
      node.op === 'add' && graph.split(node.args[1], 'multiply').join() === `${node.args[0]},-1`;
    const [low, high] = isCancelled
      ? [0, 0]
      : rangeOf(
          node,
          args.map(({ range }) => range),
        );
    bounds.push({
      range: low <= high ? [low, high] : REAL_LINE,
      isPiecewise: low !== high && (PIECEWISE.includes(node.op) || args.some((arg) => arg.isPiecewise)),
    });
  }
  return bounds[result];
}
