import { type Formula, type Params, readText } from '../formula/read.js';
import type { Operation } from '../formula/tree.js';
import { dnorm, lgamma, pnorm, qnorm } from './special.js';

/** Halves go to the even number. */
function round(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** The remainder with the sign of y. */
function mod(x: number, y: number): number {
  const rest = x % y;
  if (rest === 0) return y < 0 ? -0 : 0;
  return rest < 0 === y < 0 ? rest : rest + y;
}

/** As in C and R, where JavaScript has NaN for 1^NaN and (-1)^Infinity. x^0.5 is the square root. */
function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (y === 0.5) return Math.sqrt(x);
  return y === 2 ? x * x : x ** y;
}

function unlessNaN(x: number, y: number, truth: boolean): number {
  return Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(truth);
}

type Implementation = (x: number, y: number, z: number) => number;

/** Every operation that is not Math's function of the same name. */
const OWN = {
  copy: (x) => x,
  negate: (x) => -x,
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  divide: (x, y) => x / y,
  less: (x, y) => unlessNaN(x, y, x < y),
  lessOrEqual: (x, y) => unlessNaN(x, y, x <= y),
  equal: (x, y) => unlessNaN(x, y, x === y),
  notEqual: (x, y) => unlessNaN(x, y, x !== y),
  and: (x, y) => (x === 0 || y === 0 ? 0 : unlessNaN(x, y, true)),
  or: (x, y) => (x || y ? 1 : unlessNaN(x, y, false)),
  ifelse: (test, yes, no) => (Number.isNaN(test) ? NaN : test ? yes : no),
  min: (x, y) => Math.min(x, y),
  max: (x, y) => Math.max(x, y),
  round,
  mod,
  pow,
  lgamma,
  dnorm,
  pnorm,
  qnorm,
} satisfies Partial<Record<Operation, Implementation>>;

export function implementationOf(op: Operation): Implementation {
  return op in OWN
    ? OWN[op as keyof typeof OWN]
    : Math[op as Exclude<Operation, keyof typeof OWN | 'digamma'>];
}

/** A formula as a function of its variables, worked out node by node with no rewriting. */
export function evaluator(
  formula: Formula,
  variables: readonly string[],
  params?: Params,
): (...values: number[]) => number {
  if (typeof formula === 'function') return (...values) => Number(formula(...values));
  const { nodes, result } = readText(formula, {
    caller: 'reference',
    name: 'the formula',
    variables,
    params,
  });
  const computed = new Float64Array(nodes.length);
  const steps = nodes.map(({ op, value, args: [x = 0, y = 0, z = 0] }): ((point: number[]) => number) => {
    if (op === 'constant') return () => value;
    if (op === 'variable') return (point) => point[value];
    const implementation = implementationOf(op);
    return () => implementation(computed[x], computed[y], computed[z]);
  });
  return (...point) => {
    for (let i = 0; i < steps.length; i++) computed[i] = steps[i](point);
    return computed[result as number];
  };
}
