import { checkNumber, invalid, isRecord, NOT_NAN } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import { type ParsedText, parse } from './parse.js';
import { isName, normalName } from './tokens.js';

/** Text in the formula language, or a function of the variables in their order. */
export type Formula = string | ((...values: number[]) => number | boolean);

/** Named constants for a formula's text. */
export type Params = Readonly<Record<string, number>>;

export interface FormulaContext {
  /** For errors: the public function, and the argument of it that holds the formula. */
  readonly caller: string;
  readonly name: string;
  readonly variables: readonly string[];
  readonly params?: unknown;
}

const LONGEST = 100_000;

export function readParams({ caller, variables, params = {} }: FormulaContext): Map<string, number> {
  if (!isRecord(params)) throw invalid(TypeError, caller, 'params', 'an object like { a: 1 }', params);
  const values = new Map<string, number>();
  for (const [key, value] of Object.entries(params)) {
    if (variables.includes(key)) {
      throw new RangeError(`${caller}: ${show(key)} is both a variable and a key of params. Rename one.`);
    }
    values.set(key, checkNumber(caller, `params.${key}`, value, NOT_NAN));
  }
  return values;
}

function checkNames(caller: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (!isName(name)) {
      const allowed = 'a letter or _ and then letters, digits, _ or dots, and not the word and, or or not';
      throw invalid(RangeError, caller, 'a name in a formula', allowed, name);
    }
    if (seen.has(normalName(name))) throw new RangeError(`${caller}: the name ${show(name)} is given twice.`);
    seen.add(normalName(name));
  }
}

/** Checks a text and the names that come with it, and parses it. */
export function readText(text: string, context: FormulaContext, needsResult = true): ParsedText {
  const { caller, name, variables } = context;
  if (text.length > LONGEST) {
    throw invalid(RangeError, caller, `the length of ${name}`, `at most ${LONGEST} characters`, text.length);
  }
  const params = readParams(context);
  checkNames(caller, [...variables, ...params.keys()]);
  return parse({ caller, name, text }, variables, params, needsResult);
}
