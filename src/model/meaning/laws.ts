// The law of a draw, with its arguments computed and checked.
import type { Form } from '../../distributions/form.js';
import type { Sampler } from '../../rng/sampler.js';
import { type Law, mistake, type Place, type Table } from '../syntax/tree.js';
import { argumentsOf } from '../syntax/walk.js';
import { asArray, reduce } from './array-functions.js';
import { asShape, commonShape, describeShape, elementOf, requireEqual } from './arrays.js';
import type { Evaluator } from './evaluator.js';
import { checkedParameters, requireTogether } from './families.js';
import { Elements, type Machine, type Shape } from './machine.js';

/** Checked weights, with their sum. */
export interface Weights<S> {
  readonly weights: Elements<S>;
  readonly total: S;
}

/** The law of one number. */
export type ScalarLaw<S> = { readonly place: Place } & (
  | { readonly kind: 'family'; readonly form: Form; readonly args: readonly S[] }
  /** `isFixed` says that no argument is an array, and that each is the same in every run. */
  | {
      readonly kind: 'truncated';
      readonly law: ScalarLaw<S>;
      readonly min: S;
      readonly max: S;
      readonly isFixed: boolean;
    }
  | ({ readonly kind: 'mixture'; readonly laws: readonly ScalarLaw<S>[] } & Weights<S>)
  /** `sums` are the running sums of the weights, where those are the same in every run. */
  | ({ readonly kind: 'categorical'; readonly values?: Elements<S>; readonly sums?: Table } & Weights<S>)
  | { readonly kind: 'given'; readonly sampler: Sampler }
);

/** Independent draws: one law for all the elements, or, with a shape, one for each. */
export interface Laws<S> {
  readonly shape: Shape<S> | undefined;
  at(i: S, j: S): ScalarLaw<S>;
}

export function checkedWeights<S>(machine: Machine<S>, weights: Elements<S>, place: Place): Weights<S> {
  const describe = (x: number, [k]: readonly number[]): string =>
    `weight ${k} must be a finite number, 0 or more; got ${x}.`;
  const checked = new Elements<S>(weights, (k) => {
    const value = weights.at(k, k);
    machine.require({ value, min: 0, max: Number.MAX_VALUE, place, shown: [k], describe });
    return value;
  });
  const total = reduce(machine, checked, 'add', 0);
  machine.require({
    value: total,
    min: Number.MIN_VALUE,
    max: Number.MAX_VALUE,
    place,
    describe: (x) => `the sum of the weights must be finite and above 0; got ${x}.`,
  });
  return { weights, total };
}

/** Where no argument is an array, the law is made and checked once. */
function lawsOf<S>(machine: Machine<S>, shape: Shape<S> | undefined, at: Laws<S>['at']): Laws<S> {
  if (shape) return { shape, at };
  const law = at(machine.constant(1), machine.constant(1));
  return { shape, at: () => law };
}

function truncatedLaws<S>(evaluator: Evaluator<S>, law: Law & { kind: 'truncated' }): Laws<S> {
  const { machine } = evaluator;
  const { place } = law;
  const inner = scalarLaws(evaluator, law.law);
  const bounds = [evaluator.value(law.min), evaluator.value(law.max)];
  const shape = commonShape(machine, [inner.shape, ...bounds.map(asShape)], place);
  const isFixed = !shape && argumentsOf(law).every((arg) => evaluator.isFixed(arg));
  return lawsOf(machine, shape, (i, j) => {
    const [min, max] = bounds.map((bound) => elementOf(bound, i, j));
    machine.require({
      value: machine.apply('lessOrEqual', min, max),
      min: 1,
      max: 1,
      place,
      shown: [min, max],
      describe: (_, [a, b]) => `the min of truncated must be at most its max; got min = ${a}, max = ${b}.`,
    });
    const own = inner.at(i, j);
    if (own.kind !== 'truncated') return { kind: 'truncated', law: own, min, max, isFixed, place };
    return {
      ...own,
      min: machine.apply('max', min, own.min),
      max: machine.apply('min', max, own.max),
      isFixed,
      place,
    };
  });
}

