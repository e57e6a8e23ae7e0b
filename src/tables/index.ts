// Tables for models, in Node and in browsers. The main entry point does not load this folder.
import { normalName } from '../formula/tokens.js';
import { show, suggestion } from '../validation/messages.js';
import { isText, lookalikesAmong, toGroups, toNumbers } from './convert.js';
import { readCsv } from './csv.js';
import { decodeText } from './decode.js';
import { readJson } from './json.js';
import { mentionsIn } from './mentions.js';
import type { Column, DecimalMark, Table } from './table.js';

export { csvLine } from './csv.js';
export { decodeText } from './decode.js';
export { type Column, type DecimalMark, nameFor, type Table } from './table.js';

export type Values = number | Float64Array | Float64Array[];

export interface DataOptions {
  /** The names of the columns that a fit observes. */
  readonly observed?: readonly string[];
  /** Further names for columns: for each, a header. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Names whose values come from elsewhere. */
  readonly except?: readonly string[];
  /** The decimal mark, for numbers such as 1,200 that their column does not settle. */
  readonly decimal?: DecimalMark;
}

export interface ModelData {
  /** For `model`: the columns that the text reads, and the observed ones. */
  readonly params: Record<string, Values>;
  /** For `posterior`. */
  readonly observed: Record<string, Values>;
  /** For each text column that is an index, its labels. The first is number 1. */
  readonly groups: Record<string, string[]>;
  /** Reasons to look at the data again. */
  readonly warnings: string[];
}

const MOST_LISTED = 20;

/**
 * Reads CSV or JSON, and converts nothing yet.
 * @param source what messages call the input
 */
export function readTable(input: Uint8Array | string, source = 'the table'): Table {
  const text = decodeText(input, source);
  const isJson = /^\s*(?:\{|\[\s*(?:[[{"\]\d-]|$)|\/[/*])/.test(text);
  return isJson ? readJson(text, source) : readCsv(text, source);
}

/** A sentence that gives the columns' names, with the header of each that differs from it. */
export function describeColumns(tables: readonly Table[]): string {
  const names = tables
    .flatMap(({ columns }) => columns)
    .map(({ name, header }) =>
      name === header && name.length <= 60 ? name : `${name.slice(0, 60)} for ${show(header)}`,
    );
  const more = names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : '';
  return `The data have ${names.slice(0, MOST_LISTED).join(', ') || 'no columns'}${more}.`;
}

/** The column with this header, or else with this name. */
function find(tables: readonly Table[], key: string): { table: Table; column: Column } | undefined {
  const all = tables.flatMap((table) => table.columns.map((column) => ({ table, column })));
  const exact = all.filter(({ column }) => normalName(column.header) === normalName(key));
  const found = exact.length > 0 ? exact : all.filter(({ column }) => column.name === normalName(key));
  if (found.length <= 1) return found[0];
  const [a, b] = found.map(({ table, column }) => `${show(column.header)} in ${table.source}`);
  throw new RangeError(`${show(key)} names two columns: ${a} and ${b}. Rename one.`);
}

function shaped(values: Float64Array, { shape }: Column): Values {
  if (shape === undefined) return values;
  if (shape === 'single') return values[0];
  return Array.from({ length: values.length / shape }, (_, i) => values.subarray(i * shape, (i + 1) * shape));
}

/** Converts the columns that a model's text uses. A hole or a word in one is an error, with its row and column. */
export function dataFor(text: string, tables: readonly Table[], options: DataOptions = {}): ModelData {
  const observed = (options.observed ?? []).map(normalName);
  const aliases = new Map(
    Object.entries(options.aliases ?? {}).map(([name, key]) => [normalName(name), key]),
  );
  const { read, indices } = mentionsIn(text);
  const [params, groups] = [new Map<string, Values>(), new Map<string, string[]>()];
  const warnings = tables.flatMap(({ notes }) => notes);
  for (const name of new Set([...observed, ...read, ...aliases.keys()])) {
    if (options.except?.includes(name)) continue;
    const key = aliases.get(name) ?? name;
    const found = find(tables, key);
    if (!found && (aliases.has(name) || observed.includes(name))) {
      const names = tables.flatMap(({ columns }) => columns.map((column) => column.name));
      throw new RangeError(
        `there is no column ${show(key)}.${suggestion(key, names)} ${describeColumns(tables)}`,
      );
    }
    if (!found || !(read.has(name) || observed.includes(name))) continue;
    const { table, column } = found;
    if (indices.has(name) && isText(column)) {
      const { values, labels } = toGroups(table, column);
      params.set(name, shaped(values, column));
      groups.set(name, labels);
      const alike = lookalikesAmong(labels)?.map(show).join(' and ');
      if (alike)
        warnings.push(
          `${table.source}, column ${show(column.header)}: ${alike} are numbered as two groups. If they are one, spell them alike.`,
        );
    } else params.set(name, shaped(toNumbers(table, column, options.decimal, warnings), column));
  }
  return {
    params: Object.fromEntries(params),
    observed: Object.fromEntries(observed.map((name) => [name, params.get(name) as Values])),
    groups: Object.fromEntries(groups),
    warnings,
  };
}
