import { show, suggestion } from './messages.js';

/** What a number must be: a test, and the same in words. */
export interface Constraint {
  readonly allowed: string;
  holds(value: number): boolean;
}

export const FINITE: Constraint = { allowed: 'a finite number', holds: (x) => Number.isFinite(x) };
export const NOT_NAN: Constraint = { allowed: 'a number', holds: (x) => !Number.isNaN(x) };
export const NON_NEGATIVE: Constraint = { allowed: 'a number, 0 or more', holds: (x) => x >= 0 };
export const POSITIVE: Constraint = { allowed: 'a number above 0', holds: (x) => x > 0 };
export const FINITE_NON_NEGATIVE: Constraint = {
  allowed: 'a finite number, 0 or more',
  holds: (x) => x >= 0 && x < Infinity,
};
export const FINITE_POSITIVE: Constraint = {
  allowed: 'a finite number above 0',
  holds: (x) => x > 0 && x < Infinity,
};
export const COUNT: Constraint = {
  allowed: 'a whole number from 0 to 2^53 - 1',
  holds: (x) => Number.isSafeInteger(x) && x >= 0,
};

/** The error for an argument `name` of the function `caller`. */
export function invalid(
  Kind: typeof TypeError | typeof RangeError,
  caller: string,
  name: string,
  allowed: string,
  value: unknown,
): Error {
  return new Kind(`${caller}: ${name} must be ${allowed}; got ${show(value)}.`);
}

export function checkNumber(caller: string, name: string, value: unknown, constraint: Constraint): number {
  if (typeof value === 'number' && constraint.holds(value)) return value;
  throw invalid(typeof value === 'number' ? RangeError : TypeError, caller, name, constraint.allowed, value);
}

export function checkBoolean(caller: string, name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalid(TypeError, caller, name, 'true or false', value);
}

export function checkChoice<Choice extends string>(
  caller: string,
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const allowed = `one of ${choices.map(show).join(', ')}`;
  throw invalid(typeof value === 'string' ? RangeError : TypeError, caller, name, allowed, value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

function unknownOption(caller: string, key: string, keys: readonly string[]): TypeError {
  const known = `The options are ${keys.join(', ')}.`;
  return new TypeError(`${caller}: unknown option ${show(key)}.${suggestion(key, keys)} ${known}`);
}

/** An argument that is ignored: the index or key that `map` passes. Options in its place are an error. */
export type Ignored = number | string;

/**
 * Throws if `extra`, the argument after a function's last, looks like options, which would be ignored. The index
 * that `map` passes does not.
 */
export function checkNoMoreOptions(
  caller: string,
  extra: unknown,
  advice = 'Its options go in one object.',
): void {
  if (typeof extra !== 'object' || extra === null) return;
  const [key] = isRecord(extra) ? Object.keys(extra) : [null];
  if (key === undefined) return;
  const found = key === null ? show(extra) : `{ ${key}: ... }`;
  throw new TypeError(`${caller}: the extra argument ${found} cannot serve as options. ${advice}`);
}

/** Throws unless `options` is an object with no keys but `keys`, and the argument after it, `extra`, holds no more. */
export function checkOptions(
  caller: string,
  options: unknown,
  keys: readonly string[],
  extra?: unknown,
): void {
  // A Map or a promise has no keys, and would pass for the defaults.
  if (
    typeof options !== 'object' ||
    options === null ||
    Array.isArray(options) ||
    options instanceof Map ||
    options instanceof Promise
  ) {
    throw invalid(TypeError, caller, 'the options', `an object like { ${keys.join(', ')} }`, options);
  }
  if (extra !== undefined) checkNoMoreOptions(caller, extra);
  for (const key in options) {
    // This runs at every draw of a simulation that changes a parameter, and `includes` is slower.
    let i = 0;
    while (i < keys.length && keys[i] !== key) i++;
    if (i === keys.length) throw unknownOption(caller, key, keys);
  }
}

/** An array or typed array of numbers, as doubles. A Float64Array is returned as it is, not copied. */
export function checkNumbers(caller: string, name: string, values: unknown): Float64Array {
  if (values instanceof Float64Array) return values;
  if (!Array.isArray(values) && !(ArrayBuffer.isView(values) && 'length' in values)) {
    throw invalid(TypeError, caller, name, 'an array of numbers', values);
  }
  const items = values as ArrayLike<unknown>;
  if (!Array.isArray(values) && typeof items[0] === 'number')
    return new Float64Array(items as ArrayLike<number>);
  const numbers = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item !== 'number') throw invalid(TypeError, caller, `${name}[${i}]`, 'a number', item);
    numbers[i] = item;
  }
  return numbers;
}

/** A private copy of an array whose numbers all meet a constraint. */
export function checkEach(
  caller: string,
  name: string,
  values: unknown,
  constraint: Constraint,
): Float64Array {
  const copy = new Float64Array(checkNumbers(caller, name, values));
  const wrong = copy.findIndex((value) => !constraint.holds(value));
  if (wrong >= 0) checkNumber(caller, `${name}[${wrong}]`, copy[wrong], constraint);
  return copy;
}

/** A whole number of any size. Beyond 2^53 a plain number has probably been rounded, unless it is a power of 2. */
export function checkBigInteger(
  caller: string,
  name: string,
  value: unknown,
  least: bigint,
  most?: bigint,
): bigint {
  const whole = typeof value === 'bigint' || Number.isInteger(value) ? BigInt(value as number) : undefined;
  if (whole === undefined || whole < least || (most !== undefined && whole > most)) {
    const allowed =
      most === undefined ? `a whole number, ${least} or more` : `a whole number from ${least} to ${most}`;
    throw invalid(
      whole === undefined && typeof value !== 'number' ? TypeError : RangeError,
      caller,
      name,
      allowed,
      value,
    );
  }
  if (typeof value === 'number' && !Number.isSafeInteger(value) && (whole & (whole - 1n)) !== 0n) {
    throw invalid(RangeError, caller, name, 'a bigint, such as 5n, when it is above 2^53', value);
  }
  return whole;
}
