// A draw from a sampler in `params`, as a function of one word. Its k-th part, term or try has the keyed word at k.
import type { Distribution } from '../../distributions/distribution.js';
import { families } from '../../distributions/families.js';
import { formOf } from '../../distributions/form.js';
import { Independent } from '../../distributions/independent.js';
import type { Formula, Params } from '../../formula/index.js';
import { InvertedDistribution } from '../../inversion/inverted.js';
import type { Place } from '../../model/syntax/tree.js';
import type { Sampler } from '../../rng/sampler.js';
import { VariableSet, type Variables } from '../../sampling/variables.js';
import { BY_WORD } from '../by-word.js';
import type { Parameters } from '../continuous.js';
import { evaluator } from '../formula.js';
import { keyedWord, toUniform } from '../generators.js';
import { quantileAtScore } from '../multivariate.js';
import { acceptanceOf, openSampler } from '../samplers.js';
import { NORMAL, ziggurat } from '../ziggurat.js';
import { dirichletAt, multinomialAt } from './joint-laws.js';
import { chooser, truncatedAt } from './laws.js';
import { fail } from './values.js';

const MOST_PROPOSALS = 1e7;

/** The parameters of all the samplers that are taken apart. */
interface Parts {
  readonly alpha: number[];
  readonly size: number;
  readonly weights: number[];
  readonly components: Sampler[];
  readonly dist: Sampler;
  readonly k: number;
  readonly formula: Formula;
  readonly quantile: Formula;
  readonly variables: Variables;
  readonly params?: Params;
}

function pointAt({ groups }: VariableSet, word: bigint, place: Place): number[] {
  return groups.flatMap(({ sampler }, k) => givenAt(sampler, keyedWord(word, k + 1), place));
}

function acceptedAt(sampler: Sampler, word: bigint, place: Place): number[] {
  const { set, chance } = acceptanceOf(sampler);
  for (let turn = 1; turn <= MOST_PROPOSALS; turn++) {
    const point = pointAt(set, keyedWord(word, turn), place);
    if (toUniform(keyedWord(word, turn)) < chance(point)) return point;
  }
  return fail(place, 'no proposal was accepted.');
}

/** A law with a table of its own takes the word as it always does. Any other is inverted at the word's normal. */
export function tabledAt(law: Distribution, word: bigint): number {
  if (law instanceof InvertedDistribution) return openSampler(() => word, law)(1)[0][0];
  return quantileAtScore(law, ziggurat(NORMAL, word), Infinity);
}

function distributionAt(law: Distribution, word: bigint, place: Place): number {
  const family = families().get(law.family);
  if (!family) {
    const { listing } = law;
    return listing ? listing.values[chooser([...listing.weights], place)(word)] : tabledAt(law, word);
  }
  const given = law.parameters as Record<string, number>;
  const form = formOf(family, given);
  const values = form.parameters.map((own) => given[own.name] ?? own.default);
  return BY_WORD[family.name](word, form.byName(values) as Parameters);
}

export function givenAt(sampler: Sampler, word: bigint, place: Place): number[] {
  const parts = sampler.parameters as Parts;
  if (sampler instanceof Independent)
    return Array.from({ length: sampler.dimension }, (_, i) =>
      distributionAt(sampler.at(i), keyedWord(word, i + 1), place),
    );
  let taken = 0;
  switch (sampler.family) {
    case 'dirichlet':
      return dirichletAt(parts.alpha, word);
    case 'multinomial':
      return multinomialAt(parts.size, parts.weights, word);
    case 'multivariateNormal':
    case 'multivariateT':
    case 'copula':
      return openSampler(() => keyedWord(word, ++taken), sampler)(1)[0];
    case 'model':
      return openSampler(() => word, sampler)(1)[0];
    case 'mixture':
      return givenAt(parts.components[chooser(parts.weights, place)(word)], keyedWord(word, -1), place);
    case 'truncated':
      return [truncatedAt(sampler as Distribution, word, place)];
    case 'rejection':
      return acceptedAt(sampler, word, place);
    case 'sumOf':
      return Array.from({ length: parts.k }, (_, k) =>
        givenAt(parts.dist, keyedWord(word, k + 1), place),
      ).reduce(
        (sums, term) => sums.map((sum, j) => sum + term[j]),
        new Array<number>(sampler.dimension).fill(0),
      );
    case 'transform': {
      const set = new VariableSet('reference', 'variables', parts.variables);
      return [evaluator(parts.formula, set.names, parts.params)(...pointAt(set, word, place))];
    }
    default:
      return parts.quantile === undefined
        ? [distributionAt(sampler as Distribution, word, place)]
        : [evaluator(parts.quantile, ['u'], parts.params)(toUniform(keyedWord(word, 1)))];
  }
}
