// Whether Markov chains have mixed, and how much they tell. The results are those of R's posterior package.
import { owned } from '../engine/borrowed.js';
import { withWorkspace } from '../engine/workspace.js';
import { checkNumber, checkNumbers, checkOptions, type Ignored, invalid } from '../validation/arguments.js';
import { ChainStatistics, MOST_DRAWS } from './chain-statistics.js';

/** The draws of one quantity: a list of chains of equal length, or one array that holds chain after chain. */
export type Chains = readonly ArrayLike<number>[] | ArrayLike<number>;

/** The options of the measures of convergence. */
export interface ChainOptions {
  /** How many chains a flat array holds; default 1. */
  readonly chains?: number;
}

function joined(caller: string, list: readonly unknown[]): Float64Array {
  const chains = Array.from(list, (chain, c) => checkNumbers(caller, `draws[${c}]`, owned(chain)));
  const { length } = chains[0];
  const all = new Float64Array(chains.length * length);
  for (const [c, chain] of chains.entries()) {
    if (chain.length !== length)
      throw invalid(
        RangeError,
        caller,
        `the length of draws[${c}]`,
        `${length}, like the first chain's`,
        chain.length,
      );
    all.set(chain, c * length);
  }
  return all;
}

function measure(
  caller: string,
  draws: unknown,
  given: ChainOptions | Ignored,
  extra: unknown,
  read: (statistics: ChainStatistics) => number,
): number {
  // `map` passes an index and then the array, but a bare number with nothing after it was meant as `chains`.
  const isMapped = typeof given === 'number' && Array.isArray(extra);
  const options = (isMapped ? {} : given) as ChainOptions;
  if (!isMapped) checkOptions(caller, options, ['chains'], extra);
  const list = Array.isArray(draws) && typeof draws[0] === 'object' ? draws : undefined;
  const values = list ? joined(caller, list) : checkNumbers(caller, 'draws', owned(draws));
  if (values.length < 1 || values.length > MOST_DRAWS)
    throw invalid(RangeError, caller, 'the number of draws', `from 1 to ${MOST_DRAWS}`, values.length);
  const { chains = list?.length ?? 1 } = options;
  checkNumber(caller, 'chains', chains, {
    allowed: list
      ? `${list.length}, the length of the list`
      : `a whole number that divides the ${values.length} draws`,
    holds: (n) => (list ? n === list.length : Number.isInteger(n) && n > 0 && values.length % n === 0),
  });
  return withWorkspace((workspace) =>
    read(new ChainStatistics(workspace, chains, values.length / chains).load(values)),
  );
}

/**
 * Rank-normalised split R-hat: near 1 when the chains, and the halves of each, agree in location and spread.
 * Above 1.01 is a reason to look closer. NaN for a constant.
 *
 * @example
 * rHat([first, second]);
 * rHat(fit.draws.b, { chains: 4 });
 */
export function rHat(draws: Chains, options: ChainOptions = {}, extra?: Ignored): number {
  return measure('rHat', draws, options, extra, (statistics) => statistics.ranked().rHat);
}

/**
 * The bulk effective sample size: how many independent draws would locate the centre of the law as well as these do.
 * Aim for 100 a chain. NaN for a constant.
 *
 * @example
 * ess(fit.draws.b, { chains: 4 });
 */
export function ess(draws: Chains, options: ChainOptions = {}, extra?: Ignored): number {
  return measure('ess', draws, options, extra, (statistics) => statistics.ranked().ess);
}

/**
 * The tail effective sample size: the lesser of those of the 5% and 95% quantiles. NaN if a draw is infinite, or the
 * 95% quantile is the largest draw.
 *
 * @example
 * essTail(fit.draws.b, { chains: 4 });
 */
export function essTail(draws: Chains, options: ChainOptions = {}, extra?: Ignored): number {
  return measure('essTail', draws, options, extra, (statistics) => statistics.essTail());
}

/**
 * The Monte Carlo standard error of the mean of correlated draws. NaN for a constant, or if a draw is infinite.
 *
 * @example
 * mcse(fit.draws.b, { chains: 4 });
 */
export function mcse(draws: Chains, options: ChainOptions = {}, extra?: Ignored): number {
  return measure('mcse', draws, options, extra, (statistics) => statistics.moments().standardError);
}
