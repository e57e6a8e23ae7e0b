// Between the laws of a model and the library's objects.
import { categorical } from '../../distributions/categorical.js';
import { Distribution } from '../../distributions/distribution.js';
import { families } from '../../distributions/families.js';
import type { Values } from '../../distributions/family.js';
import { formOf } from '../../distributions/form.js';
import type { Algebra } from '../../formula/tree.js';
import { mixture } from '../../sampling/mixture.js';
import { truncated } from '../../sampling/truncated.js';
import { knownLength } from '../meaning/arrays.js';
import { remembering } from '../meaning/families.js';
import type { ScalarLaw } from '../meaning/laws.js';
import type { Elements, Machine } from '../meaning/machine.js';
import { mistake } from '../syntax/tree.js';

/** A law from `params` as if the text had named its family, where it has one. */
export function asFamily<S>(algebra: Algebra<S>, law: ScalarLaw<S>): ScalarLaw<S> {
  const family = law.kind === 'given' && families().get(law.sampler.family);
  if (!family) return law;
  const values = law.sampler.parameters as Values;
  const form = formOf(family, values);
  const args = form.parameters.map(({ name, default: usual }) => algebra.constant(values[name] ?? usual));
  return { kind: 'family', form, args, place: law.place };
}

/** How to make a law's object from the numbers that `args` come to. */
export interface Maker<S> {
  readonly args: readonly S[];
  make(values: readonly number[]): Distribution;
}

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
    if (law.kind === 'given') {
      const { sampler } = law;
      if (!(sampler instanceof Distribution))
        throw mistake(law.place, `${sampler.family} has no cdf, which is needed here.`);
      return () => sampler;
    }
    if (law.kind === 'family') {
      const own = take(law.args);
      return (values) => law.form.family.create(law.form.byName(own(values)));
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

/** A function of a law's object and one more number. It is NaN where the library refuses the law. */
export function callOnLaw<S>(
  machine: Machine<S>,
  law: ScalarLaw<S>,
  x: S,
  f: (made: Distribution, x: number) => number,
): S {
  const { args, make } = makerOf(machine, law);
  const made = remembering((values) => {
    try {
      return make(values);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  });
  return machine.call(
    (own, ...values) => {
      const object = made(values);
      return object ? f(object, own) : NaN;
    },
    [x, ...args],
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
