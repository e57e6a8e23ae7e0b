// One cell's number, as spreadsheets show it: 1,200.50, 1.200,50, 25%, $12, and (3) or 3- for -3.
import type { DecimalMark } from './table.js';

export interface Numeral {
  /** Its value with each decimal mark, or NaN if it cannot have that one. */
  readonly '.': number;
  readonly ',': number;
  /** A percent sign, a currency's sign, or nothing. */
  readonly unit: string;
}

const LONGEST = 400;
const PLAIN = /^-?\d+$/;
/** With three digits after it, a point might mark thousands. */
const WITH_POINT = /^-?\d+\.(?:\d\d?|\d{4,})$/;
const INFINITE = /^([-+]?)(?:inf|infinity|∞)$/i;
const PARTS = /^([-+]?)(\p{Sc}?) ?([-+]?)([\d.,](?:[\d.,' ]*[\d.,])?)(?:e([-+]?\d{1,4}))? ?([%\p{Sc}]?)$/iu;
/** Groups of three digits, or India's twos and a three. */
const DIGITS = {
  '.': /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};
const HOLE = /^(?:|[-–—.?]|na|n\/a|n\.a\.|nan|null|<na>|#[a-z/0]+[!?]|#n\/a)$/i;

/** Whether a cell is empty, or holds a usual sign for a missing value. */
export const isHole = (text: string): boolean => HOLE.test(text);

/** @param cell without spaces around it */
export function readNumeral(cell: string): Numeral | undefined {
  if (cell.length > LONGEST) return undefined;
  if (PLAIN.test(cell)) return { '.': Number(cell), ',': Number(cell), unit: '' };
  if (WITH_POINT.test(cell)) return { '.': Number(cell), ',': Number.NaN, unit: '' };
  const text = cell
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Zs}+/gu, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^(\p{Sc}?) ?\((.*)\)$/u, '-$1$2')
    .replace(/^(.*\d)-$/, '-$1');
  const infinite = INFINITE.exec(text);
  if (infinite) {
    const value = Number(`${infinite[1]}Infinity`);
    return { '.': value, ',': value, unit: '' };
  }
  const [, outer, before, inner, digits, exponent = 0, after] = PARTS.exec(text) ?? [];
  if (!digits || !/\d/.test(digits) || (outer && inner) || (before && after)) return undefined;
  // Moving the exponent rounds once, so that 7% is the very double that 0.07 is.
  const power = Number(exponent) - (after === '%' ? 2 : 0);
  const valueWith = (mark: DecimalMark): number => {
    const [, whole, , fraction = ''] = DIGITS[mark].exec(digits) ?? [];
    if (whole === undefined) return Number.NaN;
    return Number(`${outer}${inner}${whole.replace(/\D/g, '')}.${fraction}e${power}`);
  };
  const numeral = { '.': valueWith('.'), ',': valueWith(','), unit: before || after };
  return Number.isNaN(numeral['.']) && Number.isNaN(numeral[',']) ? undefined : numeral;
}

/** The decimal mark that a number must have, if it has only one reading. */
export function markOf(numeral: Numeral): DecimalMark | undefined {
  return Number.isNaN(numeral[',']) ? '.' : Number.isNaN(numeral['.']) ? ',' : undefined;
}
