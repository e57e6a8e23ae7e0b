// A statistic in the language of models, computed for many lists of rows at a time.
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, valueAt, view } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';
import type { Workspace } from '../engine/workspace.js';
import { Compiled, type Parsed, withFormulas } from '../model/compiled.js';
import { MOST_ELEMENTS_A_RUN, USUAL_MAX_ITERATIONS } from '../model/limits.js';
import { describeSize } from '../model/meaning/arrays.js';
import { Params } from '../model/params.js';
import { strideFor } from '../model/run/frame.js';
import { type Assignment, elementsIn, Input, mistake, type Size } from '../model/syntax/tree.js';
import { allStatements } from '../model/syntax/walk.js';
import { invalid } from '../validation/arguments.js';
import { type Batch, type Cells, Passes } from './passes.js';
import { trace } from './trace.js';

const RESULT = 'statistic';

/** A name of the formula. It takes `length` rows of each list from `start` on, and looks them up in some vectors. */
export interface Argument extends Size {
  readonly name: string;
  readonly start: number;
  /** The place of its first vector. A matrix has one for each column. */
  readonly vector: number;
}

export class Formula {
  private readonly params: Params;

  constructor(
    readonly caller: string,
    private readonly text: string,
    params: unknown,
  ) {
    this.params = new Params(caller, params);
  }

  /** Which of the data's names it uses. */
  uses(names: readonly string[]): string[] {
    const { caller } = this;
    const clash = names.find((name) => this.params.names.includes(name));
    if (clash)
      throw new RangeError(`${caller}: ${clash} is a name of the data, and cannot be in params too.`);
    const { params, statements } = this.parse(names.map((name) => ({ name, length: 1 })));
    const draw = allStatements(statements).find(({ kind }) => kind === 'draw');
    if (draw) throw mistake(draw.place, 'a statistic cannot draw.');
    const used = names.filter((name) => params.used.has(name));
    if (used.length > 0) return used;
    throw invalid(
      RangeError,
      caller,
      RESULT,
      `a formula in the data (${names.slice(0, 20).join(', ')})`,
      this.text,
    );
  }

  open(workspace: Workspace, args: readonly Argument[], wanted: number): Batch {
    const count = args.reduce((sum, size) => sum + elementsIn(size), 0);
    if (count > MOST_ELEMENTS_A_RUN)
      throw invalid(
        RangeError,
        this.caller,
        'the number of values in the data',
        `at most ${MOST_ELEMENTS_A_RUN} for a formula`,
        count,
      );
    const parsed = this.parse(args);
    const traced = trace(parsed.statements);
    return traced ? new Passes(traced, workspace) : this.asModel(parsed, workspace, args, wanted);
  }

  private parse(args: readonly (Size & { readonly name: string })[]): Parsed {
    const { caller, text, params } = this;
    const inputs = Object.fromEntries(
      args.map(({ name, length, columns }) => [name, new Input({ length, columns })]),
    );
    return withFormulas(
      { statements: [], names: new Map(), params },
      [{ caller, name: RESULT, text }],
      inputs,
    );
  }

  /** Each resample is a run. */
  private asModel(parsed: Parsed, workspace: Workspace, args: readonly Argument[], wanted: number): Batch {
    const compiled = new Compiled(this.caller, parsed, [RESULT], USUAL_MAX_ITERATIONS);
    const { place, target } = parsed.statements.at(-1) as Assignment;
    const size = compiled.survey.sizeOf(target.variable);
    if (size && elementsIn(size) !== 1)
      throw mistake(place, `the statistic must be a single number; got ${describeSize(size)}.`);
    const runs = compiled.open(workspace, Math.min(wanted, BLOCK));
    return {
      width: runs.width,
      cells(name, column) {
        const { length, columns = 1 } = args.find((arg) => arg.name === name) as Argument;
        const block = runs.input(name, column);
        return block && { block, stride: columns * strideFor(runs.width), rows: length };
      },
      run(count) {
        runs.runUnchecked(count);
        return runs.column(0);
      },
    };
  }
}

/** Cells, the values that they are filled from, and the place of their first row in a list. */
interface Gather extends Cells {
  readonly values: Block;
  readonly start: number;
}

/** A formula with room for its data, and for a list of rows for each lane. */
export class OpenFormula {
  readonly width: number;
  readonly lists: Block;
  /** The rows in each list. */
  private readonly listed: number;
  private readonly batch: Batch;
  private readonly vectors: Block[];
  /** What to do after the data have changed. */
  private readonly refreshes: (() => void)[] = [];
  private readonly gathers: ((count: number) => void)[] = [];

  /** @param wanted the most lists that the caller has use for */
  constructor(
    formula: Formula,
    workspace: Workspace,
    args: readonly Argument[],
    data: readonly Float64Array[],
    wanted: number,
  ) {
    const listed = Math.max(...args.map(({ start, length }) => start + length));
    workspace.valuesAhead = wanted * listed;
    this.batch = formula.open(workspace, args, wanted);
    this.width = this.batch.width;
    this.listed = listed;
    this.lists = workspace.block((this.width * listed) / 2);
    this.vectors = data.map(({ length }) => workspace.block(length));
    const columns = args.flatMap(({ name, start, length, vector, columns = 1 }) =>
      Array.from({ length: columns }, (_, column): Gather[] => {
        const cells = this.batch.cells(name, column);
        return cells
          ? [{ ...cells, rows: Math.min(length, cells.rows), values: this.vectors[vector + column], start }]
          : [];
      }).flat(),
    );
    while (columns.length > 0) {
      const [a, b] = columns;
      if (b && a.start + b.start === 0 && a.rows === b.rows && a.stride === b.stride) {
        this.addPair(a, b, workspace.block(2 * data[0].length), data[0].length);
        columns.shift();
      } else this.gathers.push((count) => this.gather(a, count));
      columns.shift();
    }
    this.load(data);
  }

  private gather({ block, stride, values, start, rows }: Gather, count: number): void {
    kernel.gatherRows(block, stride, count, values, this.lists, this.listed, start, rows);
  }

  /** Two columns are kept side by side, so that one read finds both values of a row. */
  private addPair(a: Gather, b: Gather, pairs: Block, length: number): void {
    this.refreshes.push(() => kernel.scatterPair(pairs, a.values, b.values, length, 0, 2));
    this.gathers.push((count) => {
      if (count % 8 > 0) for (const own of [a, b]) this.gather(own, count);
      else kernel.gatherRowsOfTwo(a.block, b.block, a.stride, count, pairs, this.lists, this.listed, a.rows);
    });
  }

  /** Writes the statistic of the first `count` lists to `out`, from `start` on. */
  compute(count: number, out: Float64Array, start: number): void {
    out.set(view(this.run(count), count), start);
  }

  /** The statistic of other data, as they stand. They replace the data. */
  valueFor(data: readonly Float64Array[]): number {
    this.load(data);
    kernel.listAllLanes(this.lists, this.listed);
    return valueAt(this.run(1), 0);
  }

  private load(data: readonly Float64Array[]): void {
    for (const [k, values] of data.entries()) writeBlock(this.vectors[k], values);
    for (const refresh of this.refreshes) refresh();
  }

  private run(count: number): Block {
    for (const gather of this.gathers) gather(count);
    return this.batch.run(count);
  }
}
