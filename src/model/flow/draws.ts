// One number from its law. A draw is a pure function of one word, or by inversion of a few uniforms.

import { BINOMIAL, HYPERGEOMETRIC, POISSON } from '../../distributions/count-noise.js';
import type { Distribution } from '../../distributions/distribution.js';
import type { Form } from '../../distributions/form.js';
import { NORMAL, UNIFORM } from '../../distributions/noise.js';
import { inline } from '../../formula/tree.js';
import { quantileOf, tailOf } from '../meaning/families.js';
import type { ScalarLaw, Weights } from '../meaning/laws.js';
import type { Place } from '../syntax/tree.js';
import type { Id } from './effects.js';
import { drawComposed } from './given-draws.js';
import { asFamily, asWritten, callOnLaw, conditionalQuantile, hasCdf, knownLaw } from './library-laws.js';
import { tableOf } from './lists.js';
import type { Recorder } from './recorder.js';
import { guidedIndex, isCrowded, tabledDraw, tabledQuantile, wordWithUniform } from './tables.js';

/**
 * Where a run's chance comes from. 'words' uses each family's sampler. The others invert uniforms: 'mirrored' ones,
 * which are 1 - u in the second run of a pair, or the 'coordinates' of a design's point.
 */
export type Mode = 'words' | 'mirrored' | 'coordinates';

type Kind<Name> = ScalarLaw<Id> & { readonly kind: Name };

/** A truncated law that has no formulas and no table is drawn this many times at most, and then inverted. */
const TRIES = 32;
/** One that has no cdf either is an error after this many. */
const MOST_TRIES = 100_000;
/** With less probability between its bounds, a truncated law is inverted on the log scale. */
const LEAST_PLAIN_MASS = 1e-6;
const BELOW_ONE = 1 - Number.EPSILON / 2;
/** Up to this many categories are compared in turn. */
const FEW_CATEGORIES = 8;
/** The parameters that only shift or stretch a law, in any family that has them. */
const AFFINE = /^(location|scale|rate)$/;

function uniformsFor(law: ScalarLaw<Id>): number {
  return law.kind === 'mixture' ? 1 + Math.max(...law.laws.map(uniformsFor)) : 1;
}

export class Drawer {
  constructor(
    readonly machine: Recorder,
    readonly mode: Mode,
  ) {}

  /** The word at a fixed place from another. */
  part(word: Id, place: number): Id {
    return this.machine.keyed(word, this.machine.constant(place));
  }

  uniform(word: Id, place: Place): Id {
    const { machine } = this;
    if (this.mode === 'coordinates') return machine.coordinate(place);
    const u = machine.noise(UNIFORM, word);
    if (this.mode === 'words') return u;
    const half = machine.constant(0.5);
    return machine.apply(
      'add',
      machine.apply('multiply', machine.apply('subtract', u, half), machine.sign),
      half,
    );
  }

  normal(word: Id, place: Place): Id {
    const { machine } = this;
    return this.mode === 'words'
      ? machine.noise(NORMAL, word)
      : machine.apply('qnorm', this.uniform(word, place));
  }

  /** What cannot be inverted is drawn by words in every mode. */
  get byWords(): Drawer {
    return this.mode === 'words' ? this : new Drawer(this.machine, 'words');
  }

  /** A word for `byWords`. In the other modes it is a hash of the bits of one uniform. */
  plainWord(word: Id, place: Place): Id {
    return this.mode === 'words' ? word : this.part(this.uniform(word, place), 1);
  }

  draw(law: ScalarLaw<Id>, word: Id): Id {
    if (this.mode === 'words') return this.sample(law, word);
    if (law.kind === 'given' && !hasCdf(law)) return drawComposed(this, law.sampler, word, law.place)[0];
    const uniforms = Array.from({ length: uniformsFor(law) }, (_, k) =>
      this.uniform(k === 0 ? word : this.part(word, -k), law.place),
    );
    return this.invert(law, uniforms);
  }

  private sample(given: ScalarLaw<Id>, word: Id): Id {
    const law = asWritten(this.machine, given);
    if (law.kind === 'family') return this.family(law.form, law.args, word);
    if (law.kind === 'mixture') {
      const own = this.part(word, -1);
      return this.choose(law, this.uniform(word, law.place), (part) => this.sample(part, own));
    }
    if (law.kind === 'given' && !hasCdf(law)) return drawComposed(this, law.sampler, word, law.place)[0];
    if (law.kind === 'given') return tabledDraw(this.machine, law.sampler as Distribution, word);
    if (law.kind === 'truncated' && !this.hasFormulas(law.law)) {
      const made = law.isFixed && hasCdf(law) && knownLaw(this.machine, law);
      return made && !isCrowded(made) ? tabledDraw(this.machine, made, word) : this.retry(law, word);
    }
    return this.invert(law, [this.uniform(word, law.place)]);
  }

