// A table as it was read, before any of it is taken for numbers.
import { isName, normalName } from '../formula/tokens.js';
import { show } from '../validation/messages.js';

export type DecimalMark = '.' | ',';

export interface Column {
  /** As the file has it. */
  readonly header: string;
  /** What a model calls it: the header, with `_` for whatever a name cannot hold. */
  readonly name: string;
  /** Text from a CSV file, and any value from JSON. A matrix goes row after row. */
  readonly cells: readonly unknown[];
  /** Only JSON has these: a single value, or a matrix with so many columns. */
  readonly shape?: 'single' | number;
}

export interface Table {
  /** What messages call it. */
  readonly source: string;
  readonly columns: readonly Column[];
  /** Of a CSV file: what parts its cells, if it has several columns, and the row of the file that each row was. */
  readonly delimiter?: string;
  readonly rowNumbers?: readonly number[];
  /** What the reader decided that the user should know. */
  readonly notes: readonly string[];
}

/** `unit price ($)` is `unit_price`, and `2020` is `_2020`. */
export function nameFor(header: string): string {
  const text = normalName(header.replace(/\p{Cf}/gu, '').trim());
  if (text !== '' && isName(text)) return text;
  const name = (text.match(/[\p{L}\p{M}\d_]+/gu) ?? []).join('_');
  return name !== '' && isName(name) ? name : `_${name}`;
}

/** An error in one cell, with its row and column. */
export function cellError(table: Table, column: Column, index: number, problem: string): RangeError {
  const { shape, header } = column;
  const element =
    typeof shape === 'number' ? `${Math.floor(index / shape) + 1}, ${(index % shape) + 1}` : index + 1;
  const place = table.rowNumbers
    ? `row ${table.rowNumbers[index]}, column ${show(header)}`
    : `${shape === 'single' ? '' : `element ${element} of `}${show(header)}`;
  return new RangeError(`${table.source}, ${place}: ${problem}`);
}
