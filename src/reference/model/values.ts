// The numbers and arrays of one run.
import { fault, type Place } from '../../model/syntax/tree.js';

/** An element that could not be computed holds its error, which is thrown only if the run uses that element. */
export type Element = number | (() => never);

/** A vector has one element in each row, and no `columns`. */
export interface Grid {
  readonly rows: Element[][];
  columns: number | undefined;
}

export type Value = number | Grid;

export const isGrid = (value: Value | undefined): value is Grid => typeof value === 'object';

export function fail(place: Place, problem: string): never {
  throw fault(place, problem);
}

export const use = (element: Element): number => (typeof element === 'number' ? element : element());

function attempt(compute: () => number): Element {
  try {
    return compute();
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

/** Rows and columns count from 0 here. */
export function gridOf(
  length: number,
  columns: number | undefined,
  compute: (row: number, column: number) => number,
): Grid {
  const rows: Element[][] = [];
  for (let i = 0; i < length; i++) {
    rows.push([]);
    for (let j = 0; j < (columns ?? 1); j++) rows[i].push(attempt(() => compute(i, j)));
  }
  return { rows, columns };
}

export const vectorOf = (numbers: readonly number[]): Grid => ({
  rows: numbers.map((x) => [x]),
  columns: undefined,
});

export const asGrid = (value: Value): Grid => (isGrid(value) ? value : vectorOf([value]));

/** Row after row. */
export const numbersIn = (value: Value): number[] => asGrid(value).rows.flat().map(use);

/** A single number stands for every element. */
export const elementAt = (value: Value, i: number, j: number): number =>
  isGrid(value) ? use(value.rows[i][j]) : value;

/** The first array among some values. The others must have its size. */
export function firstGrid(values: readonly (Value | undefined)[], place: Place): Grid | undefined {
  const [first, ...others] = values.filter(isGrid);
  for (const { rows, columns } of others)
    if (rows.length !== first.rows.length || columns !== first.columns) fail(place, 'the sizes differ.');
  return first;
}

/** `compute` for each element of some values, or once if they are all single numbers. */
export function overElements(
  values: readonly (Value | undefined)[],
  place: Place,
  compute: (row: number, column: number) => number,
): Value {
  const grid = firstGrid(values, place);
  return grid ? gridOf(grid.rows.length, grid.columns, compute) : compute(0, 0);
}

export function elementwise(values: readonly Value[], place: Place, f: (args: number[]) => number): Value {
  return overElements(values, place, (i, j) => f(values.map((value) => elementAt(value, i, j))));
}
