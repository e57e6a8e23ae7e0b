// Delimited text: finds the delimiter and the header. Papa Parse splits the cells.
/// <reference path="./papaparse.d.ts" />
import Papa from 'papaparse';
import { show } from '../validation/messages.js';
import { isHole, readNumeral } from './numerals.js';
import { nameFor, type Table } from './table.js';

interface Row {
  /** As a spreadsheet would number it. */
  readonly number: number;
  readonly cells: readonly string[];
}

/** The rarer in ordinary text comes first, and wins a tie. */
const DELIMITERS = ['\t', ';', ',', '|'];
/** Parts nothing, as decoded text has no such character. */
const NO_DELIMITER = '\0';
const SNIFFED_ROWS = 200;
const SNIFFED_CHARACTERS = 1 << 20;
const MOST_CELLS = 5e7;
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal):?$/i;

const isNumber = (cell: string): boolean => readNumeral(cell) !== undefined;
const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
const isWords = ({ cells }: Row): boolean => !cells.some((cell) => cell && (isNumber(cell) || isHole(cell)));

/** The rows that are not empty, and the number of the first with a stray quote. */
function split(text: string, delimiter: string, preview?: number): { rows: Row[]; badQuote?: number } {
  // Papa Parse takes a quote after a space for text. Quoted cells are matched only to be passed over.
  const gap =
    delimiter === ' ' ? /"[^"]*"|(?<=^| ) +/gm : new RegExp(`"[^"]*"|(?<=[${delimiter}]) +(?=")`, 'g');
  const tidy = delimiter === ' ' || text.includes(`${delimiter} `);
  const { data, errors } = Papa.parse(
    tidy ? text.replace(gap, (found) => (found[0] === '"' ? found : '')) : text,
    { delimiter, newline: '\n', preview },
  );
  const rows = data.map((cells, i) => ({ number: i + 1, cells: cells.map((cell) => cell.trim()) }));
  return { rows: rows.filter(({ cells }) => cells.some(Boolean)), badQuote: errors[0] && errors[0].row + 1 };
}

/** The commonest number of cells in a row, and how many rows have it. */
function usualWidth(rows: readonly Row[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { width, count };
}

/** One column of numbers such as 1,5 is not two columns, unless the header is two as well. */
function isOneColumn(head: string): boolean {
  const { rows } = split(head, NO_DELIMITER, SNIFFED_ROWS);
  const first = rows.findIndex(({ cells }) => isNumber(cells[0]));
  const numbers = rows.filter(({ cells }) => isNumber(cells[0]));
  if (first < 1 || 2 * numbers.length <= rows.length - first) return false;
  const header = split(head, ',', rows[first - 1].number).rows.at(-1);
  return header?.cells.length === 1 || !numbers.some(({ cells }) => cells[0].includes(','));
}

/** The one that gives the most rows of one width and with numbers, and leaves no stray quote. */
function delimiterOf(text: string): string {
  const head = text.slice(0, SNIFFED_CHARACTERS);
  if (isOneColumn(head)) return NO_DELIMITER;
  const [best] = DELIMITERS.map((delimiter) => {
    const { rows, badQuote } = split(head, delimiter, SNIFFED_ROWS);
    const { width, count } = usualWidth(rows.filter(({ cells }) => cells.length > 1));
    const withNumbers = rows.filter(({ cells }) => cells.length === width && cells.some(isNumber)).length;
    return { delimiter, count, score: count + withNumbers - (badQuote ? 2 : 0), rows: rows.length };
  }).sort((a, b) => b.score - a.score);
  if (best.count > 1 || 2 * best.count >= best.rows) return best.delimiter;
  // As from R's write.table.
  const { rows } = split(head, ' ', SNIFFED_ROWS);
  const { width, count } = usualWidth(rows);
  return width > 1 && count >= rows.length - 1 && !isWords(rows[rows.length - 1]) ? ' ' : NO_DELIMITER;
}

/** The header is the first row that is about as full as the data, unless the next one has the better claim. */
function headerIndex(rows: readonly Row[]): number {
  const head = rows.slice(0, SNIFFED_ROWS);
  const { width } = usualWidth(head);
  const fullest = Math.max(...head.filter(({ cells }) => cells.length <= width).map(filled));
  const hasNumbers = head.some((row) => !isWords(row));
  const isTitle = (row: Row, i: number): boolean => {
    const next = head[i + 1];
    if (!next) return false;
    if (!isWords(next)) return filled(row) === 1 && row.cells[0] !== '' && filled(next) > 2;
    if (filled(row) < filled(next) && row.cells[0] !== '') return hasNumbers || 2 * filled(row) <= fullest;
    if (!hasNumbers || filled(next) < filled(row)) return false;
    const isApart = next.number > row.number + 1;
    if (isApart || row.cells.length !== width || !isWords(row) || /^#|:$/.test(row.cells[0])) return true;
    return width === 1 && row.cells[0].includes(' ') && !/^\d|\s\d/.test(next.cells[0]);
  };
  // A preamble may hold numbers too, as in "Year, 2024", but it is narrower than the header.
  const full = head.findIndex((row) => filled(row) >= fullest);
  const from = hasNumbers && isWords(head[full]) && head[0].cells[0] !== '' ? full : 0;
  return head.findIndex((row, i) => i >= from && !isTitle(row, i));
}

/** R's write.table gives the row names no header. They are quoted, or else count the rows. */
function hasRowNames(text: string, header: Row, body: readonly Row[]): boolean {
  if (!body.every(({ cells }) => cells.length === header.cells.length + 1)) return false;
  if (!body.some(({ cells }) => cells[cells.length - 1])) return false;
  if (new Set(body.map(({ cells }) => cells[0])).size < body.length) return false;
  return (
    text.includes(`\n"${body[0].cells[0]}"`) ||
    body.every(({ cells }) => !isNumber(cells[0])) ||
    body.every(({ cells }, i) => cells[0] === String(i + 1))
  );
}

export function readCsv(whole: string, source: string): Table {
  const refuse = (row: number, problem: string): RangeError =>
    new RangeError(`${source}, row ${row}: ${problem}`);
  // Excel's own way to name the delimiter. Its line stays, empty, so that rows keep their numbers.
  const [declaration = '', declared] = /^"?sep=([\t;,|])"?(?=\n)/i.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const delimiter = declared ?? delimiterOf(text);
  const { rows, badQuote } = split(text, delimiter);
  if (badQuote)
    throw refuse(badQuote, 'a quote is not closed where its cell ends. Inside quotes, write a quote as "".');
  if (rows.length === 0) throw new RangeError(`${source} is empty.`);
  const start = headerIndex(rows);
  const [header, body] = [rows[start], rows.slice(start + 1)];
  if (header.cells.every((cell) => !cell || isNumber(cell)))
    throw refuse(header.number, 'the table starts with numbers. Add a header row that names the columns.');
  if (body.length === 0) throw refuse(header.number, 'there are no rows below the header.');
  const headers = hasRowNames(text, header, body) ? ['', ...header.cells] : header.cells;
  if (headers.length * body.length > MOST_CELLS)
    throw new RangeError(`${source} has more than ${MOST_CELLS} cells. Keep only the columns that you need.`);
  const long = body.find(
    ({ cells }) => cells.length > headers.length && cells.slice(headers.length).some(Boolean),
  );
  if (long) {
    const problem = `it has ${long.cells.length} cells, and the header in row ${header.number} has ${headers.length}. A cell with ${show(delimiter)} in it needs quotes.`;
    throw refuse(long.number, problem);
  }
  const last = body[body.length - 1];
  const total = last.cells.findIndex((cell) => TOTAL.test(cell));
  if (total >= 0 && body.filter(({ cells }) => cells[total] === last.cells[total]).length === 1)
    throw refuse(
      last.number,
      `${show(last.cells[total])} marks a row of totals, which are not data. Remove it.`,
    );
  const gap = body.findIndex((row, i) => i > 0 && row.number > body[i - 1].number + 1);
  return {
    source,
    columns: headers.flatMap((own, j) =>
      own ? [{ header: own, name: nameFor(own), cells: body.map(({ cells }) => cells[j] ?? '') }] : [],
    ),
    delimiter: delimiter === NO_DELIMITER ? undefined : delimiter,
    rowNumbers: body.map(({ number }) => number),
    // With one column, an empty row may be a missing value.
    notes:
      headers.length === 1 && gap > 0
        ? [`${source}: empty rows are left out, from row ${body[gap - 1].number + 1} on.`]
        : [],
  };
}

/** One line of CSV. A cell that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvLine(cells: readonly string[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: /^\s*[-+=@＝＋－＠]|^[\t\r]/ })}\n`;
}
