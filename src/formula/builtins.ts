import type { Algebra, Operation } from './tree.js';

export interface Builtin {
  /** The parameters, as messages show them. */
  readonly signature: string;
  readonly least: number;
  readonly most: number;
  build<S>(list: Algebra<S>, args: S[]): S;
}

/** The prefix of a name pasted from JavaScript or Python. */
export const NAMESPACE = /^(?:Math|math|np|numpy)\./;

// biome-ignore format: one row a kind
export const CONSTANTS = /* @__PURE__ */ new Map(Object.entries({
  pi: Math.PI, π: Math.PI, 'Math.PI': Math.PI, e: Math.E, 'Math.E': Math.E,
  'Math.LN2': Math.LN2, 'Math.LN10': Math.LN10, 'Math.SQRT2': Math.SQRT2, 'Math.SQRT1_2': Math.SQRT1_2,
  Inf: Infinity, inf: Infinity, Infinity, '∞': Infinity, NaN, nan: NaN,
  TRUE: 1, True: 1, true: 1, FALSE: 0, False: 0, false: 0,
}));

// biome-ignore format: one row a kind
const ALIASES = {
  ln: 'log', ceiling: 'ceil', pmin: 'min', pmax: 'max',
  minimum: 'min', maximum: 'max', where: 'ifelse', power: 'pow', fabs: 'abs', absolute: 'abs', rint: 'round',
  arcsin: 'asin', arccos: 'acos', arctan: 'atan', arctan2: 'atan2', gammaln: 'lgamma',
};

// biome-ignore format: one row a kind
const UNARY: readonly Operation[] = [
  'sqrt', 'abs', 'sign', 'floor', 'ceil', 'round', 'exp', 'expm1', 'log1p', 'log2', 'log10', 'cbrt',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'lgamma',
];

function direct(op: Operation, signature: string): Builtin {
  const count = signature.split(',').length;
  return { signature, least: count, most: count, build: (list, args) => list.apply(op, ...args) };
}

function extreme(op: Operation): Builtin {
  const build: Builtin['build'] = (list, args) => args.reduce((a, b) => list.apply(op, a, b));
  return { signature: 'a, b, ...', least: 2, most: Infinity, build };
}

/** Bases 2 and 10 have their own functions, which are exact at whole powers. */
function logarithm<S>(list: Algebra<S>, [x, base]: S[]): S {
  if (base === undefined) return list.apply('log', x);
  if (list.known(base) === 2) return list.apply('log2', x);
  if (list.known(base) === 10) return list.apply('log10', x);
  return list.apply('divide', list.apply('log', x), list.apply('log', base));
}

/** The node of a normal's function for an sd above 0, and the node for an sd of 0. */
type NormalCases = <S>(list: Algebra<S>, x: S, mean: S, sd: S) => [S, S];

function standardized<S>(list: Algebra<S>, x: S, mean: S, sd: S): S {
  return list.apply('divide', list.apply('subtract', x, mean), sd);
}

const density: NormalCases = (list, x, mean, sd) => [
  list.apply('divide', list.apply('dnorm', standardized(list, x, mean, sd)), sd),
  list.apply('ifelse', list.apply('equal', x, mean), list.constant(Infinity), list.constant(0)),
];

const probability: NormalCases = (list, x, mean, sd) => [
  list.apply('pnorm', standardized(list, x, mean, sd)),
  list.apply('lessOrEqual', mean, x),
];

const quantile: NormalCases = (list, p, mean, sd) => {
  const z = list.apply('qnorm', p);
  const isInside = list.apply('less', list.apply('abs', z), list.constant(Infinity));
  return [list.apply('add', mean, list.apply('multiply', sd, z)), list.apply('ifelse', isInside, mean, z)];
};

/** As in R, an sd of 0 is a point mass and a negative one gives NaN. For a constant sd the tests fold away. */
function normal(op: Operation, first: string, cases: NormalCases): Builtin {
  const build: Builtin['build'] = (list, [x, mean, sd = list.constant(1)]) => {
    if (mean === undefined) return list.apply(op, x);
    const zero = list.constant(0);
    const [spread, point] = cases(list, x, mean, sd);
    const degenerate = list.apply('ifelse', list.apply('equal', sd, zero), point, list.constant(NaN));
    return list.apply('ifelse', list.apply('less', zero, sd), spread, degenerate);
  };
  return { signature: `${first}, mean, sd`, least: 1, most: 3, build };
}

function functionTable(): Map<string, Builtin> {
  const table = new Map<string, Builtin>(UNARY.map((op) => [op, direct(op, 'x')]))
    .set('log', { signature: 'x, base', least: 1, most: 2, build: logarithm })
    .set('pow', direct('pow', 'x, y'))
    .set('mod', direct('mod', 'x, y'))
    .set('atan2', direct('atan2', 'y, x'))
    .set('ifelse', direct('ifelse', 'test, yes, no'))
    .set('min', extreme('min'))
    .set('max', extreme('max'))
    .set('dnorm', normal('dnorm', 'x', density))
    .set('pnorm', normal('pnorm', 'x', probability))
    .set('qnorm', normal('qnorm', 'p', quantile));
  for (const [alias, name] of Object.entries(ALIASES)) table.set(alias, table.get(name) as Builtin);
  return table;
}

export const FUNCTIONS = /* @__PURE__ */ functionTable();
