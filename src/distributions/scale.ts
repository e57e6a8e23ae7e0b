import { checkNumber, FINITE_NON_NEGATIVE } from '../validation/arguments.js';
import { Range } from './ranges.js';

/** One of the two; the default is 1. */
export interface RateOrScale {
  readonly rate?: number;
  /** 1 / rate. */
  readonly scale?: number;
}

export const RATE = /* @__PURE__ */ new Range(
  'a number above 0, with a finite reciprocal',
  5.56268464626801e-309,
  Infinity,
);

export function readScale(caller: string, { rate, scale }: RateOrScale): number {
  if (rate === undefined)
    return scale === undefined ? 1 : checkNumber(caller, 'scale', scale, FINITE_NON_NEGATIVE);
  if (scale !== undefined)
    throw new TypeError(`${caller}: give rate or scale, which is 1 / rate, but not both.`);
  return 1 / checkNumber(caller, 'rate', rate, RATE);
}
