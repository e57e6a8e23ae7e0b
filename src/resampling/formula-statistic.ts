// A statistic that is a formula. It gets the resamples that a function would, from the same random words.
import * as kernel from '../engine/kernels.js';
import { writeIndices } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { describeSize } from '../model/meaning/arrays.js';
import { invalid } from '../validation/arguments.js';
import { type Column, columnReaders, readColumn } from './columns.js';
import { type Argument, Formula, OpenFormula } from './formula.js';
import { checkLength, checkObserved, type Open, type Resampler, type RowResampler } from './replicates.js';

const epsilonIn = (columns: readonly Column[]): number => Math.max(...columns.map(({ epsilon }) => epsilon));

function argumentsOf(columns: readonly Column[], length: number): Argument[] {
  let next = 0;
  return columns.map(({ name, columns, vectors }) => {
    next += vectors.length;
    return { name, columns, length, start: 0, vector: next - vectors.length };
  });
}

function jackknife(
  formula: Formula,
  columns: readonly Column[],
  labels: Uint32Array,
  groups: number,
): Float64Array {
  const values = new Float64Array(groups);
  const rows = labels.length;
  const data = columns.flatMap(({ vectors }) => vectors);
  const leaveOut = (from: number, to: number, size: number): void =>
    withWorkspace((workspace) => {
      const open = new OpenFormula(formula, workspace, argumentsOf(columns, rows - size), data, to - from);
      const list = workspace.block(rows);
      writeIndices(list, labels);
      for (let group = from; group < to; group += open.width) {
        const count = Math.min(open.width, to - group);
        kernel.listRowsOutside(open.lists, count, list, rows, group);
        open.compute(count, values, group);
      }
    });
  try {
    const [larger, size] = [rows % groups, Math.floor(rows / groups)];
    if (larger > 0) leaveOut(0, larger, size + 1);
    leaveOut(larger, groups, size);
  } catch (error) {
    // The formula needs all the rows: it names the last, say, or pairs them with an array in params.
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    values.fill(Number.NaN);
  }
  return values;
}

export function formulaOfRows(
  caller: string,
  given: unknown,
  text: string,
  workspace: Workspace,
): Open<RowResampler> {
  const readers = columnReaders(caller, given);
  return (rng, wanted, params) => {
    const formula = new Formula(caller, text, params);
    const columns = formula.uses([...readers.keys()]).map((name) => (readers.get(name) as () => Column)());
    const [{ length: rows, name: first }] = columns;
    for (const { name, length } of columns)
      if (length !== rows)
        throw invalid(
          RangeError,
          caller,
          `the length of data.${name}`,
          `${rows}, as that of data.${first}`,
          length,
        );
    checkLength(caller, 'data', rows, 2);
    const samples = columns.flatMap(({ vectors }) => vectors);
    const open = new OpenFormula(formula, workspace, argumentsOf(columns, rows), samples, wanted);
    const statistic = (...data: Float64Array[]): number => open.valueFor(data);
    const value = checkObserved(caller, statistic(...samples));
    return {
      rows,
      observation: { statistic, samples, isTable: true, value, epsilon: epsilonIn(columns) },
      next(out, start) {
        const count = Math.min(open.width, out.length - start);
        kernel.drawRows(rng.source.handle(), open.lists, count * rows, rows);
        open.compute(count, out, start);
        return count;
      },
      jackknife: (labels, groups) => jackknife(formula, columns, labels, groups),
    };
  };
}

export function formulaOfTwo(
  caller: string,
  first: unknown,
  second: unknown,
  text: string,
  workspace: Workspace,
): Open<Resampler> {
  const [x, y] = [readColumn(caller, 'x', 'x', first), readColumn(caller, 'y', 'y', second)];
  for (const { name, length, columns } of [x, y]) {
    checkLength(caller, name, length, 1);
    if (columns !== undefined)
      throw new TypeError(
        `${caller}: for a formula, ${name} must be an array of numbers; got ${describeSize({ length, columns })}.`,
      );
  }
  const rows = x.length + y.length;
  return (rng, wanted, params) => {
    const formula = new Formula(caller, text, params);
    formula.uses(['x', 'y']);
    const pool = new Float64Array(rows);
    const args = [
      { name: 'x', length: x.length, start: 0, vector: 0 },
      { name: 'y', length: y.length, start: x.length, vector: 0 },
    ];
    const open = new OpenFormula(formula, workspace, args, [pool], wanted);
    const statistic = (a: Float64Array, b: Float64Array): number => {
      pool.set(a);
      pool.set(b, a.length);
      return open.valueFor([pool]);
    };
    const samples = [x.vectors[0], y.vectors[0]] as const;
    const value = checkObserved(caller, statistic(...samples));
    const deck = workspace.block(rows);
    kernel.listAllLanes(deck, rows);
    return {
      observation: { statistic, samples, value, epsilon: epsilonIn([x, y]) },
      next(out, start) {
        const count = Math.min(open.width, out.length - start);
        kernel.dealRows(rng.source.handle(), open.lists, count, deck, rows);
        open.compute(count, out, start);
        return count;
      },
    };
  };
}
