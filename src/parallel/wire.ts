// A job's arguments as JSON. Keys that start with $ mark what JSON lacks: { $number } for a number that it would
// change, { $family, parameters } for a distribution, { $module, export } for a function, and
// { $packed, bytes } for a long array of numbers.
import { Sampler } from '../rng/sampler.js';
import { isRecord } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { CATALOG } from './catalog.js';
import { isList, isPacked, pack, unpack } from './packed.js';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** A function that each thread imports for itself. */
export interface ModuleFunction {
  /** A URL, an absolute path, or a path from the working directory (in a browser, from the page). */
  readonly module: string | URL;
  /** Default 'default'. */
  readonly export?: string;
}

export interface PackedError {
  readonly name: string;
  readonly message: string;
}

const DEEPEST = 100;
const SPECIAL_NUMBERS = ['Infinity', '-Infinity', 'NaN', '-0'];

function isModuleFunction(value: object): value is ModuleFunction {
  const { module } = value as ModuleFunction;
  return typeof module === 'string' || module instanceof URL;
}

function cannotSend(caller: string, what: string, allowsModules: boolean): TypeError {
  const threads =
    "export it from a module and pass { module: new URL('./model.js', import.meta.url), export: 'f' }";
  const ways = allowsModules
    ? `or ${threads}.`
    : `as a cluster runs no code from its queue. On a pool of threads you can also ${threads}.`;
  return new TypeError(
    `${caller}: ${what} cannot be sent to a worker. Write it as a formula, such as 'exp(-x^2)', ${ways}`,
  );
}

function encodeNumber(value: number): Json {
  if (Object.is(value, -0)) return { $number: '-0' };
  return Number.isFinite(value) ? value : { $number: String(value) };
}

/** For `JSON.stringify`: writes packed arrays out. */
export function inFull(_: string, value: unknown): unknown {
  if (!isPacked(value)) return value;
  return unpack(value).map((item) => (Array.isArray(item) ? item.map(encodeNumber) : encodeNumber(item)));
}

/** @param resolveModule makes a URL of a module's name that is not one */
export function encode(
  caller: string,
  root: unknown,
  allowsModules: boolean,
  resolveModule?: (name: string) => string,
): Json {
  const visit = (value: unknown, depth: number): Json => {
    if (depth > DEEPEST)
      throw new RangeError(`${caller}: the arguments are circular, or nested deeper than ${DEEPEST}.`);
    if (typeof value === 'number') return encodeNumber(value);
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return null;
    if (typeof value === 'function') throw cannotSend(caller, 'a JavaScript function', allowsModules);
    if (value instanceof Sampler)
      return { $family: value.family, parameters: visit(value.parameters, depth + 1) };
    if (isList(value)) {
      const packed = pack(value);
      return packed ? { ...packed } : Array.from(value, (item) => visit(item, depth + 1));
    }
    if (!isRecord(value)) throw new TypeError(`${caller}: ${show(value)} cannot be part of a job.`);
    if (isModuleFunction(value)) {
      if (!allowsModules) throw cannotSend(caller, 'a function from a module', false);
      const name = String(value.module);
      const isUrl = /^(file|https?|data|blob):/.test(name);
      return {
        $module: isUrl || !resolveModule ? name : resolveModule(name),
        export: String(value.export ?? 'default'),
      };
    }
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(entries.map(([key, item]) => [key, visit(item, depth + 1)]));
  };
  return visit(root, 0);
}

async function importFunction(url: string, name: string): Promise<unknown> {
  const exports = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  if (typeof exports[name] === 'function') return exports[name];
  throw new TypeError(
    `The module ${url} has no function named ${show(name)}. It exports: ${Object.keys(exports).join(', ')}.`,
  );
}

/** The functions that a job names, each under the { $module, export } that names it. */
export type Imports = ReadonlyMap<object, unknown>;

function checkDepth(depth: number): void {
  if (depth > DEEPEST) throw new RangeError(`The job is nested deeper than ${DEEPEST}.`);
}

export function modulesIn(json: unknown, depth = 0): Record<string, unknown>[] {
  if (typeof json !== 'object' || json === null) return [];
  checkDepth(depth);
  const record = json as Record<string, unknown>;
  if (typeof record.$module === 'string') return [record];
  return Object.values(record)
    .filter((item) => typeof item === 'object')
    .flatMap((item) => modulesIn(item, depth + 1));
}

export async function importFunctions(json: unknown): Promise<Imports> {
  const imports = new Map<object, unknown>();
  for (const name of modulesIn(json))
    imports.set(name, await importFunction(String(name.$module), String(name.export)));
  return imports;
}

/** Rebuilds what `encode` gave. Anything may come in: the functions that take the result check it. */
export function decode(json: unknown, imports?: Imports, depth = 0): unknown {
  if (typeof json !== 'object' || json === null) return json;
  checkDepth(depth);
  const inner = (item: unknown): unknown => decode(item, imports, depth + 1);
  if (Array.isArray(json)) return json.map(inner);
  const record = json as Record<string, unknown>;
  if (SPECIAL_NUMBERS.includes(record.$number as string)) return Number(record.$number);
  if (isPacked(record)) return unpack(record);
  if (typeof record.$module === 'string') {
    if (!imports) throw new TypeError('The job names a module, and this worker runs no code from its queue.');
    return imports.get(record);
  }
  if (typeof record.$family === 'string') {
    const make = CATALOG.get(record.$family);
    if (!make) throw new RangeError(`The job names an unknown distribution, ${show(record.$family)}.`);
    return make(inner(record.parameters));
  }
  return Object.fromEntries(Object.entries(record).map(([key, item]) => [key, inner(item)]));
}

export function packError(error: unknown): PackedError {
  return error instanceof Error
    ? { name: error.name, message: error.message }
    : { name: 'Error', message: String(error) };
}

export function unpackError({ name, message }: PackedError): Error {
  const Kind =
    [TypeError, RangeError, SyntaxError, ReferenceError].find((known) => known.name === name) ?? Error;
  return Object.assign(new Kind(String(message)), Kind.name === name ? {} : { name: String(name) });
}
