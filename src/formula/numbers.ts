// The operations on single numbers, with the very bits that they give on blocks.
import type { Op } from '../compiler/program.js';
import { evaluate } from '../engine/program.js';
import type { Algebra, Operation } from './tree.js';

type Scalar = (a: number, b: number, c: number) => number;

const IN_JAVASCRIPT: Partial<Record<Operation, Scalar>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  sqrt: (a) => Math.sqrt(a),
  abs: (a) => Math.abs(a),
  floor: (a) => Math.floor(a),
  less: (a, b) => (a < b ? 1 : a >= b ? 0 : NaN),
  lessOrEqual: (a, b) => (a <= b ? 1 : a > b ? 0 : NaN),
  equal: (a, b) => (a === b ? 1 : a < b || a > b ? 0 : NaN),
  ifelse: (test, yes, no) => (test ? yes : test === 0 ? no : NaN),
};

export function scalarFunction(op: Operation): Scalar {
  return IN_JAVASCRIPT[op] ?? ((a, b, c) => evaluate(op as Op, [a, b, c]));
}

export const NUMBERS: Algebra<number> = {
  constant: (value) => value,
  apply: (op, a, b, c) => scalarFunction(op)(a, b, c),
  known: (value) => value,
};
