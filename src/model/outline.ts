// What a model's text says of one of its numbers, as a formula whose variables stand for all that it cannot express.
// The outline takes every value that the number can, and has cases wherever the number may have.
import { FUNCTIONS } from '../formula/builtins.js';
import { NUMBERS } from '../formula/numbers.js';
import { inline, NodeList, type Tree } from '../formula/tree.js';
import { type Interval, REAL_LINE } from '../rng/sampler.js';
import type { Compiled } from './compiled.js';
import {
  type Assignment,
  type Draw,
  type Expression,
  Input,
  type Law,
  type Variable,
} from './syntax/tree.js';
import { allStatements } from './syntax/walk.js';

export interface Outline {
  readonly tree: Tree;
  /** Of each of its variables. */
  readonly supports: readonly Interval[];
}

/** After this many expressions, the rest of a model counts as unknown. */
const MOST_FOLLOWED = 300;
/** Functions whose value is within the range of the elements of their one argument. */
const WITHIN_RANGE = /^(min|max|mean|median)$/;

class Outliner {
  readonly list = new NodeList();
  readonly supports: Interval[] = [];
  private readonly setters = new Map<Variable, (Assignment | Draw)[]>();
  /** The numbers that are set once, and so are the same wherever they are read. */
  private readonly settled = new Map<Variable, number>();
  private readonly open = new Set<Variable>();
  private followed = 0;

  constructor(private readonly compiled: Compiled) {
    for (const statement of allStatements(compiled.parsed.statements)) {
      if (!('target' in statement)) continue;
      const { variable } = statement.target;
      if (!this.setters.has(variable)) this.setters.set(variable, []);
      this.setters.get(variable)?.push(statement);
    }
  }

  /** For an array, any one of its elements. */
  variable(variable: Variable): number {
    const { survey, parsed } = this.compiled;
    const setters = this.setters.get(variable) ?? [];
    const known = this.settled.get(variable);
    if (known !== undefined) return known;
    if (variable.isCounter || variable.given instanceof Input || this.open.has(variable))
      return this.unknown();
    this.open.add(variable);
    const ways = setters.map((own) =>
      own.kind === 'draw' ? this.draw(own.law) : this.expression(own.value),
    );
    this.open.delete(variable);
    const { given } = variable;
    if (given !== undefined)
      ways.push(typeof given === 'number' ? this.list.constant(given) : this.unknown());
    const node = ways.reduce((a, b) => this.either(a, b));
    if (ways.length === 1 && !survey.sizeOf(variable) && parsed.statements.includes(setters[0]))
      this.settled.set(variable, node);
    return node;
  }

  private expression(expression: Expression): number {
    const { list } = this;
    if (++this.followed > MOST_FOLLOWED) return this.unknown();
    const fixed = this.compiled.survey.constants.lookUp(expression);
    if (typeof fixed === 'number') return list.constant(fixed);
    if (fixed) return this.oneOf(fixed.values);
    if (expression.kind === 'name') return this.variable(expression.variable);
    if (expression.kind === 'index') return this.expression(expression.base);
    if (expression.kind === 'apply')
      return list.apply(expression.op, ...expression.args.map((arg) => this.expression(arg)));
    if (expression.kind !== 'call') return this.unknown();
    const { name, args } = expression;
    if (name === 'any' || name === 'all') return this.either(list.constant(0), list.constant(1));
    if (args.length === 1 && WITHIN_RANGE.test(name))
      return this.either(this.expression(args[0]), this.expression(args[0]));
    const builtin = FUNCTIONS.get(name);
    if (!builtin || args.length < builtin.least) return this.unknown();
    return builtin.build(
      list,
      args.map((arg) => this.expression(arg)),
    );
  }

  private draw(law: Law): number {
    if (law.kind !== 'family') return this.unknown();
    const { form } = law;
    const args = law.args.map((arg) => this.compiled.survey.constants.lookUp(arg));
    const ends = form.formulas.support.map((text, end) => {
      const tree = form.tree(text);
      const isKnown = tree.nodes.every(
        ({ op, value }) => op !== 'variable' || typeof args[value] === 'number',
      );
      const value = inline(
        NUMBERS,
        tree,
        args.map((arg) => (typeof arg === 'number' ? arg : NaN)),
      );
      return (isKnown || /^-?\d+$/.test(text)) && !Number.isNaN(value) ? value : REAL_LINE[end];
    });
    const value = this.fresh([ends[0], ends[1]]);
    return form.family.isDiscrete ? this.list.apply('floor', value) : value;
  }

  private fresh(support: Interval = REAL_LINE): number {
    return this.list.append({ op: 'variable', args: [], value: this.supports.push(support) - 1 });
  }

  private oneOf(values: Float64Array): number {
    const ends = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
    const support: Interval = ends[0] <= ends[1] ? [ends[0], ends[1]] : REAL_LINE;
    return this.either(this.fresh(support), this.fresh(support));
  }

  private either(a: number, b: number): number {
    return this.list.apply('ifelse', this.fresh(), a, b);
  }

  private unknown(): number {
    return this.either(this.fresh(), this.fresh());
  }
}

export function outlineOf(compiled: Compiled, variable: Variable): Outline {
  const outliner = new Outliner(compiled);
  const result = outliner.variable(variable);
  return { tree: { nodes: outliner.list.nodes, bindings: new Map(), result }, supports: outliner.supports };
}
