import { Range } from './ranges.js';

/** One of the two; the default is 1. */
export interface RateOrScale {
  /** The reciprocal of the scale: a higher rate gives smaller values. */
  readonly rate?: number;
  /** 1 / rate. */
  readonly scale?: number;
}

export const RATE = /* @__PURE__ */ new Range(
  'a number above 0, with a finite reciprocal',
  5.56268464626801e-309,
  Infinity,
);
