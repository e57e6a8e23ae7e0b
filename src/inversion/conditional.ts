// What a tabled law tells `truncated`. Its table is made for the whole law, and may not do for a small part of it.
import type { Distribution } from '../distributions/distribution.js';
import type { Interval } from '../rng/sampler.js';

/** A law given an interval, and that interval's log probability. */
export interface Part {
  readonly law: Distribution;
  readonly logMass: number;
}

/** Probability that a formula cannot place, and why. */
export interface Unresolved {
  readonly logMass: number;
  readonly reason: string;
}

/** E[X] for an order of 1, and the variance for 2. */
export type Moments = (order: 1 | 2) => number;

/** Each field is absent where the whole law's table serves. */
export interface Conditional {
  /** New tables, which together make up the law on the interval. */
  readonly parts?: readonly Part[];
  /** Whether the whole law's table still serves for draws, by a method that allows for several modes. */
  readonly keepsDraws?: boolean;
  readonly isMultimodal?: boolean;
  readonly moments?: Moments;
  readonly unresolved?: Unresolved;
}

export interface Tabled extends Distribution {
  /** The support that was asked for, which the table may stop short of. */
  readonly fullSupport: Interval;
  /** The law on an interval within `fullSupport`. */
  given(interval: Interval): Conditional;
}

/** The largest share of a moment that may rest on a doubtful continuation of a tail. */
const MOST_DOUBT = 0.01;

/**
 * The mean and variance from moments about a point in the body, each worked out at first use.
 * `measure` gives a moment, the size to judge it by, and how much of it is in doubt.
 */
export function checkedMoments(
  formula: string,
  about: number,
  measure: (order: 1 | 2) => readonly [value: number, size: number, doubt: number],
): Moments {
  const found: number[] = [];
  const moment = (order: 1 | 2): number => {
    if (found[order] !== undefined) return found[order];
    const [value, size, doubt] = measure(order);
    if (!(doubt < Infinity && doubt <= MOST_DOUBT * size)) {
      throw new RangeError(
        `${order === 1 ? 'mean' : 'variance'}: it depends on a tail beyond where the ${formula} can be followed. Give the law's density to fromDensity, or cut the tail off with truncated.`,
      );
    }
    found[order] = value;
    return value;
  };
  return (order) => {
    if (order === 1) return about + moment(1);
    return moment(2) === Infinity ? Infinity : Math.max(0, moment(2) - moment(1) * moment(1));
  };
}

export function lazily(make: () => Moments): Moments {
  let moments: Moments | undefined;
  return (order) => {
    moments ??= make();
    return moments(order);
  };
}
