// The derivative of each operation.
import type { Op } from '../../compiler/program.js';
import type { Algebra } from '../../formula/tree.js';

/** The derivative of y = op(args) in one argument; undefined where it is 0. */
export function partial<S>(algebra: Algebra<S>, op: Op, args: readonly S[], y: S, k: number): S | undefined {
  const [a, b] = args;
  const number = (value: number): S => algebra.constant(value);
  const of = algebra.apply.bind(algebra);
  const over = (value: number, divisor: S): S => of('divide', number(value), divisor);
  const times = (x: S, factor: number): S => of('multiply', x, number(factor));
  const square = (x: S): S => of('multiply', x, x);
  const plusOne = (x: S): S => of('add', x, number(1));
  const oneMinus = (x: S): S => of('subtract', number(1), x);
  // biome-ignore format: a table
  switch (op) {
    case 'copy': case 'add': return number(1);
    case 'subtract': return number(k === 0 ? 1 : -1);
    case 'multiply': return args[1 - k];
    case 'divide': return k === 0 ? over(1, b) : times(of('multiply', y, over(1, b)), -1);
    case 'min': return k === 0 ? of('lessOrEqual', a, b) : of('less', b, a);
    case 'max': return k === 0 ? of('lessOrEqual', b, a) : of('less', a, b);
    case 'ifelse': return k === 0 ? undefined : of(k === 1 ? 'notEqual' : 'equal', a, number(0));
    case 'sqrt': return over(0.5, y);
    case 'cbrt': return over(1 / 3, square(y));
    case 'abs': return of('sign', a);
    case 'exp': return y;
    case 'expm1': return plusOne(y);
    case 'log': return over(1, a);
    case 'log1p': return over(1, plusOne(a));
    case 'log2': return over(Math.LOG2E, a);
    case 'log10': return over(Math.LOG10E, a);
    case 'sin': return of('cos', a);
    case 'cos': return times(of('sin', a), -1);
    case 'tan': return plusOne(square(y));
    case 'asin': case 'acos': return over(op === 'asin' ? 1 : -1, of('sqrt', oneMinus(square(a))));
    case 'atan': return over(1, plusOne(square(a)));
    case 'atan2': return of('divide', k === 0 ? b : times(a, -1), of('add', square(a), square(b)));
    case 'sinh': return of('cosh', a);
    case 'cosh': return of('sinh', a);
    case 'tanh': return oneMinus(square(y));
    case 'lgamma': return of('digamma', a);
    case 'dnorm': return times(of('multiply', a, y), -1);
    case 'pnorm': return of('dnorm', a);
    case 'qnorm': return over(1, of('dnorm', y));
    case 'mod': return k === 0 ? number(1) : times(of('floor', of('divide', a, b)), -1);
    case 'pow':
      if (k === 0) return of('multiply', b, of('pow', a, of('subtract', b, number(1))));
      return of('multiply', y, of('log', of('ifelse', y, a, number(1))));
    default: return undefined;
  }
}

/** Whether an operation may pass an adjoint of exactly 0 to an argument whose own derivatives are not finite. */
export const mayMask = (op: Op): boolean => op === 'ifelse' || op === 'min' || op === 'max';
