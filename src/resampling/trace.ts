// Most statistics are arithmetic on sums, extremes and medians of terms that each depend on one row. This machine finds
// that form in a formula, so that it can run as a few passes over whole blocks of rows.
import { Graph } from '../formula/simplify.js';
import type { Operation } from '../formula/tree.js';
import { shapeOf } from '../model/meaning/arrays.js';
import { Evaluator } from '../model/meaning/evaluator.js';
import { Fixed } from '../model/meaning/fixed.js';
import {
  type Check,
  Elements,
  type Machine,
  passes,
  type Temporary,
  type Value,
} from '../model/meaning/machine.js';
import {
  Input,
  type Name,
  type Size,
  type Statement,
  type Table,
  type Variable,
} from '../model/syntax/tree.js';

/** In the order of `foldRows` in assembly/resampling.ts. */
export const FOLDS: readonly string[] = ['add', 'multiply', 'min', 'max'];

/** What a variable of the graph stands for. All but a total have a value for each row. */
export type Leaf =
  | { readonly kind: 'row' }
  | { readonly kind: 'data'; readonly name: string; readonly column: number; readonly shift: number }
  | { readonly kind: 'running' }
  | { readonly kind: 'table'; readonly table: Table; readonly column: number }
  | { readonly kind: 'total' };

/** A leaf, `total`, that is made from the values of `term` in every row. */
export interface Reduction {
  /** One of FOLDS, or 'median'. */
  readonly op: string;
  readonly initial: number;
  readonly term: number;
  readonly total: number;
  /** The leaf for the total up to each row, if that is kept. */
  readonly running?: number;
}

export interface Pass {
  readonly rows: number;
  readonly reductions: readonly Reduction[];
}

export interface Trace {
  readonly graph: Graph;
  readonly leaves: ReadonlyMap<number, Leaf>;
  readonly passes: readonly Pass[];
  readonly result: number;
}

class OtherForm extends Error {}

function giveUp(): never {
  throw new OtherForm();
}

class Tracer implements Machine<number> {
  readonly graph = new Graph();
  readonly leaves = new Map<number, Leaf>();
  readonly passes: Pass[] = [];
  readonly values = new Map<Variable, Value<number>>();
  private readonly named = new Map<string, number>();
  private readonly tables = new Map<Table, number>();
  private readonly row = this.leaf('row', { kind: 'row' });
  private isInPass = false;
  /** The leaf that keeps the values of a step of the current fold. */
  private readonly kept = new Map<number, number>();

  readonly call = giveUp;
  readonly extent = giveUp;
  readonly declare = giveUp;
  readonly write = giveUp;

  constant(value: number): number {
    return this.graph.constant(value);
  }

  apply(op: Operation, ...args: number[]): number {
    return this.graph.apply(op, ...args);
  }

  known(value: number): number | undefined {
    return this.graph.known(value);
  }

  guarded<Result>(_: number, body: () => Result): Result {
    return body();
  }

  require(check: Check<number>): void {
    if (!passes(check, this.known(check.value) ?? giveUp())) giveUp();
  }

  rankOf(variable: Variable): number {
    const value =
      variable.given instanceof Input ? variable.given.size : (variable.given ?? this.values.get(variable));
    return typeof value !== 'object' ? 0 : value.columns === undefined ? 1 : 2;
  }

  read({ variable }: Name): Value<number> {
    const { name, given } = variable;
    if (given === undefined) return this.values.get(variable) ?? giveUp();
    if (typeof given === 'number') return this.constant(given);
    if (!(given instanceof Input)) return this.table(given);
    return this.array(given.size as Size, (i, column) => {
      const shifted = (shift: number): number =>
        this.leaf(`data ${name} ${column} ${shift}`, { kind: 'data', name, column, shift });
      const { op, args } = this.graph.nodes[i];
      if (i === this.row) return shifted(0);
      const shift = op === 'add' && args[0] === this.row ? this.known(args[1]) : undefined;
      if (shift !== undefined) return shift >= 0 ? shifted(shift) : giveUp();
      // A single element is a sum of one row.
      return this.reduce(1, [{ op: 'add', initial: -0, term: shifted((this.known(i) ?? giveUp()) - 1) }])[0];
    });
  }

  /** Only for the running totals of a fold. */
  temporary(): Temporary<number> {
    const running = this.leaf(`running ${this.named.size}`, { kind: 'running' });
    return {
      set: (i, _, step) => this.kept.set(i === this.row ? step : giveUp(), running),
      at: (i) => (i === this.row ? running : giveUp()),
    };
  }

