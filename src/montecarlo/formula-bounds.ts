// What the text of a formula says of its values, before any is computed.

import type { Op } from '../compiler/program.js';
import { valueAt, view } from '../engine/memory.js';
import { evaluate } from '../engine/program.js';
import { withWorkspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import { compileRanges } from '../formula/ranges.js';
import type { Graph } from '../formula/simplify.js';
import type { Node, Tree } from '../formula/tree.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';

const TESTS = ['less', 'lessOrEqual', 'equal', 'notEqual', 'and', 'or'];
const STAIRCASES = ['floor', 'ceil', 'round', 'mod'];
const PIECEWISE = [...TESTS, ...STAIRCASES, 'ifelse', 'min', 'max', 'sign'];
/** Ranges over a box have finite ends, so an end beyond this stands for infinity. */
const UNBOUNDED = 1e100;

const hull = (values: readonly number[]): Interval => [Math.min(...values), Math.max(...values)];

const isPoint = (range: Interval): boolean => range[0] === range[1];
/** In a range, 0 times infinity is 0. */
const times = (x: number, y: number): number => x * y || 0;

/** Interval arithmetic for the few operations that events and payoffs are made of, cheap enough for every run. */
function rangeOf({ op, value }: Node, args: readonly Interval[]): Interval {
  if (op === 'constant') return [value, value];
  if (op === 'variable' || op === 'subtract' || op === 'negate') return REAL_LINE;
  if (args.every(isPoint))
    return hull([
      evaluate(
        op,
        args.map(([low]) => low),
      ),
    ]);
  const { 0: a, 1: b, 2: c } = args;
  if (TESTS.includes(op)) return [0, 1];
  if (op === 'ifelse') return hull([...b, ...c]);
  if (op === 'add') return [a[0] + b[0], a[1] + b[1]];
  if (op === 'multiply')
    return hull([times(a[0], b[0]), times(a[0], b[1]), times(a[1], b[0]), times(a[1], b[1])]);
  if (op === 'min' || op === 'max') return [Math[op](a[0], b[0]), Math[op](a[1], b[1])];
  return REAL_LINE;
}

export class FormulaBounds {
  /** An interval that holds every value, whatever the variables are. */
  readonly range: Interval;
  /** Whether the formula has cases, so that it can differ in a region that no point has reached. */
  readonly isPiecewise: boolean;
  private readonly graph: Graph;
  private readonly tree: Tree;
  private narrowed: Interval | undefined;

  /** @param supports gives an interval for each variable */
  constructor(
    { tree, graph, result }: NonNullable<CompiledFormula['parsed']>,
    private readonly supports: () => readonly Interval[],
  ) {
    this.tree = tree;
    this.graph = graph;
    const ranges: Interval[] = [];
    const haveCases: boolean[] = [];
    for (const node of graph.nodes) {
      const { op, args } = node;
      const isCancelled = op === 'add' && graph.negated(args[1]) === args[0];
      const operands: Interval[] = [];
      let hasCases = PIECEWISE.includes(op);
      for (let i = 0; i < args.length; i++) {
        operands.push(ranges[args[i]]);
        hasCases ||= haveCases[args[i]];
      }
      const range: Interval = isCancelled ? [0, 0] : rangeOf(node, operands);
      ranges.push(range[0] <= range[1] ? range : REAL_LINE);
      haveCases.push(hasCases && !isPoint(range));
    }
    this.range = ranges[result];
    this.isPiecewise = haveCases[result];
  }

  /** The range over the variables' supports, which is narrower but takes a compilation. */
  get rangeOnSupports(): Interval {
    this.narrowed ??= withWorkspace((workspace): Interval => {
      const box = this.supports();
      const [lows, highs] = [0, 1].map((end) =>
        box.map((support) => {
          const block = workspace.block();
          view(block, 1)[0] = Math.max(-1e308, Math.min(support[end], 1e308));
          return block;
        }),
      );
      const outputs = workspace.columns(3);
      compileRanges(this.tree, box.length).bind(workspace, lows, highs, outputs)(1);
      const [low, high] = outputs.map((block) => valueAt(block, 0));
      return [
        Math.abs(low) < UNBOUNDED ? Math.max(low, this.range[0]) : this.range[0],
        Math.abs(high) < UNBOUNDED ? Math.min(high, this.range[1]) : this.range[1],
      ];
    });
    return this.narrowed;
  }

  /** Whether there is but one choice between two cases, as in an event or a plain payoff. */
  get hasOneChoice(): boolean {
    const { nodes } = this.graph;
    const choices = nodes.filter(({ op, args }) =>
      op === 'ifelse' ? !TESTS.includes(nodes[args[0]].op) : PIECEWISE.includes(op),
    );
    return choices.length === 1 && !STAIRCASES.includes(choices[0].op);
  }

  /** Whether each choice in the formula goes both ways among these points. A staircase always has further cases. */
  hasEveryCaseAt(points: readonly (readonly number[])[]): boolean {
    const { nodes } = this.graph;
    const valuesAt = points.map((point) => {
      const known: number[] = [];
      const at = (id: number): number => {
        const { op, args, value } = nodes[id];
        if (op === 'constant') return value;
        known[id] ??= op === 'variable' ? point[value] : evaluate(op as Op, args.map(at));
        return known[id];
      };
      return at;
    });
    return nodes.every(({ op, args: [a, b] }, id) => {
      if (!PIECEWISE.includes(op)) return true;
      if (STAIRCASES.includes(op)) return false;
      const outcomes = valuesAt.map((at) => {
        if (op === 'ifelse') return at(a) !== 0;
        return /^(min|max|less)/.test(op) ? at(a) < at(b) : at(id) > 0;
      });
      return outcomes.includes(true) && outcomes.includes(false);
    });
  }
}
