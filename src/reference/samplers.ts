// How any sampler gives a block of draws. The composed ones read their parts a block at a time, so the
// block size is part of their definition.
import { categorical } from '../distributions/categorical.js';
import { Distribution } from '../distributions/distribution.js';
import type { MultinomialOptions } from '../distributions/multinomial.js';
import { Multivariate } from '../distributions/multivariate.js';
import type { Formula, Params } from '../formula/index.js';
import type { Sampler } from '../rng/sampler.js';
import { type DensityFormula, Target } from '../sampling/target.js';
import { VariableSet, type Variables } from '../sampling/variables.js';
import { BY_WORD, openIndependent } from './by-word.js';
import { openComposed } from './composed.js';
import { boxMullerPair, CONTINUOUS, type Parameters } from './continuous.js';
import { DISCRETE, multinomialRows } from './discrete.js';
import { openCategorical, uniformInteger } from './finite.js';
import { evaluator } from './formula.js';
import { toUniform, type Words } from './generators.js';
import { openInverted } from './inversion.js';
import { openModel } from './model/run.js';
import { openCopula, openDirichlet, openMultivariateNormal, openMultivariateT } from './multivariate.js';

export const BLOCK = 512;

/** Gives the next `count` draws, each as its coordinates. */
export type Drawer = (count: number) => number[][];

function times<Item>(count: number, make: () => Item): Item[] {
  return Array.from({ length: count }, make);
}

/** Draws a block of each variable in turn, and joins them into points. */
function openVariables(next: Words, { groups }: VariableSet): Drawer {
  const drawers = groups.map(({ sampler }) => openSampler(next, sampler));
  return (count) => {
    const blocks = drawers.map((draw) => draw(count));
    return blocks[0].map((_, i) => blocks.flatMap((block) => block[i]));
  };
}

export function openFormula(next: Words, formula: Formula, variables: Variables, params?: Params): Drawer {
  const set = new VariableSet('reference', 'variables', variables);
  const f = evaluator(formula, set.names, params);
  const draw = openVariables(next, set);
  return (count) => draw(count).map((point) => [f(...point)]);
}

interface Composed {
  readonly formula: Formula;
  readonly quantile: Formula;
  readonly density: Formula;
  readonly variables: Variables;
  readonly proposal: Variables;
  readonly logDensity?: Formula;
  readonly bound?: number;
  readonly logBound: number;
  readonly params?: Params;
}

/** Keeps each item with its chance. A uniform is (16 bits + a uniform) / 65536, the rest drawn only if it matters. */
export function acceptBatch<Item>(
  next: Words,
  items: readonly Item[],
  chance: (item: Item) => number,
): Item[] {
  const leadingBits = new Uint16Array(
    BigUint64Array.from(times(2 * Math.ceil(items.length / 8), next)).buffer,
  );
  return items.filter((item, i) => {
    const ratio = chance(item);
    if (!(ratio >= -1e-9 && ratio <= 1 + 1e-9)) {
      throw new RangeError(`reference: the density is ${ratio} times the envelope at ${item}.`);
    }
    const margin = 65536 * ratio - leadingBits[i];
    return margin >= 1 || (margin > 0 && toUniform(next()) < margin);
  });
}

/** A density in which overflow counts as 0. The engine says where a tail is dead. */
export function densityEvaluator(
  given: DensityFormula,
  proposal: VariableSet,
): (...point: number[]) => number {
  const formula = evaluator((given.logDensity ?? given.density) as Formula, proposal.names, given.params);
  const { deadTails, isLog } = new Target('reference', given, proposal);
  return (...point) => {
    const value = formula(...point);
    if (value < Infinity || !deadTails.contains(point)) return value;
    return isLog ? -Infinity : 0;
  };
}

