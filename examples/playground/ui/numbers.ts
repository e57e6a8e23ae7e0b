// Numbers as people type them.
import { createRng, transform, uniform } from 'variates';

export const LONGEST_FORMULA = 1000;

/** Drops the separators of 1_000, 100,000 and 100 000. Any other comma stays, so 0,5 is never read as 5. */
export function withoutGrouping(text: string): string {
  const isGrouped = /^[-+]?[1-9]\d{0,2}([,\s]\d{3})+(\.\d*)?$/.test(text);
  return text.replace(isGrouped ? /[,\s]/g : /(?<=\d)_(?=\d)/g, '');
}

/** A formula has no loops, so a short one is safe to work out on the page's own thread. */
function valueOfFormula(text: string): number {
  try {
    return createRng(0).sample(transform(text, { noVariable: uniform() }), 1)[0];
  } catch {
    return Number.NaN;
  }
}

/** Takes a number, a percentage, or a formula with no variables. */
export function parseNumber(text: string): number {
  const typed = text.length > LONGEST_FORMULA ? '' : text.trim().replaceAll('−', '-');
  const plain = withoutGrouping(typed)
    .replace(/^([-+]?)(inf(inity)?|∞)$/i, '$1Infinity')
    .replace(/^([-+]?[\d.]+) ?%$/, '$1e-2');
  const literal = plain === '' ? Number.NaN : Number(plain);
  const value = Number.isNaN(literal) ? valueOfFormula(plain) : literal;
  if (!Number.isNaN(value)) return value;
  if (/^[-+]?\d+,\d+$/.test(plain)) throw new RangeError('Write decimals with a point, as in 0.5.');
  throw new RangeError('Give a number, such as 0.5, 1/3, 2*pi, 10^6 or Inf.');
}