  table(table: Table): Elements<number> {
    if (!this.tables.has(table)) this.tables.set(table, this.tables.size);
    return this.array(table, (i, column) =>
      i === this.row
        ? this.leaf(`table ${this.tables.get(table)} ${column}`, { kind: 'table', table, column })
        : this.constant(table.values[((this.known(i) ?? giveUp()) - 1) * (table.columns ?? 1) + column]),
    );
  }

  fold(
    count: number,
    initial: readonly number[],
    body: (i: number, values: readonly number[]) => readonly number[],
  ): readonly number[] {
    const rows = this.known(count) ?? giveUp();
    if (this.isInPass) {
      // A short fold within a row, as in X %*% b, is part of the row's term.
      let values = initial;
      for (let i = 1; i <= (rows <= 64 ? rows : giveUp()); i++) values = body(this.constant(i), values);
      return values;
    }
    const totals = initial.map((_, k) => this.leaf(`so far ${k}`, { kind: 'total' }));
    const steps = this.inPass(() => body(this.row, totals)).map((id, k) => {
      const { op, args } = this.graph.nodes[id];
      const side = FOLDS.includes(op) && args.includes(totals[k]) ? args.indexOf(totals[k]) : giveUp();
      const term = this.uses(args[1 - side], totals) ? giveUp() : args[1 - side];
      const running = this.kept.get(id);
      this.kept.delete(id);
      return { op, term, running, initial: this.known(initial[k]) ?? giveUp() };
    });
    if (this.kept.size > 0) giveUp();
    return this.reduce(rows, steps);
  }

  median(values: Elements<number>): number {
    const term = this.inPass(() => values.at(this.row, this.row));
    return this.reduce(this.known(values.length) ?? giveUp(), [{ op: 'median', term, initial: 0 }])[0];
  }

  private array(size: Size, at: (i: number, column: number) => number): Elements<number> {
    const columnOf = (j: number): number =>
      size.columns === undefined ? 0 : (this.known(j) ?? giveUp()) - 1;
    return new Elements(shapeOf(this, size), (i, j) => at(i, columnOf(j)), true);
  }

  private leaf(key: string, leaf: Leaf): number {
    if (!this.named.has(key)) {
      const id = this.graph.append({ op: 'variable', args: [], value: this.named.size });
      this.named.set(key, id);
      this.leaves.set(id, leaf);
    }
    return this.named.get(key) as number;
  }

  private uses(id: number, leaves: readonly number[]): boolean {
    const reached = new Set([id]);
    for (const own of reached) for (const arg of this.graph.nodes[own].args) reached.add(arg);
    return leaves.some((leaf) => reached.has(leaf));
  }

  private inPass<Result>(body: () => Result): Result {
    if (this.isInPass) giveUp();
    this.isInPass = true;
    const result = body();
    this.isInPass = false;
    return result;
  }

  /** Each is computed once, however often the formula asks for it. */
  private reduce(rows: number, steps: readonly Omit<Reduction, 'total'>[]): number[] {
    const reductions: Reduction[] = [];
    const totals = steps.map((step) => {
      const key = `${step.op} ${step.initial} ${step.term} ${step.running} ${rows}`;
      if (!this.named.has(key)) reductions.push({ ...step, total: this.leaf(key, { kind: 'total' }) });
      return this.named.get(key) as number;
    });
    if (reductions.length > 0) this.passes.push({ rows, reductions });
    return totals;
  }
}

/** Undefined for a formula of another form: one with a loop, a branch or a check to make, say. */
export function trace(statements: readonly Statement[]): Trace | undefined {
  const tracer = new Tracer();
  const fixed = new Fixed(statements);
  const evaluator = new Evaluator(tracer, {
    isFixed: (expression) => fixed.hasExpression(expression),
    lookUp: () => undefined,
  });
  try {
    let result: Value<number> | undefined;
    for (const statement of statements) {
      if (statement.kind !== 'assign' || statement.target.indices) return undefined;
      result = evaluator.value(statement.value);
      tracer.values.set(statement.target.variable, result);
    }
    const { graph, leaves, passes } = tracer;
    return typeof result === 'number' ? { graph, leaves, passes, result } : undefined;
  } catch (error) {
    if (error instanceof OtherForm) return undefined;
    throw error;
  }
}
