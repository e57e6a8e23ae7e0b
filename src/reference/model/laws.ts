// A draw from a law, as a function of one word.
import { categorical } from '../../distributions/categorical.js';
import { Distribution } from '../../distributions/distribution.js';
import { families } from '../../distributions/families.js';
import { type Form, formOf } from '../../distributions/form.js';
import type { Law, Place } from '../../model/syntax/tree.js';
import { argumentsOf } from '../../model/syntax/walk.js';
import type { Sampler } from '../../rng/sampler.js';
import { mixture } from '../../sampling/mixture.js';
import { truncated } from '../../sampling/truncated.js';
import { BY_WORD } from '../by-word.js';
import type { Parameters } from '../continuous.js';
import { keyedWord, toUniform } from '../generators.js';
import { checkedParameters, type Expressions } from './expressions.js';
import { givenAt, tabledAt } from './given-laws.js';
import { asGrid, elementAt, fail, firstGrid, type Grid, gridOf, numbersIn, use } from './values.js';

/** A truncated law that is not inverted is drawn at most this many times. */
const TRIES = 32;
/** And this many, if it has no cdf. */
const MOST_TRIES = 100_000;

/** The law of one number, with its arguments checked. */
export interface NumberLaw {
  draw(word: bigint): number;
  /** The library's object, for its quantile function. */
  object(): Distribution;
  /** Whether a truncation of it is drawn by inversion. */
  readonly isInverted?: boolean;
  readonly lacksCdf?: boolean;
  readonly truncation?: { readonly law: NumberLaw; readonly min: number; readonly max: number };
}

/** One law for every element, or, with a grid, one for each of its elements. */
export interface ElementLaws {
  readonly grid: Grid | undefined;
  at(row: number, column: number): NumberLaw;
}

function isInverted({ family, formulas }: Form): boolean {
  return !family.isDiscrete && !!formulas.tails && !!formulas.quantile;
}

function familyLaw(form: Form, parameters: Record<string, number>): NumberLaw {
  const { family } = form;
  return {
    draw: (word) => BY_WORD[family.name](word, parameters as Parameters),
    object: () => family.create(parameters),
    isInverted: isInverted(form),
  };
}

/** A law of many steps is not drawn by table. */
function isCrowded(law: Distribution): boolean {
  return law.discrete && !(law.quantile(0.01, { lowerTail: false }) - law.quantile(0.01) <= 1000);
}

/** A truncated law from `params`. */
export function truncatedAt(law: Distribution, word: bigint, place: Place): number {
  if (!isCrowded(law)) return tabledAt(law, word);
  const { dist, min, max } = law.parameters as { dist: Sampler; min: number; max: number };
  return truncatedLaw(givenLaw(dist, place), min, max, true, place).draw(word);
}

function givenLaw(sampler: Sampler, place: Place): NumberLaw {
  const family = families().get(sampler.family);
  return {
    draw: (word) => givenAt(sampler, word, place)[0],
    object: () => sampler as Distribution,
    isInverted: family && isInverted(formOf(family, sampler.parameters)),
    lacksCdf: !(sampler instanceof Distribution),
  };
}

/** @param isFixed whether its arguments are single numbers, and the same in every run */
function truncatedLaw(law: NumberLaw, min: number, max: number, isFixed: boolean, place: Place): NumberLaw {
  const object = (): Distribution => truncated(law.object(), { min, max });
  const checked = (): Distribution => {
    try {
      return object();
    } catch {
      return fail(place, `the law has no probability from ${min} to ${max}.`);
    }
  };
  const { lacksCdf } = law;
  const tries = lacksCdf ? MOST_TRIES : law.isInverted ? 0 : TRIES;
  const draw = (word: bigint): number => {
    if (isFixed && tries === TRIES && !isCrowded(checked())) return tabledAt(checked(), word);
    for (let turn = 1; turn <= tries; turn++) {
      const x = law.draw(keyedWord(word, turn));
      if (x >= min && x <= max) return x;
    }
    return checked().quantile(toUniform(word));
  };
  return { draw, object, lacksCdf, truncation: { law, min, max } };
}

