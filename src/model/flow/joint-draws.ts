// Draws from the laws of arrays. Element e takes the keyed word at place e from the draw's word, and the gamma that
// makes a t law takes place -1. Every value is made before any is assigned, so the target may be among the arguments.
import { binomial } from '../../distributions/binomial.js';
import type { Family } from '../../distributions/family.js';
import { formOf } from '../../distributions/form.js';
import { gamma } from '../../distributions/gamma.js';
import { normal } from '../../distributions/normal.js';
import { studentT } from '../../distributions/student-t.js';
import { uniform } from '../../distributions/uniform.js';
import { reduce } from '../meaning/array-functions.js';
import { forEachIndex, roomFor, shapeOf, stored } from '../meaning/arrays.js';
import type { Factor } from '../meaning/cholesky.js';
import type { Evaluator } from '../meaning/evaluator.js';
import { tailOf } from '../meaning/families.js';
import { type JointLaw, jointLaw } from '../meaning/joint-laws.js';
import type { ScalarLaw } from '../meaning/laws.js';
import { Elements } from '../meaning/machine.js';
import { type Law, mistake, type Place } from '../syntax/tree.js';
import type { Drawer } from './draws.js';
import type { Id } from './effects.js';
import { drawGiven } from './given-draws.js';
import { asFamily, hasCdf, knownLaw } from './library-laws.js';
import { arrayOf, listOf } from './lists.js';
import { atScore } from './tables.js';

type Kind<Name> = JointLaw<Id> & { readonly kind: Name };

/** A larger fixed factor is applied by the library's kernel, which adds in the same order. */
const LARGEST_INLINE = 8;
/** Beyond this shape, the factor that makes a t law is 1 to within rounding. */
const LARGEST_SHAPE = 1e32;
/** Where all of a Dirichlet's gammas are below this, they may have underflowed. None of shape SAFE_ALPHA is. */
const TINY_GAMMA = 1e-250;
const SAFE_ALPHA = 0.1;
const MOST_TABLES = 100;
const BELOW_ONE = 1 - Number.EPSILON / 2;

/** @param args the first parameters; the rest take their defaults */
function familyLaw(
  { machine }: Drawer,
  family: Family,
  args: readonly Id[],
  place: Place,
): ScalarLaw<Id> & { kind: 'family' } {
  const form = formOf(family, {});
  const all = form.parameters.map((parameter, k) => args[k] ?? machine.constant(parameter.default as number));
  return { kind: 'family', form, args: all, place };
}

/** L z, for standard normals z; times sqrt(df / chi-squared) for a t law. */
function scoresOf(
  drawer: Drawer,
  { size, lower, fixed }: Factor<Id>,
  df: Id,
  word: Id,
  place: Place,
): Elements<Id> {
  const { machine } = drawer;
  const shape = shapeOf(machine, { length: size });
  let stretch = machine.constant(1);
  if (machine.known(df) !== Infinity) {
    const half = machine.apply(
      'min',
      machine.apply('multiply', df, machine.constant(0.5)),
      machine.constant(LARGEST_SHAPE),
    );
    const g = drawer.draw(familyLaw(drawer, gamma.descriptor, [half], place), drawer.part(word, -1));
    const root = machine.apply('sqrt', machine.apply('max', g, machine.constant(Number.MIN_VALUE)));
    stretch = machine.apply('divide', machine.apply('sqrt', half), root);
  }
  const normals = new Elements<Id>(shape, (i) => drawer.normal(machine.keyed(word, i), place));
  if (fixed && size > LARGEST_INLINE) {
    const sums = machine.kernel(
      (workspace, z, out) => fixed.bind(workspace, z, out),
      listOf(machine, normals),
      size,
    );
    return arrayOf(
      machine,
      sums.map((sum) => machine.apply('multiply', sum, stretch)),
      place,
    );
  }
  const z = stored(machine, normals, place);
  return new Elements<Id>(shape, (i) => {
    const [sum] = machine.fold(i, [machine.constant(0)], (k, [earlier]) => [
      machine.apply('add', earlier, machine.apply('multiply', lower.at(i, k), z.at(k, k))),
    ]);
    return machine.apply('multiply', sum, stretch);
  });
}

function elliptical(
  drawer: Drawer,
  { centre, factor, df, shape, place }: Kind<'elliptical'>,
  word: Id,
): Elements<Id> {
  const { machine } = drawer;
  const scores = scoresOf(drawer, factor, df, word, place);
  const values = new Elements<Id>(shape, (i) => machine.apply('add', scores.at(i, i), centre.at(i, i)));
  return stored(machine, values, place);
}

/** Each value is its marginal's quantile at the probability of its score. */
function copula(drawer: Drawer, { marginals, factor, df, place }: Kind<'copula'>, word: Id): Elements<Id> {
  const { machine } = drawer;
  const degrees = machine.known(df);
  const isKnown = degrees !== undefined && degrees >= 0.1;
  const scoreLaw = !isKnown ? undefined : degrees === Infinity ? normal() : studentT({ df: degrees });
  const unit = uniform();
  const probabilityOf = (score: Id): Id => {
    if (degrees === Infinity) return machine.apply('pnorm', score);
    if (scoreLaw) return atScore(machine, scoreLaw, unit, score);
    const { form, args } = familyLaw(drawer, studentT.descriptor, [df], place);
    return tailOf(machine, form, args, score, true);
  };
  const values = listOf(machine, scoresOf(drawer, factor, df, word, place)).map((score, k) => {
    const marginal = asFamily(machine, marginals[k]);
    if (!hasCdf(marginal))
      throw mistake(marginal.place, 'a marginal must have a quantile function, and this law has none.');
    const law = scoreLaw && knownLaw(machine, marginal);
    if (scoreLaw && law) return atScore(machine, scoreLaw, law, score);
    const p = machine.apply('max', probabilityOf(score), machine.constant(Number.MIN_VALUE));
    return drawer.quantile(marginal, machine.apply('min', p, machine.constant(BELOW_ONE)));
  });
  return arrayOf(machine, values, place);
}