/** The weights are a vector, or a matrix with a row for each component and a column for each element. */
function mixtureLaws<S>(evaluator: Evaluator<S>, law: Law & { kind: 'mixture' }): Laws<S> {
  const { machine } = evaluator;
  const { place } = law.weights;
  const parts = law.laws.map((part) => scalarLaws(evaluator, part));
  const all = asArray(machine, evaluator.value(law.weights));
  const count = machine.constant(parts.length);
  requireEqual(machine, count, all.length, place, (a, b) => `the mixture has ${a} laws, and ${b} weights.`);
  const each =
    all.columns === undefined ? undefined : { length: machine.constant(all.columns), most: all.columns };
  const weightsAt = (i: S): Weights<S> =>
    checkedWeights(
      machine,
      new Elements<S>({ length: count, most: parts.length }, (k) => all.at(k, i)),
      place,
    );
  const shared = each ? undefined : weightsAt(count);
  return lawsOf(
    machine,
    commonShape(machine, [each, ...parts.map(({ shape }) => shape)], law.place),
    (i, j) => ({
      kind: 'mixture',
      laws: parts.map((part) => part.at(i, j)),
      ...(shared ?? weightsAt(i)),
      place: law.place,
    }),
  );
}

const knownSums = /* @__PURE__ */ new WeakMap<Table, Table | undefined>();

/** Undefined for weights that are not valid. */
export function runningSums(weights: Table): Table | undefined {
  if (!knownSums.has(weights)) {
    const values = weights.values.slice();
    for (let k = 1; k < values.length; k++) values[k] += values[k - 1];
    const total = values[values.length - 1];
    const isValid = total > 0 && total < Infinity && weights.values.every((weight) => weight >= 0);
    knownSums.set(weights, isValid ? { values, length: values.length } : undefined);
  }
  return knownSums.get(weights);
}

/** The weights are a vector, or a matrix with a row for each element. */
function categoricalLaws<S>(evaluator: Evaluator<S>, law: Law & { kind: 'categorical' }): Laws<S> {
  const { machine } = evaluator;
  const { place } = law.weights;
  const all = evaluator.value(law.weights);
  if (!(all instanceof Elements))
    throw mistake(place, 'the weights must be an array, such as [0.2, 0.5, 0.3].');
  const { columns } = all;
  const row = columns === undefined ? all : { length: machine.constant(columns), most: columns };
  const values = law.values && asArray(machine, evaluator.value(law.values));
  if (values?.columns !== undefined)
    throw mistake(law.place, `the values must be a list of numbers; got ${describeShape(machine, values)}.`);
  if (values)
    requireEqual(
      machine,
      row.length,
      values.length,
      law.place,
      (a, b) => `there are ${a} weights, and ${b} values.`,
    );
  const fixed = columns === undefined ? evaluator.fixedTable(law.weights) : undefined;
  const sums = fixed && runningSums(fixed);
  if (sums) {
    const total = machine.constant(sums.values[sums.length - 1]);
    return {
      shape: undefined,
      at: () => ({ kind: 'categorical', weights: all, total, values, sums, place: law.place }),
    };
  }
  return lawsOf(machine, columns === undefined ? undefined : { length: all.length, most: all.most }, (i) => {
    const weights = columns === undefined ? all : new Elements<S>(row, (k) => all.at(i, k));
    return { kind: 'categorical', ...checkedWeights(machine, weights, place), values, place: law.place };
  });
}

export function isJoint(law: Law): boolean {
  return law.kind === 'joint' || (law.kind === 'given' && law.sampler.isVector);
}

export function scalarLaws<S>(evaluator: Evaluator<S>, law: Law): Laws<S> {
  const { machine } = evaluator;
  const { place } = law;
  if (law.kind === 'joint' || isJoint(law))
    throw mistake(place, 'this is a law of arrays, where a law of single numbers is needed.');
  if (law.kind === 'given') return { shape: undefined, at: () => law };
  if (law.kind === 'truncated') return truncatedLaws(evaluator, law);
  if (law.kind === 'mixture') return mixtureLaws(evaluator, law);
  if (law.kind === 'categorical') return categoricalLaws(evaluator, law);
  const { form } = law;
  const values = checkedParameters(
    machine,
    form,
    law.args.map((arg) => evaluator.value(arg)),
    law.args,
  );
  return lawsOf(machine, commonShape(machine, values.map(asShape), place), (i, j) => {
    const args = values.map((value) => elementOf(value, i, j));
    requireTogether(machine, form, args, place);
    return { kind: 'family', form, args, place };
  });
}