  family(form: Form, args: readonly Id[], word: Id): Id {
    const { machine } = this;
    const names: string[] = [];
    const values = [...args];
    const value = (text: string): Id => inline(machine, form.tree(text, names), values);
    for (const [name, [noise, ...texts]] of Object.entries(form.formulas.noises)) {
      values.push(
        machine.noise(noise, names.length === 0 ? word : this.part(word, -names.length), texts.map(value)),
      );
      names.push(name);
    }
    return value(form.formulas.draw);
  }

  private invert(law: ScalarLaw<Id>, [u, ...rest]: readonly Id[]): Id {
    if (law.kind === 'mixture') return this.choose(law, u, (part) => this.invert(part, rest));
    if (law.kind === 'categorical') {
      const index = this.category(law, u);
      return law.values ? law.values.at(index, index) : index;
    }
    return hasCdf(law) ? this.quantile(law, u) : this.byWords.sample(law, this.part(u, 1));
  }

  /** For a law that `hasCdf`, and 0 < u < 1. */
  quantile(given: ScalarLaw<Id>, u: Id): Id {
    const { machine } = this;
    const law = asFamily(machine, given);
    if (law.kind === 'family') return this.familyQuantile(law, u);
    if (law.kind === 'truncated') return this.invertTruncated(law, u);
    if (law.kind === 'categorical' && !law.values) return this.category(law, u);
    const made = knownLaw(machine, law);
    return made
      ? tabledQuantile(machine, made, u)
      : callOnLaw(machine, law, u, (own, p) => own.quantileAt(p, true, false));
  }

  /** By a formula, by a count's own sampler, or by a table where the law's shape is known; else one value at a time. */
  private familyQuantile(law: Kind<'family'>, u: Id): Id {
    const { machine } = this;
    const { form, args } = law;
    if (form.formulas.quantile) return quantileOf(machine, form, args, u);
    const [[noise], ...others] = Object.values(form.formulas.noises);
    if (others.length === 0 && [POISSON, BINOMIAL, HYPERGEOMETRIC].includes(noise))
      return this.family(form, args, wordWithUniform(machine, u));
    const made = knownLaw(machine, law);
    if (made) return tabledQuantile(machine, made, u);
    const [zero, one] = [machine.constant(0), machine.constant(1)];
    const units = form.names.map((name, k) =>
      name === 'location' ? zero : AFFINE.test(name) ? one : args[k],
    );
    const standard = knownLaw(machine, { ...law, args: units });
    if (!standard) return quantileOf(machine, form, args, u);
    const [location = zero, given = one, rate] = ['location', 'scale', 'rate'].map(
      (name): Id | undefined => args[form.names.indexOf(name)],
    );
    const scale = rate === undefined ? given : machine.apply('divide', one, machine.apply('abs', rate));
    const plain = machine.apply(
      'add',
      machine.apply('multiply', tabledQuantile(machine, standard, u), scale),
      location,
    );
    // At the edges of the parameters, 0 may meet Infinity.
    const isNumber = machine.apply('equal', machine.apply('equal', plain, plain), one);
    return machine.branch(
      isNumber,
      () => [plain],
      () => [quantileOf(machine, form, args, u)],
    )[0];
  }

  /** The first category, from 1, whose running sum is above u times the total. */
  category({ weights, total, sums }: Weights<Id> & Pick<Kind<'categorical'>, 'sums'>, u: Id): Id {
    const { machine } = this;
    if (sums && sums.length > FEW_CATEGORIES) return guidedIndex(machine, sums, u);
    const level = machine.apply('multiply', u, total);
    const others = machine.apply('subtract', weights.length, machine.constant(1));
    return machine.fold(others, [machine.constant(1), machine.constant(0)], (k, [index, sum]) => {
      const next = machine.apply('add', sum, weights.at(k, k));
      return [machine.apply('add', index, machine.apply('lessOrEqual', next, level)), next];
    })[0];
  }

  /** Each run draws from the part that its index, from 1, names. */
  among<Part>(index: Id, parts: readonly Part[], draw: (part: Part) => readonly Id[]): readonly Id[] {
    const { machine } = this;
    const between = (first: number, last: number): readonly Id[] => {
      if (first === last) return draw(parts[first - 1]);
      const middle = (first + last) >> 1;
      const isEarly = machine.apply('lessOrEqual', index, machine.constant(middle));
      return machine.branch(
        isEarly,
        () => between(first, middle),
        () => between(middle + 1, last),
      );
    };
    return between(1, parts.length);
  }

