import { LONGEST_FORMULA, parseNumber } from './numbers.js';

/** The text of each field, by its key. */
export type Values = Map<string, string>;

/** A control for text of several lines. */
export interface Widget {
  readonly root: HTMLElement;
  /** The element that takes the focus. */
  readonly input: HTMLElement;
  setText(text: string): void;
  /** Points at the place that an error's message quotes. An empty message clears the mark. */
  mark?(message: string): void;
}

export type OnInput = (text: string, isTyped: boolean) => void;

export type Control =
  | { readonly kind: 'lines'; readonly make: (onInput: OnInput) => Widget }
  | { readonly kind: 'short' | 'long' | 'formula' }
  | { readonly kind: 'menu'; readonly choices: Readonly<Record<string, string>> }
  | { readonly kind: 'slider'; readonly min: number; readonly max: number; readonly step: number };

export interface Field<Value = unknown> {
  readonly key: string;
  readonly label: string;
  readonly initial: string;
  readonly control: Control;
  readonly hint?: string;
  /** Longer text is left out of the URL. */
  readonly longestInLink?: number;
  /** Throws an error whose message says what is allowed. */
  parse(text: string): Value;
}

/** Shows a field and gives its value. The fields of a view are those that it asks for, in that order. */
export type Ask = <Value>(field: Field<Value>) => Value;

export function number(key: string, label: string, initial: string): Field<number> {
  return { key, label, initial, control: { kind: 'short' }, parse: parseNumber };
}

export function ranged(field: Field<number>, min: number, max: number, whole: boolean): Field<number> {
  const parse = (text: string): number => {
    const value = parseNumber(text);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    const [low, high] = [min, max].map((end) => end.toLocaleString('en'));
    throw new RangeError(`Give a ${whole ? 'whole ' : ''}number from ${low} to ${high}.`);
  };
  return { ...field, parse };
}

export function count(key: string, label: string, initial: string, min: number, max: number): Field<number> {
  return ranged(number(key, label, initial), min, max, true);
}

export function slider(
  key: string,
  label: string,
  initial: string,
  { min, max, step }: { min: number; max: number; step: number },
): Field<number> {
  const field = ranged(number(key, label, initial), min, max, step === 1);
  return { ...field, control: { kind: 'slider', min, max, step } };
}

export const textUpTo =
  (longest: number) =>
  (text: string): string => {
    if (text.length > longest)
      throw new RangeError(`Give at most ${longest.toLocaleString('en')} characters.`);
    return text;
  };

export function formula(key: string, label: string, initial: string, hint?: string): Field<string> {
  return { key, label, initial, hint, control: { kind: 'formula' }, parse: textUpTo(LONGEST_FORMULA) };
}

/** @param choices what the menu shows for each value */
export function menu<Choice extends string>(
  key: string,
  label: string,
  initial: NoInfer<Choice>,
  choices: Readonly<Record<Choice, string>>,
): Field<Choice> {
  const parse = (text: string): Choice => {
    if (!Object.hasOwn(choices, text)) throw new RangeError('Choose one from the list.');
    return text as Choice;
  };
  return { key, label, initial, control: { kind: 'menu', choices }, parse };
}

export const SEED = count('seed', 'Seed', '1', 0, Number.MAX_SAFE_INTEGER);