/** The variables of a rejection sampler's proposal, and the chance that it keeps a point. */
export function acceptanceOf(sampler: Sampler): { set: VariableSet; chance(point: number[]): number } {
  const { density, logDensity, proposal, bound, logBound, params } = sampler.parameters as Composed;
  const set = new VariableSet('reference', 'proposal', proposal);
  const target = densityEvaluator({ density, logDensity, params }, set);
  const logCover = (point: number[]): number =>
    set.groups.reduce(
      (sum, { sampler, first }) =>
        sum +
        (sampler instanceof Multivariate
          ? sampler.pdf(point.slice(first, first + sampler.dimension), { log: true })
          : (sampler as Distribution).pdf(point[first], { log: true })),
      0,
    );
  const chance = (point: number[]): number => {
    const logEnvelope = logCover(point) + (bound === undefined ? logBound : Math.log(bound));
    return logDensity ? Math.exp(target(...point) - logEnvelope) : target(...point) / Math.exp(logEnvelope);
  };
  return { set, chance };
}

function openRejection(next: Words, sampler: Sampler): Drawer {
  const { set, chance } = acceptanceOf(sampler);
  const propose = openVariables(next, set);
  const accepted: number[][] = [];
  let size = 0;
  return (count) => {
    for (let misses = 0; accepted.length < count; misses += size) {
      if (misses > 1e6 * count) throw new RangeError('reference: the acceptance rate is hopeless.');
      size = Math.min(BLOCK, size === 0 ? 8 * count : 2 * size);
      accepted.push(...acceptBatch(next, propose(size), chance));
    }
    return accepted.splice(0, count);
  };
}

function openMultinomial(next: Words, options: MultinomialOptions): Drawer {
  const { size, weights } = options;
  if (size > 24 * (weights.length - 1)) return (count) => multinomialRows(next, options, count);
  const trials = openCategorical(next, categorical({ weights }));
  return (count) => {
    const rows = times(count, () => Array.from(weights, () => 0));
    for (const [i, [label]] of trials(size * count).entries()) rows[i % count][label]++;
    return rows;
  };
}

function openFamily(next: Words, family: string, parameters: Parameters): Drawer {
  if (parameters.method === 'box-muller') {
    return (count) =>
      times(Math.ceil(count / 2), () => boxMullerPair(next))
        .flat()
        .slice(0, count)
        .map((z) => [z * parameters.sd + parameters.mean]);
  }
  const twin = parameters.ncp === undefined ? (CONTINUOUS[family] ?? DISCRETE[family]) : undefined;
  return (count) => times(count, () => [twin ? twin(next, parameters) : BY_WORD[family](next(), parameters)]);
}

export function openSampler(next: Words, sampler: Sampler): Drawer {
  if (sampler instanceof Distribution && sampler.support[0] === sampler.support[1]) {
    return (count) => times(count, () => [sampler.support[0]]);
  }
  const composed =
    openModel(next, sampler) ??
    openIndependent(next, sampler) ??
    openInverted(next, sampler) ??
    openComposed(next, sampler, (part) => openSampler(next, part));
  if (composed) return composed;
  const parts = sampler.parameters as Composed;
  switch (sampler.family) {
    case 'inverseTransform': {
      const quantile = evaluator(parts.quantile, ['u'], parts.params);
      return (count) => times(count, () => [quantile(toUniform(next()))]);
    }
    case 'integers':
      return (count) => times(count, () => [uniformInteger(next, ...(sampler as Distribution).support)]);
    case 'categorical':
      return openCategorical(next, sampler);
    case 'multivariateNormal':
      return openMultivariateNormal(next, sampler);
    case 'multivariateT':
      return openMultivariateT(next, sampler);
    case 'copula':
      return openCopula(next, sampler);
    case 'dirichlet':
      return openDirichlet(next, sampler);
    case 'transform':
      return openFormula(next, parts.formula, parts.variables, parts.params);
    case 'multinomial':
      return openMultinomial(next, sampler.parameters as MultinomialOptions);
    case 'rejection':
      return openRejection(next, sampler);
    default:
      return openFamily(next, sampler.family, sampler.parameters as Parameters);
  }
}

/** All of `n` draws, a block at a time and row after row. */
export function drawAll(draw: Drawer, n: number, out: Float64Array): Float64Array {
  for (let done = 0, at = 0; done < n; done += BLOCK) {
    for (const row of draw(Math.min(BLOCK, n - done))) for (const value of row) out[at++] = value;
  }
  return out;
}
