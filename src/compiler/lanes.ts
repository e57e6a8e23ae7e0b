// Each arithmetic operation as SIMD code on a pair of doubles, with the values that assembly/program/lanewise.ts gives.
import { type Code, literalPair, simd } from './encoder.js';
import type { Arithmetic } from './program.js';

/** A pair of values, with the masks of the lanes that are true and of those that are false. A NaN is neither. */
export interface Pair {
  readonly value: Code;
  readonly yes: Code;
  readonly no: Code;
}

/** What an operation computes: a value, or for a test just the masks, which the next test reads as they are. */
export type Outcome = { readonly value: Code } | Omit<Pair, 'value'>;

/** Has code run once, and gives the code that reads its value. */
export type Keep = (code: Code) => Code;

// The numbers of WebAssembly's f64x2 and v128 instructions.
const [EQUAL, LESS, GREATER, AT_MOST, AT_LEAST] = [71, 73, 74, 75, 76];
const [NOT, AND, AND_NOT, OR, XOR, SELECT] = [77, 78, 79, 80, 81, 82];
const [CEIL, FLOOR, NEAREST, ABS, SQRT] = [116, 117, 148, 236, 239];
const [ADD, SUBTRACT, MULTIPLY, DIVIDE, LESSER, GREATER_OF] = [240, 241, 242, 243, 246, 247];

const ZERO = /* @__PURE__ */ literalPair(0);
export const ONE = /* @__PURE__ */ literalPair(0x3ff0);

export function numberPair(value: Code): Pair {
  return { value, yes: simd(LESS, ZERO, simd(ABS, value)), no: simd(EQUAL, value, ZERO) };
}

/** 1, 0 or NaN: a mask of all ones is a NaN. */
export function truthPair(yes: Code, no: Code, one: Code): Pair {
  return { value: simd(AND_NOT, simd(OR, simd(NOT, yes), one), no), yes, no };
}

export const sumOf = (x: Code, y: Code): Code => simd(ADD, x, y);
export const masked = (x: Code, mask: Code): Code => simd(AND, x, mask);

const differ = (x: Code, y: Code): Code => simd(OR, simd(LESS, x, y), simd(GREATER, x, y));

export function operate(op: Arithmetic, [a, b = a, c]: readonly Pair[], keep: Keep, one: Code): Outcome {
  const [x, y] = [a.value, b.value];
  // biome-ignore format: a table
  switch (op) {
    case 'copy': return { value: x };
    case 'sqrt': return { value: simd(SQRT, x) };
    case 'abs': return { value: simd(ABS, x) };
    case 'floor': return { value: simd(FLOOR, x) };
    case 'ceil': return { value: simd(CEIL, x) };
    case 'round': return { value: simd(NEAREST, x) };
    case 'sign': return { value: simd(SELECT, simd(OR, simd(XOR, x, simd(ABS, x)), one), x, a.yes) };
    case 'add': return { value: simd(ADD, x, y) };
    case 'subtract': return { value: simd(SUBTRACT, x, y) };
    case 'multiply': return { value: simd(MULTIPLY, x, y) };
    case 'divide': return { value: simd(DIVIDE, x, y) };
    case 'less': return { yes: simd(LESS, x, y), no: simd(AT_LEAST, x, y) };
    case 'lessOrEqual': return { yes: simd(AT_MOST, x, y), no: simd(GREATER, x, y) };
    case 'equal': return { yes: simd(EQUAL, x, y), no: differ(x, y) };
    case 'notEqual': return { yes: differ(x, y), no: simd(EQUAL, x, y) };
    case 'and': return { yes: simd(AND, a.yes, b.yes), no: simd(OR, a.no, b.no) };
    case 'or': return { yes: simd(OR, a.yes, b.yes), no: simd(AND, a.no, b.no) };
    case 'ifelse': return { value: simd(NOT, simd(OR, simd(AND_NOT, a.yes, y), simd(AND_NOT, a.no, c.value))) };
    // The two orders of a plain comparison differ only for a NaN or zeros of both signs. Mending those cases
    // takes half the instructions of f64x2.min and max, which also tidy a NaN's bits.
    case 'min': return { value: simd(OR, simd(LESSER, x, y), simd(LESSER, y, x)) };
    case 'max': {
      const [p, q] = [keep(simd(GREATER_OF, x, y)), keep(simd(GREATER_OF, y, x))];
      return { value: simd(SUBTRACT, simd(OR, p, q), simd(XOR, p, q)) };
    }
  }
}
