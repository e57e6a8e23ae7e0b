// The laws of arrays, with their arguments computed and checked.
import { COUNT, FINITE, FINITE_POSITIVE, Range } from '../../distributions/ranges.js';
import type { Sampler } from '../../rng/sampler.js';
import { type Expression, type Law, mistake, type Place } from '../syntax/tree.js';
import { asVector, reduce } from './array-functions.js';
import { forEachIndex, knownLength, requireEqual, shapeOf, stored } from './arrays.js';
import { type Factor, factorOf } from './cholesky.js';
import type { Evaluator } from './evaluator.js';
import { checkedWeights, type ScalarLaw, scalarLaws, type Weights } from './laws.js';
import { Elements, type Machine, type Shape } from './machine.js';

/** `shape` is that of one draw. A `df` of Infinity means normal. */
export type JointLaw<S> = { readonly shape: Shape<S>; readonly place: Place } & (
  | { readonly kind: 'elliptical'; readonly centre: Elements<S>; readonly factor: Factor<S>; readonly df: S }
  | { readonly kind: 'dirichlet'; readonly alpha: Elements<S>; readonly total: S }
  | ({ readonly kind: 'multinomial'; readonly trials: S } & Weights<S>)
  | {
      readonly kind: 'copula';
      readonly marginals: readonly ScalarLaw<S>[];
      /** Of the latent normals' correlations. */
      readonly factor: Factor<S>;
      readonly df: S;
    }
  | { readonly kind: 'given'; readonly sampler: Sampler }
);

type Written = Law & { readonly kind: 'joint' };

const DEGREES = /* @__PURE__ */ new Range('a number, 0.1 or more', 0.1, Infinity);
const TOTAL = /* @__PURE__ */ new Range('above 0 and at most 1e308', Number.MIN_VALUE, 1e308);

/** @param element which element of an array the value is, if it is one */
function checked<S>(machine: Machine<S>, value: S, range: Range, what: string, place: Place, element?: S): S {
  const { min, max, isWhole, allowed } = range;
  const describe = (x: number, [i]: readonly number[]): string =>
    `${what} must be ${allowed}; got ${x}${i === undefined ? '' : ` for element ${i}`}.`;
  machine.require({
    value,
    min,
    max,
    isWhole,
    place,
    shown: element === undefined ? [] : [element],
    describe,
  });
  return value;
}

function numberOf<S>(evaluator: Evaluator<S>, { name, args }: Written, key: string, range: Range): S {
  const what = `the ${key} of ${name}`;
  return checked(evaluator.machine, evaluator.scalar(args[key], what), range, what, args[key].place);
}

function degreesOf<S>(evaluator: Evaluator<S>, law: Written): S {
  return law.args.df ? numberOf(evaluator, law, 'df', DEGREES) : evaluator.machine.constant(Infinity);
}

/** A vector whose elements may be read again and again. */
function vectorOf<S>(evaluator: Evaluator<S>, expression: Expression, what: string): Elements<S> {
  const { machine } = evaluator;
  const { place } = expression;
  const value = evaluator.value(expression);
  if (!(value instanceof Elements)) throw mistake(place, `${what} must be an array; got a single number.`);
  const vector = asVector(machine, value, place);
  return vector.isStored ? vector : stored(machine, vector, place);
}

/** A single number for the centre goes with every element. */
function elliptical<S>(evaluator: Evaluator<S>, law: Written, factoring: typeof factorOf<S>): JointLaw<S> {
  const { machine } = evaluator;
  const [key, name] = law.args.mean ? (['mean', 'covariance'] as const) : (['location', 'scale'] as const);
  const what = `the ${key} of ${law.name}`;
  const { place } = law.args[key];
  const df = degreesOf(evaluator, law);
  const value = evaluator.value(law.args[key]);
  const factor = factoring(evaluator, law.args[name], { law: law.name, name });
  const shape = shapeOf(machine, { length: factor.size });
  if (!(value instanceof Elements)) {
    checked(machine, value, FINITE, what, place);
    const centre = new Elements(shape, () => value, true);
    return { kind: 'elliptical', centre, factor, df, shape, place: law.place };
  }
  const vector = asVector(machine, value, place);
  const describe = (a: number, b: number): string => `${what} has ${a} elements, and its ${name} ${b} rows.`;
  requireEqual(machine, vector.length, shape.length, place, describe);
  const sized = new Elements(shape, vector.at, true);
  const centre = vector.isStored ? sized : stored(machine, sized, place);
  forEachIndex(machine, shape, (i) => checked(machine, centre.at(i, i), FINITE, what, place, i));
  return { kind: 'elliptical', centre, factor, df, shape, place: law.place };
}

