// A column's cells as numbers, or as the numbers of its groups.
import { show } from '../validation/messages.js';
import { isHole, markOf, type Numeral, readNumeral } from './numerals.js';
import { type Column, cellError, type DecimalMark, type Table } from './table.js';

/** How many rows of the other columns are searched for a decimal mark. */
const ROWS_SEARCHED = 1000;
const ADVICE = 'Say which decimal mark the file has.';
const TRUTH = /^(?:(true)|false)$/i;

const textOf = (cell: unknown): string => (cell === null || cell === undefined ? '' : String(cell).trim());

function refuseHoles(table: Table, column: Column): void {
  const index = column.cells.findIndex((cell) => typeof cell === 'object' || isHole(textOf(cell)));
  if (index < 0) return;
  const cell = column.cells[index];
  const problem =
    typeof cell === 'object' && cell !== null
      ? `${show(cell)} is not a number.`
      : `${textOf(cell) ? `${show(cell)} marks a missing value` : 'the value is missing'}. Fill it in, or remove the row.`;
  throw cellError(table, column, index, problem);
}

function numeralOf(cell: unknown): Numeral | undefined {
  if (typeof cell === 'number') return { '.': cell, ',': cell, unit: '' };
  const text = textOf(cell);
  const truth = TRUTH.exec(text);
  return readNumeral(truth ? (truth[1] ? '1' : '0') : text);
}

/** Whether some number in the table can have only this decimal mark. */
function shows({ columns }: Table, mark: DecimalMark): boolean {
  const hasMark = (cell: unknown): boolean => Number.isNaN(numeralOf(cell)?.[mark === '.' ? ',' : '.']);
  return columns.some(({ cells }) => cells.slice(0, ROWS_SEARCHED).some(hasMark));
}

/** Whether the kind of file says that 1.200 and 1,200 are as in English, where the column does not. */
function presumesPoint(table: Table, column: Column, doubtful: string): boolean {
  if (table.delimiter === ';' || shows(table, ',')) return false;
  if (table.delimiter === ',') return true;
  // 850 beside 1.200 suggests thousands.
  return doubtful.includes('.') && column.cells.every((cell) => textOf(cell).includes('.'));
}

function decimalMarkOf(
  table: Table,
  column: Column,
  numerals: readonly Numeral[],
  warnings: string[],
): DecimalMark {
  const settling = numerals.find(markOf);
  if (settling) return markOf(settling) as DecimalMark;
  const index = numerals.findIndex((numeral) => numeral['.'] !== numeral[',']);
  if (index < 0) return '.';
  const { '.': withPoint, ',': withComma } = numerals[index];
  if (presumesPoint(table, column, textOf(column.cells[index]))) {
    const grouped = numerals.findIndex((numeral) => Math.abs(numeral['.']) > Math.abs(numeral[',']));
    if (grouped >= 0 && !shows(table, '.')) {
      const doubt = `${show(column.cells[grouped])} is read as ${numerals[grouped]['.']}, but its comma may be a decimal one. ${ADVICE}`;
      warnings.push(cellError(table, column, grouped, doubt).message);
    }
    return '.';
  }
  const problem = `${show(column.cells[index])} is ambiguous: ${withPoint} with a decimal point, or ${withComma} with a decimal comma, and nothing else in the column settles it. ${ADVICE}`;
  throw cellError(table, column, index, problem);
}

/** 30 beside 25% may have lost its sign, and dollars do not add to euros. */
function refuseMixedUnits(
  table: Table,
  column: Column,
  numerals: readonly Numeral[],
  mark: DecimalMark,
): void {
  const first = numerals.findIndex(({ unit }) => unit !== '');
  if (first < 0) return;
  const { unit } = numerals[first];
  const index = numerals.findIndex((own) =>
    own.unit === '' ? unit === '%' && Math.abs(own[mark]) >= 1 : own.unit !== unit,
  );
  if (index < 0) return;
  const problem = `${show(column.cells[index])} is not in the unit of ${show(column.cells[first])}. Write the whole column in one way.`;
  throw cellError(table, column, index, problem);
}

/**
 * @param decimal by default, the mark that the column shows
 * @param warnings takes any doubt about the mark
 */
export function toNumbers(
  table: Table,
  column: Column,
  decimal: DecimalMark | undefined,
  warnings: string[],
): Float64Array {
  refuseHoles(table, column);
  const numerals = column.cells.map((cell, index) => {
    const numeral = numeralOf(cell);
    if (!numeral) throw cellError(table, column, index, `${show(cell)} is not a number.`);
    return numeral;
  });
  const mark = decimal ?? decimalMarkOf(table, column, numerals, warnings);
  const values = new Float64Array(numerals.length).map((_, index) => numerals[index][mark]);
  const index = values.findIndex(Number.isNaN);
  if (index >= 0) {
    const like = decimal ? '' : `, which ${show(column.cells[numerals.findIndex(markOf)])} above has`;
    const problem = `${show(column.cells[index])} is not a number with a decimal ${mark === '.' ? 'point' : 'comma'}${like}.`;
    throw cellError(table, column, index, problem);
  }
  refuseMixedUnits(table, column, numerals, mark);
  return values;
}

/** Whether words outnumber numbers. If not, a word is more likely a slip than a group. */
export function isText({ cells }: Column): boolean {
  const filled = cells.map(textOf).filter((text) => !isHole(text));
  return 2 * filled.filter((text) => !readNumeral(text)).length > filled.length;
}

const plain = (label: string): string => label.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Alphabetical, with site 2 before site 10, and the same in every locale. */
function sortKey(label: string): string {
  return `${plain(label).replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${label}`;
}

/** Numbers a column's labels from 1, in an order that does not depend on that of the rows. */
export function toGroups(table: Table, column: Column): { values: Float64Array; labels: string[] } {
  refuseHoles(table, column);
  const cells = column.cells.map((cell) => textOf(cell).normalize('NFKC').replace(/\s+/g, ' '));
  const labels = [...new Set(cells)]
    .map((label) => [sortKey(label), label])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, label]) => label);
  const numbers = new Map(labels.map((label, i) => [label, i + 1]));
  return { values: Float64Array.from(cells, (label) => numbers.get(label) as number), labels };
}

/** The first two labels that differ only in case, accents or a closing point. They may be one group, or as Aa and aa two. */
export function lookalikesAmong(labels: readonly string[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const label of labels) {
    const key = plain(label).replace(/\.$/, '');
    const earlier = seen.get(key);
    if (earlier !== undefined) return [earlier, label];
    seen.set(key, label);
  }
  return undefined;
}