/** Picks the first weight, from 0, whose running sum is above the word's uniform times the total. */
export function chooser(weights: readonly number[], place: Place): (word: bigint) => number {
  const sums: number[] = [];
  for (const weight of weights) sums.push((sums.at(-1) ?? 0) + weight);
  const total = sums.at(-1) ?? 0;
  if (!(total > 0 && total < Infinity && weights.every((weight) => weight >= 0)))
    fail(place, `the weights cannot be ${weights}.`);
  return (word) => sums.slice(0, -1).filter((sum) => sum <= toUniform(word) * total).length;
}

const ofLength = (length: number): Grid => gridOf(length, undefined, () => 0);

function mixtureLaws(run: Expressions, law: Law & { kind: 'mixture' }): ElementLaws {
  const parts = law.laws.map((part) => elementLaws(run, part));
  const { rows, columns } = asGrid(run.value(law.weights));
  if (rows.length !== parts.length) fail(law.weights.place, 'each law needs a weight.');
  const grids = [columns === undefined ? undefined : ofLength(columns), ...parts.map(({ grid }) => grid)];
  const at = (i: number, j: number): NumberLaw => {
    const weights = rows.map((row) => use(row[columns === undefined ? 0 : i]));
    const [choose, laws] = [chooser(weights, law.weights.place), parts.map((part) => part.at(i, j))];
    return {
      draw: (word) => laws[choose(word)].draw(keyedWord(word, -1)),
      object: () => mixture({ components: laws.map((own) => own.object()), weights }) as Distribution,
      lacksCdf: laws.some((own) => own.lacksCdf),
    };
  };
  return { grid: firstGrid(grids, law.place), at };
}

function categoricalLaws(run: Expressions, law: Law & { kind: 'categorical' }): ElementLaws {
  const all = asGrid(run.value(law.weights));
  const count = all.columns ?? all.rows.length;
  const labels = law.values ? asGrid(run.value(law.values)) : gridOf(count, undefined, (k) => k + 1);
  if (labels.rows.length !== count) fail(law.place, 'each value needs a weight.');
  const at = (i: number): NumberLaw => {
    const weights = all.columns === undefined ? numbersIn(all) : all.rows[i].map(use);
    const choose = chooser(weights, law.weights.place);
    return {
      draw: (word) => elementAt(labels, choose(word), 0),
      object: () => categorical({ weights, values: numbersIn(labels) }),
    };
  };
  return { grid: all.columns === undefined ? undefined : ofLength(all.rows.length), at };
}

function truncatedLaws(run: Expressions, law: Law & { kind: 'truncated' }): ElementLaws {
  const inner = elementLaws(run, law.law);
  const bounds = run.values([law.min, law.max]);
  const grid = firstGrid([inner.grid, ...bounds], law.place);
  const isFixed = !grid && argumentsOf(law).every(run.isFixed);
  const at = (i: number, j: number): NumberLaw => {
    const [min, max] = bounds.map((bound) => elementAt(bound, i, j));
    if (!(min <= max)) fail(law.place, `the bounds cannot be ${min} and ${max}.`);
    const own = inner.at(i, j);
    const earlier = own.truncation ?? { law: own, min, max };
    return truncatedLaw(
      earlier.law,
      Math.max(min, earlier.min),
      Math.min(max, earlier.max),
      isFixed,
      law.place,
    );
  };
  return { grid, at };
}

export function elementLaws(run: Expressions, law: Law): ElementLaws {
  if (law.kind === 'joint' || (law.kind === 'given' && law.sampler.isVector))
    throw new TypeError('reference: this is a law of arrays, where a law of single numbers is needed.');
  if (law.kind === 'given') return { grid: undefined, at: () => givenLaw(law.sampler, law.place) };
  if (law.kind === 'mixture') return mixtureLaws(run, law);
  if (law.kind === 'categorical') return categoricalLaws(run, law);
  if (law.kind === 'truncated') return truncatedLaws(run, law);
  const args = run.values(law.args);
  const at = (i: number, j: number): NumberLaw =>
    familyLaw(
      law.form,
      checkedParameters(
        law.form,
        args.map((arg) => elementAt(arg, i, j)),
        law.place,
      ),
    );
  return { grid: firstGrid(args, law.place), at };
}
