// What a parameter may be. A range is data, so that it can be tested on a number and compiled for blocks alike.
import type { Constraint } from '../validation/arguments.js';

/** The numbers from `min` to `max`, both included. */
export class Range implements Constraint {
  constructor(
    readonly allowed: string,
    readonly min: number,
    readonly max: number,
    readonly isWhole: boolean = false,
  ) {}

  holds(x: number): boolean {
    return x >= this.min && x <= this.max && (!this.isWhole || Math.floor(x) === x);
  }

  /** The same test as a formula in `name`. */
  test(name: string): string {
    return `${this.min} <= ${name} <= ${this.max}${this.isWhole ? ` && floor(${name}) == ${name}` : ''}`;
  }
}

const LARGEST = 1.7976931348623157e308;
const SMALLEST = 5e-324;

export const NUMBER = /* @__PURE__ */ new Range('a number', -Infinity, Infinity);
export const FINITE = /* @__PURE__ */ new Range('a finite number', -LARGEST, LARGEST);
export const NON_NEGATIVE = /* @__PURE__ */ new Range('a number, 0 or more', 0, Infinity);
export const POSITIVE = /* @__PURE__ */ new Range('a number above 0', SMALLEST, Infinity);
export const FINITE_NON_NEGATIVE = /* @__PURE__ */ new Range('a finite number, 0 or more', 0, LARGEST);
export const FINITE_POSITIVE = /* @__PURE__ */ new Range('a finite number above 0', SMALLEST, LARGEST);
export const PROBABILITY = /* @__PURE__ */ new Range('a probability from 0 to 1', 0, 1);
export const COUNT = /* @__PURE__ */ new Range(
  'a whole number from 0 to 2^53 - 1',
  0,
  9007199254740991,
  true,
);
