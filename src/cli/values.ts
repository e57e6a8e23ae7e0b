// Reads the numbers, intervals and assignments of a command line.
import { valueAt } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { compileFormula, type Params } from '../formula/index.js';
import type { Seed } from '../rng/seed.js';
import { show } from '../validation/messages.js';

export function badArgument(flag: string, allowed: string, text: string): RangeError {
  return new RangeError(`${flag} must be ${allowed}; got ${show(text.trim())}.`);
}

/** Any formula without variables: `1e9`, `1_000_000`, `2^20`, `1/3`, `-Inf`. */
export function readNumber(flag: string, text: string, params?: Params): number {
  const formula = compileFormula(text.trim().replace(/(?<=\d)_(?=\d)/g, ''), {
    caller: flag,
    name: 'value',
    variables: [],
    params,
  });
  return withWorkspace((workspace) => {
    const out = workspace.block();
    formula.bind(workspace, [], out)(1);
    return valueAt(out, 0);
  });
}

export function readCount(flag: string, text: string): number {
  const count = readNumber(flag, text);
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw badArgument(flag, 'a whole number from 0 to 2^53 - 1', text);
}

export function readInterval(flag: string, text: string, params?: Params): [number, number] {
  const ends = text.split(':');
  if (ends.length !== 2)
    throw badArgument(flag, 'two limits with a colon between, such as 0:1 or -Inf:Inf', text);
  return [readNumber(flag, ends[0], params), readNumber(flag, ends[1], params)];
}

/** The parts between the separators that are outside all brackets. */
function splitOutside(text: string, isSeparator: (character: string, at: number) => boolean): string[] {
  const parts = [''];
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    depth += Number('([{'.includes(text[i])) - Number(')]}'.includes(text[i]));
    if (depth === 0 && isSeparator(text[i], i)) parts.push('');
    else parts[parts.length - 1] += text[i];
  }
  return parts;
}

export function splitList(text: string): string[] {
  return splitOutside(text, (character) => character === ',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** `x=0:1,y=0:1` and `x=0:1 y=0:1` are two each. `x,y=law` is one, and so is a formula with bindings. */
function splitAssignments(text: string): string[] {
  if (/[;\n\r]/.test(text)) return [text];
  let start = 0;
  const parts = splitOutside(text, (character, at) => {
    const next =
      character === ',' ? /^[\p{ID_Continue}$., ]+=(?!=)|^\s*$/u : /^[\p{ID_Continue}$.,]+ *=(?!=)/u;
    if (!', '.includes(character) || !/=\s*\S/.test(text.slice(start, at)) || !next.test(text.slice(at + 1)))
      return false;
    start = at;
    return true;
  });
  return parts.filter((part, i) => i === 0 || part.trim() !== '');
}

/** Several `name=text`, as an object. `read` also gets the values before it. */
export function readAssignments<Value>(
  flag: string,
  example: string,
  texts: readonly string[] = [],
  read: (text: string, earlier: Record<string, Value>) => Value = (text) => text as Value,
): Record<string, Value> {
  const values = new Map<string, Value>();
  for (const text of texts.flatMap(splitAssignments)) {
    const [, name, rest] = /^\s*([^=(]*?)\s*=(.*)$/s.exec(text) ?? [];
    if (!name) throw badArgument(flag, `a name, = and a value, such as ${example}`, text);
    if (values.has(name)) throw new RangeError(`${flag} gives ${show(name)} twice.`);
    values.set(name, read(rest, Object.fromEntries(values)));
  }
  return Object.fromEntries(values);
}

export function readParams(texts: readonly string[] | undefined): Params {
  return readAssignments<number>('--param', 'k=2', texts, (text, earlier) =>
    readNumber('--param', text, earlier),
  );
}

/** Digits are a number, so that `--seed 42` is `createRng(42)`; anything else is text. */
export function readSeed(text: string): Seed {
  if (!/^\s*-?\d+\s*$/.test(text)) return text;
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}
