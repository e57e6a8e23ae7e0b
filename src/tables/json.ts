// Data in JSON: an object of named values, or a list of records.
import { show } from '../validation/messages.js';
import { type Column, nameFor, type Table } from './table.js';

const MOST_CELLS = 5e7;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Comments, closing commas and Python's NaN and Infinity, put as JSON has them. Lines stay as they are. */
function relaxed(text: string): string {
  return text.replace(
    /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(?<=[^\s[{,]\s{0,99}),(?=\s*[\]}])|\bNaN\b|\bInfinity\b|\u00a0/g,
    (found) => {
      if (found[0] === '"') return found;
      return found === 'NaN' ? '"NaN"' : found === 'Infinity' ? '1e999' : found.replace(/./g, ' ');
    },
  );
}

function parse(text: string, source: string): unknown {
  // The last reading is of a record on each line.
  const readings = [
    () => text,
    () => relaxed(text),
    () => `[${relaxed(text).replace(/\}[ \t]*\n\s*\{/g, '},{')}]`,
  ];
  const errors: Error[] = [];
  for (const reading of readings) {
    try {
      return JSON.parse(reading());
    } catch (error) {
      errors.push(error as Error);
    }
  }
  const { message } = errors[1];
  const position = /position (\d+)/.exec(message)?.[1];
  const line = position ? `, line ${relaxed(text).slice(0, Number(position)).split('\n').length}` : '';
  const advice = /[“”']/.test(text) ? ' JSON takes only straight double quotes.' : '';
  throw new SyntaxError(`${source}${line}: this is not valid JSON: ${message}.${advice}`);
}

function columnOf(header: string, value: unknown): Column {
  const named = { header, name: nameFor(header) };
  // pandas writes a column as an object, by row number.
  if (isObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key)))
    return { ...named, cells: Object.values(value) };
  if (!Array.isArray(value)) return { ...named, cells: [value], shape: 'single' };
  const width = Array.isArray(value[0]) ? value[0].length : 0;
  const isMatrix = width > 0 && value.every((row) => Array.isArray(row) && row.length === width);
  return isMatrix ? { ...named, cells: value.flat(), shape: width } : { ...named, cells: value };
}

export function readJson(text: string, source: string): Table {
  const data = parse(text, source);
  if (isObject(data))
    return { source, columns: Object.entries(data).map(([key, value]) => columnOf(key, value)), notes: [] };
  if (!Array.isArray(data) || data.length === 0 || !data.every(isObject)) {
    const forms = 'an object such as {"x": [1, 2]}, or a list of records such as [{"x": 1}, {"x": 2}]';
    throw new RangeError(`${source} must hold ${forms}; got ${show(data)}.`);
  }
  const keys = [...new Set(data.flatMap(Object.keys))];
  if (keys.length * data.length > MOST_CELLS)
    throw new RangeError(`${source} has more than ${MOST_CELLS} cells. Keep only the columns that you need.`);
  const cellsOf = (key: string): unknown[] => data.map((row) => (Object.hasOwn(row, key) ? row[key] : null));
  return { source, columns: keys.map((key) => columnOf(key, cellsOf(key))), notes: [] };
}