/** Gammas over their sum. */
function dirichlet(drawer: Drawer, { alpha, shape, place }: Kind<'dirichlet'>, word: Id): Elements<Id> {
  const { machine } = drawer;
  const [gammas, uniforms] = [0, 1].map(() => machine.temporary(roomFor(shape, place), place));
  const drawGamma = (i: Id): void => {
    const [law, own] = [familyLaw(drawer, gamma.descriptor, [alpha.at(i, i)], place), machine.keyed(word, i)];
    const isInverted = drawer.mode !== 'words';
    if (isInverted) uniforms.set(i, i, drawer.uniform(own, place));
    gammas.set(i, i, isInverted ? drawer.quantile(law, uniforms.at(i, i)) : drawer.draw(law, own));
  };
  // Written out, a fixed alpha is known, and gets a table of its quantiles.
  const length = machine.known(shape.length) ?? Infinity;
  if (drawer.mode === 'words' || length > MOST_TABLES) forEachIndex(machine, shape, drawGamma);
  else for (let i = 1; i <= length; i++) drawGamma(machine.constant(i));
  // Near 0 a gamma is a multiple of u^(1 / alpha), so the shares of tiny ones follow from their logarithms.
  const logPower = (i: Id): Id => {
    if (drawer.mode === 'words')
      return machine.apply('log', drawer.uniform(drawer.part(machine.keyed(word, i), -1), place));
    const logGamma = machine.apply('lgamma', machine.apply('add', alpha.at(i, i), machine.constant(1)));
    return machine.apply('add', machine.apply('log', uniforms.at(i, i)), logGamma);
  };
  const rescale = (): Id[] => {
    const least = reduce(machine, alpha, 'min', Infinity);
    const scaled = (i: Id): Id =>
      machine.apply('multiply', logPower(i), machine.apply('divide', least, alpha.at(i, i)));
    const logs = stored(machine, new Elements(shape, scaled), place);
    const top = reduce(machine, logs, 'max', -Infinity);
    forEachIndex(machine, shape, (i) => {
      const gap = machine.apply('divide', machine.apply('subtract', logs.at(i, i), top), least);
      gammas.set(i, i, machine.apply('exp', gap));
    });
    return [reduce(machine, all, 'add', 0)];
  };
  const all = new Elements(shape, gammas.at, true);
  let total = reduce(machine, all, 'add', 0);
  const one = machine.constant(1);
  const isSafe = machine.known(shape.length) && (machine.known(alpha.at(one, one)) ?? 0) >= SAFE_ALPHA;
  if (!isSafe) {
    const areTiny = machine.apply('less', reduce(machine, all, 'max', 0), machine.constant(TINY_GAMMA));
    [total] = machine.branch(areTiny, rescale, () => [total]);
  }
  return new Elements<Id>(shape, (i) => machine.apply('divide', gammas.at(i, i), total));
}

/** Each category but the last takes a binomial share of the trials that are left. */
function multinomial(
  drawer: Drawer,
  { trials, weights, shape, place }: Kind<'multinomial'>,
  word: Id,
): Elements<Id> {
  const { machine } = drawer;
  const [later, counts] = [0, 1].map(() => machine.temporary(roomFor(shape, place), place));
  const others = machine.apply('subtract', shape.length, machine.constant(1));
  // Sums from the end, so that nothing cancels.
  machine.fold(others, [machine.constant(0)], (k, [sum]) => {
    const i = machine.apply('subtract', shape.length, k);
    const next = machine.apply('add', i, machine.constant(1));
    later.set(i, i, machine.apply('add', sum, weights.at(next, next)));
    return [later.at(i, i)];
  });
  const [last] = machine.fold(others, [trials], (i, [left]) => {
    const [own, rest] = [weights.at(i, i), later.at(i, i)];
    // The smaller side is drawn, since a chance near 1 has lost digits.
    const both = machine.apply('max', machine.apply('add', own, rest), machine.constant(Number.MIN_VALUE));
    const chance = machine.apply('divide', machine.apply('min', own, rest), both);
    const k = drawer.draw(
      familyLaw(drawer, binomial.descriptor, [left, chance], place),
      machine.keyed(word, i),
    );
    const count = machine.apply(
      'ifelse',
      machine.apply('less', rest, own),
      machine.apply('subtract', left, k),
      k,
    );
    counts.set(i, i, count);
    return [machine.apply('subtract', left, count)];
  });
  counts.set(shape.length, shape.length, last);
  return new Elements(shape, counts.at, true);
}

export function drawChecked(drawer: Drawer, law: JointLaw<Id>, word: Id): Elements<Id> {
  if (law.kind === 'given') return drawGiven(drawer, law.sampler, word, law.place);
  if (law.kind === 'dirichlet') return dirichlet(drawer, law, word);
  if (law.kind === 'multinomial') return multinomial(drawer, law, word);
  return law.kind === 'copula' ? copula(drawer, law, word) : elliptical(drawer, law, word);
}

export function drawJoint(evaluator: Evaluator<Id>, drawer: Drawer, law: Law, word: Id): Elements<Id> {
  return drawChecked(drawer, jointLaw(evaluator, law), word);
}