function dirichlet<S>(evaluator: Evaluator<S>, law: Written): JointLaw<S> {
  const { machine } = evaluator;
  const what = 'the alpha of dirichlet';
  const { place } = law.args.alpha;
  const alpha = vectorOf(evaluator, law.args.alpha, what);
  const each = new Elements<S>(alpha, (i) =>
    checked(machine, alpha.at(i, i), FINITE_POSITIVE, what, place, i),
  );
  const total = checked(machine, reduce(machine, each, 'add', 0), TOTAL, `the sum of ${what}`, place);
  return { kind: 'dirichlet', alpha, total, shape: alpha, place: law.place };
}

function multinomial<S>(evaluator: Evaluator<S>, law: Written): JointLaw<S> {
  const trials = numberOf(evaluator, law, 'size', COUNT);
  const vector = vectorOf(evaluator, law.args.weights, 'the weights of multinomial');
  const weights = checkedWeights(evaluator.machine, vector, law.args.weights.place);
  return { kind: 'multinomial', trials, ...weights, shape: vector, place: law.place };
}

/** A law with arrays for parameters stands for as many marginals. */
function copula<S>(evaluator: Evaluator<S>, law: Written): JointLaw<S> {
  const { machine } = evaluator;
  const { args, place } = law;
  if (!args.correlation === !args.rankCorrelation)
    throw mistake(
      place,
      `copula needs correlation or rankCorrelation${args.correlation ? ', not both' : ''}.`,
    );
  const marginals = law.laws.flatMap((marginal) => {
    const { shape, at } = scalarLaws(evaluator, marginal);
    if (shape?.columns !== undefined)
      throw mistake(marginal.place, 'the parameters of a marginal cannot be matrices.');
    const length = shape ? knownLength(machine, shape, marginal.place) : 1;
    return Array.from({ length }, (_, k) => at(machine.constant(k + 1), machine.constant(k + 1)));
  });
  const df = degreesOf(evaluator, law);
  const name = args.correlation ? 'correlation' : 'rankCorrelation';
  const factor = factorOf(evaluator, args[name], { law: 'copula', name, df });
  if (factor.size !== marginals.length)
    throw mistake(
      args[name].place,
      `the copula has ${marginals.length} marginals, and its ${name} ${factor.size} rows.`,
    );
  return { kind: 'copula', marginals, factor, df, shape: shapeOf(machine, { length: factor.size }), place };
}

/**
 * For a law that `isJoint`.
 * @param factoring finds the factor of a covariance or scale matrix
 */
export function jointLaw<S>(
  evaluator: Evaluator<S>,
  law: Law,
  factoring: typeof factorOf<S> = factorOf,
): JointLaw<S> {
  if (law.kind === 'given')
    return { ...law, shape: shapeOf(evaluator.machine, { length: law.sampler.dimension }) };
  const written = law as Written;
  if (written.name === 'dirichlet') return dirichlet(evaluator, written);
  if (written.name === 'multinomial') return multinomial(evaluator, written);
  return written.name === 'copula' ? copula(evaluator, written) : elliptical(evaluator, written, factoring);
}

/** Checks the law's arguments, and gives the shape of one draw. */
export function jointShape<S>(evaluator: Evaluator<S>, law: Law): Shape<S> {
  return jointLaw(evaluator, law).shape;
}