  private choose(law: Kind<'mixture'>, u: Id, draw: (part: ScalarLaw<Id>) => Id): Id {
    const index = this.category(law, u);
    const parts = law.laws.map((part) => asFamily(this.machine, part));
    const merged = this.merged(parts, index);
    return merged ? draw(merged) : this.among(index, parts, (part) => [draw(part)])[0];
  }

  /** Laws of one family need no branch: each run picks its parameters, and gets the same value. */
  private merged(parts: readonly ScalarLaw<Id>[], index: Id): ScalarLaw<Id> | undefined {
    const { machine } = this;
    const [first] = parts;
    if (first.kind !== 'family' || parts.some((part) => part.kind !== 'family' || part.form !== first.form))
      return undefined;
    // A few parts are sooner drawn apart where fixed parameters give each a table or a quicker sampler.
    const { quantile, noises } = first.form.formulas;
    const isPlain =
      this.mode === 'words' ? Object.values(noises).every(([noise]) => !noise.fillAlike) : quantile;
    if (!isPlain && (this.mode !== 'words' || parts.length <= FEW_CATEGORIES)) return undefined;
    const args = first.args.map((_, k) => {
      const values = parts.map((part) => (part as Kind<'family'>).args[k]);
      if (values.every((value) => value === values[0])) return values[0];
      const known = values.map((value) => machine.known(value));
      if (values.length > 3 && !known.includes(undefined))
        return machine.table(tableOf(known as number[])).at(index, index);
      return values.reduce((rest, value, place) =>
        machine.apply('ifelse', machine.apply('less', machine.constant(place), index), value, rest),
      );
    });
    return { ...first, args };
  }

  private hasFormulas(given: ScalarLaw<Id>): boolean {
    const law = asFamily(this.machine, given);
    return (
      law.kind === 'family' &&
      !law.form.family.isDiscrete &&
      !!law.form.formulas.tails &&
      !!law.form.formulas.quantile
    );
  }

  private invertTruncated(law: Kind<'truncated'>, u: Id): Id {
    const { machine } = this;
    const { min, max } = law;
    const exactly = (): Id[] => {
      const made = knownLaw(machine, law);
      return [made ? tabledQuantile(machine, made, u) : conditionalQuantile(machine, law, u)];
    };
    if (!this.hasFormulas(law.law)) return exactly()[0];
    const { form, args } = asFamily(machine, law.law) as Kind<'family'>;
    const below =
      machine.known(min) === -Infinity ? machine.constant(0) : tailOf(machine, form, args, min, true);
    const upTo =
      machine.known(max) === Infinity ? machine.constant(1) : tailOf(machine, form, args, max, true);
    const mass = machine.apply('subtract', upTo, below);
    const p = machine.apply(
      'min',
      machine.apply('add', below, machine.apply('multiply', u, mass)),
      machine.constant(BELOW_ONE),
    );
    const plain = machine.apply('min', machine.apply('max', quantileOf(machine, form, args, p), min), max);
    return machine.branch(machine.apply('less', mass, machine.constant(LEAST_PLAIN_MASS)), exactly, () => [
      plain,
    ])[0];
  }

  private retry(law: Kind<'truncated'>, word: Id): Id {
    const { machine } = this;
    const tries = hasCdf(law) ? TRIES : MOST_TRIES;
    const [value, isFound] = machine.loop([], 2, (turn, none, exit) => {
      exit(machine.apply('less', machine.constant(tries), turn), [machine.constant(0), machine.constant(0)]);
      const x = this.sample(law.law, machine.keyed(word, turn));
      exit(
        machine.apply(
          'and',
          machine.apply('lessOrEqual', law.min, x),
          machine.apply('lessOrEqual', x, law.max),
        ),
        [x, machine.constant(1)],
      );
      return none;
    });
    if (hasCdf(law))
      return machine.branch(
        isFound,
        () => [value],
        () => [this.invertTruncated(law, this.uniform(word, law.place))],
      )[0];
    const describe = (_: number, [min, max]: readonly number[]): string =>
      `none of ${tries} draws fell from min = ${min} to max = ${max}, and the law has no cdf to invert.`;
    machine.require({
      value: isFound,
      min: 1,
      max: 1,
      place: law.place,
      shown: [law.min, law.max],
      describe,
    });
    return value;
  }
}
