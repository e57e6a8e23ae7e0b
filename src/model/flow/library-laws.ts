// Between the laws of a model and the library's objects.
import { categorical } from '../../distributions/categorical.js';
import { Distribution } from '../../distributions/distribution.js';
import { families } from '../../distributions/families.js';
import type { Values } from '../../distributions/family.js';
import { formOf } from '../../distributions/form.js';
import type { Algebra } from '../../formula/tree.js';
import type { Sampler } from '../../rng/sampler.js';
import { mixture } from '../../sampling/mixture.js';
import { MixtureDistribution } from '../../sampling/mixture-distribution.js';
import { MixtureSampler } from '../../sampling/mixture-sampler.js';
import { truncated } from '../../sampling/truncated.js';
import { Truncated } from '../../sampling/truncated-law.js';
import { Window } from '../../sampling/window.js';
import { totalWeight } from '../../validation/weights.js';
import { knownLength } from '../meaning/arrays.js';
import { remembering } from '../meaning/families.js';
import { runningSums, type ScalarLaw, type Weights } from '../meaning/laws.js';
import type { Elements, Machine } from '../meaning/machine.js';
import type { Table } from '../syntax/tree.js';
import { tableOf } from './lists.js';
import { isCrowded } from './tables.js';

/** A law from `params` as if the text had named its family, where it has one. */
export function asFamily<S>(algebra: Algebra<S>, law: ScalarLaw<S>): ScalarLaw<S> {
  const family = law.kind === 'given' && families().get(law.sampler.family);
  if (!family) return law;
  const values = law.sampler.parameters as Values;
  const form = formOf(family, values);
  const args = form.parameters.map(({ name, default: usual }) => algebra.constant(values[name] ?? usual));
  return { kind: 'family', form, args, place: law.place };
}

export interface MixtureParts {
  readonly components: readonly Sampler[];
  readonly weights: readonly number[];
}

/** For weights that the library has checked. */
export function fixedWeights<S>(
  machine: Machine<S>,
  given: ArrayLike<number>,
): Weights<S> & { readonly sums: Table } {
  const values = Float64Array.from(given);
  const { scale } = totalWeight(values);
  const table = tableOf(values.map((weight) => weight * scale));
  const sums = runningSums(table) as Table;
  return { weights: machine.table(table), total: machine.constant(sums.values[sums.length - 1]), sums };
}

/** A law from `params` as if the text had written it out, where that is the quicker way to draw it. */
export function asWritten<S>(machine: Machine<S>, given: ScalarLaw<S>): ScalarLaw<S> {
  const law = asFamily(machine, given);
  if (law.kind !== 'given') return law;
  const { sampler, place } = law;
  if (sampler instanceof MixtureDistribution || sampler instanceof MixtureSampler) {
    const { components, weights } = sampler.parameters as MixtureParts;
    const laws = components.map((part): ScalarLaw<S> => ({ kind: 'given', sampler: part, place }));
    return { kind: 'mixture', laws, ...fixedWeights(machine, weights), place };
  }
  if ((sampler instanceof Truncated || sampler instanceof Window) && isCrowded(sampler)) {
    const { dist, min, max } = sampler.parameters as { dist: Sampler; min: number; max: number };
    const [low, high] = [machine.constant(min), machine.constant(max)];
    return {
      kind: 'truncated',
      law: { kind: 'given', sampler: dist, place },
      min: low,
      max: high,
      isFixed: true,
      place,
    };
  }
  const listing = sampler instanceof Distribution && sampler.listing;
  if (!listing) return law;
  const values = machine.table(tableOf(listing.values));
  return { kind: 'categorical', values, ...fixedWeights(machine, listing.weights), place };
}

export function hasCdf<S>(law: ScalarLaw<S>): boolean {
  if (law.kind === 'given') return law.sampler instanceof Distribution;
  if (law.kind === 'truncated') return hasCdf(law.law);
  return law.kind !== 'mixture' || law.laws.every(hasCdf);
}

/** How to make a law's object from the numbers that `args` come to. */
export interface Maker<S> {
  readonly args: readonly S[];
  make(values: readonly number[]): Distribution;
}

/** For a law that `hasCdf`. */
export function makerOf<S>(machine: Machine<S>, root: ScalarLaw<S>): Maker<S> {
  const args: S[] = [];
  const take = (own: readonly S[]): ((values: readonly number[]) => number[]) => {
    const start = args.length;
    for (const arg of own) args.push(arg);
    return (values) => values.slice(start, start + own.length);
  };
  const visit = (law: ScalarLaw<S>): Maker<S>['make'] => {
    const listed = (array: Elements<S>): S[] =>
      Array.from({ length: knownLength(machine, array, law.place) }, (_, k) =>
        array.at(machine.constant(k + 1), machine.constant(k + 1)),
      );
    if (law.kind === 'given') return () => law.sampler as Distribution;
    if (law.kind === 'family') {
      const own = take(law.args);
      return (values) => {
        const fault = law.form.faultOf(own(values));
        if (fault) throw law.form.error(fault);
        return law.form.family.create(law.form.byName(own(values)));
      };
    }
    if (law.kind === 'truncated') {
      const [inner, bounds] = [visit(law.law), take([law.min, law.max])];
      return (values) => truncated(inner(values), { min: bounds(values)[0], max: bounds(values)[1] });
    }
    const weights = take(listed(law.weights));
    if (law.kind === 'mixture') {
      const parts = law.laws.map(visit);
      return (values) =>
        mixture({ components: parts.map((part) => part(values)), weights: weights(values) }) as Distribution;
    }
    const labels = law.values && take(listed(law.values));
    return (values) =>
      categorical({
        weights: weights(values),
        values: labels?.(values) ?? weights(values).map((_, k) => k + 1),
      });
  };
  return { make: visit(root), args };
}

/** Undefined where the library refuses the law. */
function attempt<S>({ make }: Maker<S>, values: readonly number[]): Distribution | undefined {
  try {
    return make(values);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The object of a law whose arguments are all known, and valid. */
export function knownLaw<S>(machine: Machine<S>, law: ScalarLaw<S>): Distribution | undefined {
  const maker = makerOf(machine, law);
  const values = maker.args.map((arg) => machine.known(arg));
  return values.includes(undefined) ? undefined : attempt(maker, values as number[]);
}

/** A function of a law's object and one more number. It is NaN where the library refuses the law. */
export function callOnLaw<S>(
  machine: Machine<S>,
  law: ScalarLaw<S>,
  x: S,
  f: (made: Distribution, x: number) => number,
): S {
  const maker = makerOf(machine, law);
  const made = remembering((values) => attempt(maker, values));
  return machine.call(
    (own, ...values) => {
      const object = made(values);
      return object ? f(object, own) : NaN;
    },
    [x, ...maker.args],
  );
}

/** The library's quantile of a truncated law, which holds however far out the bounds are. */
export function conditionalQuantile<S>(
  machine: Machine<S>,
  law: ScalarLaw<S> & { kind: 'truncated' },
  u: S,
): S {
  const value = callOnLaw(machine, law, u, (made, p) => made.quantileAt(p, true, false));
  machine.require({
    value,
    min: -Infinity,
    max: Infinity,
    place: law.place,
    shown: [law.min, law.max],
    describe: (_, [min, max]) => `the law has no probability from min = ${min} to max = ${max}.`,
  });
  return value;
}
