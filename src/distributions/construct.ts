// The public function of a family, from its descriptor.
import { owned } from '../engine/borrowed.js';
import { checkChoice, checkNumbers, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import type { Family } from './family.js';
import { type Form, formOf } from './form.js';
import { Independent } from './independent.js';

/** A law whose `parameters` have a known type. */
export type DistributionOf<Parameters extends object> = Distribution & {
  /** What it was made from, with the defaults filled in. */
  readonly parameters: Parameters;
};

/** A family's options, where any number may be an array with a parameter for each value. */
export type PerValue<Options> = {
  readonly [Key in keyof Options]: Options[Key] | (number extends Options[Key] ? ArrayLike<number> : never);
};

/** What TypeScript allows for options: where every one has a default, they may be left out. */
export type FamilyArguments<Options> =
  Partial<Options> extends Options
    ? [options?: Options, extra?: Ignored]
    : [options: Options, extra?: Ignored];

/** Numbers give one law. An array for any of them gives that many independent values. */
export interface FamilyConstructor<Options extends object, Parameters extends object = Required<Options>> {
  (...args: FamilyArguments<Options>): DistributionOf<Parameters>;
  (options: PerValue<Options>, extra?: Ignored): Independent<PerValue<Parameters>>;
  // TypeScript reads the last signature where the function is passed as a value.
  (...args: FamilyArguments<Options>): DistributionOf<Parameters>;
  /** @internal */
  readonly descriptor: Family;
}

const keysOfFamily = /* @__PURE__ */ new Map<Family, string[]>();

function keysOf(family: Family): string[] {
  let keys = keysOfFamily.get(family);
  if (!keys) {
    keys = [...family.parameters.map(({ name }) => name), ...(family.methods ? ['method'] : [])];
    keysOfFamily.set(family, keys);
  }
  return keys;
}

const isArray = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

function independent(form: Form, values: readonly unknown[], method: string | undefined): Independent {
  const { name: caller, methods } = form.family;
  if (method !== undefined && method !== methods?.[0])
    throw invalid(RangeError, caller, 'method', `"${methods?.[0]}" where a parameter is an array`, method);
  let first: { name: string; length: number } | undefined;
  const given = form.names.map((name, i) => {
    if (typeof values[i] === 'number') return values[i];
    const numbers = checkNumbers(caller, name, owned(values[i]));
    first ??= { name, length: numbers.length };
    if (numbers.length === 0) throw invalid(RangeError, caller, `the length of ${name}`, '1 or more', 0);
    if (numbers.length !== first.length)
      throw invalid(
        RangeError,
        caller,
        `the length of ${name}`,
        `${first.length}, as that of ${first.name}`,
        numbers.length,
      );
    return numbers;
  });
  return new Independent(form, given, first?.length as number);
}

/** Checks a family's options, and makes their law. */
export function construct(family: Family, options: object = {}, extra?: unknown): Distribution | Independent {
  checkOptions(family.name, options, keysOf(family), extra);
  const given = options as Readonly<Record<string, unknown>>;
  const form = formOf(family, given);
  const method =
    given.method === undefined
      ? undefined
      : checkChoice(family.name, 'method', given.method, family.methods ?? []);
  const values: number[] = [];
  let hasArray = false;
  for (const { name, range, default: usual } of form.parameters) {
    const value = given[name] === undefined ? usual : given[name];
    if (typeof value !== 'number') {
      if (!isArray(value)) throw invalid(TypeError, family.name, name, range.allowed, value);
      hasArray = true;
    }
    values.push(value as number);
  }
  if (hasArray) return independent(form, values, method);
  const fault = form.faultOf(values);
  if (fault) throw form.error(fault);
  return family.create(form.byName(values), method);
}

/**
 * @param quick the function itself, for a family that programs make anew at every draw. It makes the law at once
 * from ordinary numbers, and leaves everything else to `construct`.
 */
export function constructorOf<Options extends object, Parameters extends object = Required<Options>>(
  descriptor: Family,
  quick = (options?: Options, extra?: Ignored): Distribution | Independent =>
    construct(descriptor, options, extra),
): FamilyConstructor<Options, Parameters> {
  Object.defineProperty(quick, 'name', { value: descriptor.name });
  return Object.assign(quick, { descriptor }) as unknown as FamilyConstructor<Options, Parameters>;
}
