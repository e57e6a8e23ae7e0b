// One number from its law. A draw is a pure function of one word, or by inversion of a few uniforms.
import { Distribution } from '../../distributions/distribution.js';
import type { Form } from '../../distributions/form.js';
import { UNIFORM } from '../../distributions/noise.js';
import { inline } from '../../formula/tree.js';
import { quantileOf, tailOf } from '../meaning/families.js';
import type { ScalarLaw, Weights } from '../meaning/laws.js';
import { mistake, type Place } from '../syntax/tree.js';
import type { Id } from './effects.js';
import { asFamily, conditionalQuantile } from './library-laws.js';
import type { Recorder } from './recorder.js';

/**
 * Where a run's chance comes from. 'words' uses each family's sampler. The others invert uniforms: 'mirrored' ones,
 * which are 1 - u in the second run of a pair, or the 'coordinates' of a design's point.
 */
export type Mode = 'words' | 'mirrored' | 'coordinates';

type Kind<Name> = ScalarLaw<Id> & { readonly kind: Name };

/** A truncated law that has no formulas is drawn this many times at most, and then inverted. */
const TRIES = 32;
/** With less probability between its bounds, a truncated law is inverted on the log scale. */
const LEAST_PLAIN_MASS = 1e-6;
const BELOW_ONE = 1 - Number.EPSILON / 2;
/** Up to this many categories are compared in turn. */
const FEW_CATEGORIES = 8;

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

  draw(law: ScalarLaw<Id>, word: Id): Id {
    if (this.mode === 'words') return this.sample(law, word);
    const uniforms = Array.from({ length: uniformsFor(law) }, (_, k) =>
      this.uniform(k === 0 ? word : this.part(word, -k), law.place),
    );
    return this.invert(law, uniforms);
  }

  private sample(given: ScalarLaw<Id>, word: Id): Id {
    const law = asFamily(this.machine, given);
    if (law.kind === 'family') return this.family(law.form, law.args, word);
    if (law.kind === 'mixture') {
      const own = this.part(word, -1);
      return this.choose(law, this.uniform(word, law.place), (part) => this.sample(part, own));
    }
    if (law.kind === 'truncated' && !this.hasFormulas(law.law)) return this.retry(law, word);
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

  private invert(given: ScalarLaw<Id>, [u, ...rest]: readonly Id[]): Id {
    const { machine } = this;
    const law = asFamily(machine, given);
    if (law.kind === 'family') return quantileOf(machine, law.form, law.args, u);
    if (law.kind === 'mixture') return this.choose(law, u, (part) => this.invert(part, rest));
    if (law.kind === 'truncated') return this.invertTruncated(law, u);
    if (law.kind === 'categorical') {
      const index = this.category(law, u);
      return law.values ? law.values.at(index, index) : index;
    }
    const { sampler } = law;
    if (!(sampler instanceof Distribution))
      throw mistake(law.place, `${sampler.family} has no quantile function.`);
    const quantile = sampler.compile('quantile');
    return machine.kernel((workspace, inputs, [out]) => quantile.bind(workspace, inputs, out), [u], 1)[0];
  }

  /** The first category, from 1, whose running sum is above u times the total. */
  category({ weights, total, sums }: Weights<Id> & Pick<Kind<'categorical'>, 'sums'>, u: Id): Id {
    const { machine } = this;
    const level = machine.apply('multiply', u, total);
    if (sums && sums.length > FEW_CATEGORIES) {
      const table = machine.table(sums);
      let index = machine.constant(1);
      for (let left = sums.length; left > 1; left -= left >> 1) {
        const probe = machine.apply('add', index, machine.constant((left >> 1) - 1));
        const isBeyond = machine.apply('lessOrEqual', table.at(probe, probe), level);
        index = machine.apply('add', index, machine.apply('multiply', isBeyond, machine.constant(left >> 1)));
      }
      return index;
    }
    const others = machine.apply('subtract', weights.length, machine.constant(1));
    return machine.fold(others, [machine.constant(1), machine.constant(0)], (k, [index, sum]) => {
      const next = machine.apply('add', sum, weights.at(k, k));
      return [machine.apply('add', index, machine.apply('lessOrEqual', next, level)), next];
    })[0];
  }

  private choose(law: Kind<'mixture'>, u: Id, draw: (part: ScalarLaw<Id>) => Id): Id {
    const { machine } = this;
    const index = this.category(law, u);
    const among = (first: number, last: number): readonly Id[] => {
      if (first === last) return [draw(law.laws[first - 1])];
      const middle = (first + last) >> 1;
      const isEarly = machine.apply('lessOrEqual', index, machine.constant(middle));
      return machine.branch(
        isEarly,
        () => among(first, middle),
        () => among(middle + 1, last),
      );
    };
    return among(1, law.laws.length)[0];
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
    const exactly = (): Id[] => [conditionalQuantile(machine, law, u)];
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
    const [value, isFound] = machine.loop([], 2, (turn, none, exit) => {
      exit(machine.apply('less', machine.constant(TRIES), turn), [machine.constant(0), machine.constant(0)]);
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
    return machine.branch(
      isFound,
      () => [value],
      () => [conditionalQuantile(machine, law, this.uniform(word, law.place))],
    )[0];
  }
}
