// The data that a formula is given, as named columns of numbers.
import { isName, normalName } from '../formula/tokens.js';
import { readTable } from '../model/params.js';
import type { Size } from '../model/syntax/tree.js';
import { invalid, isRecord } from '../validation/arguments.js';
import { epsilonOf } from './ties.js';

/** Numbers or rows of numbers, which a formula calls `x`; or a table, as named columns or as records. */
export type FormulaData = ArrayLike<number> | object;

/** A vector, or a matrix as a vector for each of its columns. */
export interface Column extends Size {
  readonly name: string;
  readonly vectors: readonly Float64Array[];
  /** The relative spacing of the numbers that it was stored as. */
  readonly epsilon: number;
}

const isArray = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** @param label what an error calls it */
export function readColumn(caller: string, name: string, label: string, array: unknown): Column {
  if (!isArray(array)) throw invalid(TypeError, caller, label, 'an array or a typed array', array);
  const { values, length, columns } = readTable(caller, label, array);
  const vectorAt = (j: number): Float64Array =>
    new Float64Array(length).map((_, i) => values[i * (columns as number) + j]);
  const vectors = columns === undefined ? [values] : Array.from({ length: columns }, (_, j) => vectorAt(j));
  return { name, length, columns, vectors, epsilon: epsilonOf(array, array[0]) };
}

/** A reader for each name. Only those that the formula uses are called, so the others may hold anything. */
export function columnReaders(caller: string, data: unknown): Map<string, () => Column> {
  const named = (table: object, read: (key: string) => [label: string, array: unknown]) =>
    new Map(
      Object.keys(table)
        .filter(isName)
        .map((key) => [normalName(key), () => readColumn(caller, normalName(key), ...read(key))]),
    );
  if (isArray(data)) {
    const first = data[0];
    if (isArray(first) || !isRecord(first)) return named({ x: data }, () => ['data', data]);
    return named(first, (key) => [
      `the column ${key} of data`,
      Array.from(data, (record) => (isRecord(record) ? record[key] : record)),
    ]);
  }
  if (isRecord(data) && Object.keys(data).length > 0) return named(data, (key) => [`data.${key}`, data[key]]);
  throw invalid(TypeError, caller, 'data', 'an array, a typed array or an object of columns', data);
}
