import { element } from './dom.js';

/** Whole numbers in full, and others to `digits` significant figures. */
export function rounded(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(digits - 1);
  return value.toLocaleString(
    'en',
    Number.isInteger(value) ? {} : { minimumSignificantDigits: digits, maximumSignificantDigits: digits },
  );
}

/** A rounded number that keeps its exact value, under the name that the code prints it by. */
export function datum(name: string, value: number | bigint, digits?: number): HTMLElement {
  const text = typeof value === 'bigint' ? value.toLocaleString('en') : rounded(value, digits);
  return element('data', { value: String(value), title: `${name}: ${value}` }, text);
}

/** Enough digits to reach the second of the standard error. */
export function digitsOf({ value, standardError }: { value: number; standardError: number }): number {
  return Math.max(2, Math.min(13, Math.ceil(Math.log10(Math.abs(value) / standardError)) + 1 || 2));
}

export const warningList = (warnings: readonly string[]): HTMLElement =>
  element('span', { class: 'warnings' }, ...warnings.map((text) => element('span', {}, text)));

export type Figure = readonly [label: string, value: Node | string, note?: string];

export function figures(...list: Figure[]): HTMLElement {
  const items = list.map(([label, value, note = '']) =>
    element('div', {}, element('dt', {}, label), element('dd', {}, value, element('small', {}, note))),
  );
  return element('dl', { class: 'card figures' }, ...items);
}
