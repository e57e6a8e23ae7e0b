// The data and the laws that come with a model's text.
import { isName, normalName } from '../formula/tokens.js';
import { Sampler } from '../rng/sampler.js';
import { checkEach, checkNumber, invalid, isRecord, NOT_NAN } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { MOST_ELEMENTS } from './limits.js';
import type { ParamSource } from './syntax/scope.js';
import { type Given, Input, type Table } from './syntax/tree.js';

/** A number, an array, an array of rows, or a law to draw from. */
export type ModelParam = number | boolean | ArrayLike<number> | readonly ArrayLike<number>[] | Sampler;
/** The data and constants of a model, by the names that its text uses. */
export type ModelParams = Readonly<Record<string, ModelParam>>;

const isArray = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/** A private copy of an array, or of an array of rows. */
export function readTable(caller: string, name: string, array: ArrayLike<unknown>): Table {
  const { length } = array;
  const columns = isArray(array[0]) ? array[0].length : undefined;
  if (length * (columns ?? 1) > MOST_ELEMENTS)
    throw invalid(
      RangeError,
      caller,
      `the number of elements of ${name}`,
      `at most ${MOST_ELEMENTS}`,
      length * (columns ?? 1),
    );
  const numbers = (own: unknown, label: string): Float64Array =>
    checkEach(
      caller,
      label,
      Array.isArray(own) && typeof own[0] === 'boolean'
        ? own.map((x) => (typeof x === 'boolean' ? Number(x) : x))
        : own,
      NOT_NAN,
    );
  if (columns === undefined) return { values: numbers(array, name), length };
  const values = new Float64Array(length * columns);
  for (let i = 0; i < length; i++) {
    const row = numbers(array[i], `${name}[${i}]`);
    if (row.length !== columns)
      throw invalid(
        RangeError,
        caller,
        `the length of ${name}[${i}]`,
        `${columns}, as that of the first row`,
        row.length,
      );
    values.set(row, i * columns);
  }
  return { values, length, columns };
}

function readParam(caller: string, name: string, value: unknown): Given | Sampler {
  if (value instanceof Sampler || value instanceof Input) return value;
  if (isArray(value)) return readTable(caller, name, value);
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'number') return checkNumber(caller, name, value, NOT_NAN);
  throw invalid(
    TypeError,
    caller,
    name,
    'a number, an array of numbers, an array of rows or a distribution',
    value,
  );
}

/** A table's columns may all be passed, so only the keys that the text uses are read. */
export class Params implements ParamSource {
  readonly names: string[] = [];
  /** The keys that have been read. */
  readonly used = new Map<string, Given | Sampler>();
  private readonly unread = new Map<string, unknown>();

  constructor(
    private readonly caller: string,
    params: unknown = {},
    private readonly earlier?: Params,
  ) {
    if (!isRecord(params) || params instanceof Sampler)
      throw invalid(TypeError, caller, 'params', 'an object like { rate: 2, x: [1, 2] }', params);
    for (const [key, value] of Object.entries(params)) {
      if (!isName(key) || value === undefined) continue;
      const name = normalName(key);
      if (this.unread.has(name)) throw new RangeError(`${caller}: the name ${show(key)} is given twice.`);
      this.unread.set(name, value);
      this.names.push(name);
    }
    this.names.push(...(earlier?.names ?? []));
  }

  get(name: string): Given | Sampler | undefined {
    if (!this.unread.has(name)) return this.earlier?.get(name);
    if (!this.used.has(name))
      this.used.set(name, readParam(this.caller, `params.${name}`, this.unread.get(name)));
    return this.used.get(name);
  }

  /** The keys, in alphabetical order, that are words of a text and have a value that a model can use. */
  namedIn(text: string): string[] {
    const words = new Set(
      text
        .match(/[\p{ID_Continue}.]+/gu)
        ?.flatMap((word) => [word, word.replace(/^[\d.]+/, '')])
        .map(normalName),
    );
    const isUsable = (name: string): boolean => {
      try {
        return this.get(name) !== undefined;
      } catch {
        // The word may be in a comment. If it is not, the formula is refused where it is read.
        return false;
      }
    };
    return this.names.filter((name) => words.has(name) && isUsable(name)).sort();
  }

  /** Copies of some values, in the form in which they can be given again. */
  toRecord(names: readonly string[]): ModelParams {
    const plain = (value: Given | Sampler): unknown => {
      if (typeof value === 'number' || !('values' in value) || value instanceof Sampler) return value;
      const { values, length, columns } = value;
      const copy = values.slice();
      return columns === undefined
        ? copy
        : Array.from({ length }, (_, i) => copy.subarray(i * columns, (i + 1) * columns));
    };
    return Object.fromEntries(
      names.map((name) => [name, plain(this.get(name) as Given | Sampler)]),
    ) as ModelParams;
  }
}
