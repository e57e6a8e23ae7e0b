// Moments from a cdf formula. Where rounding hides a tail, a generalised Pareto tail stands for it (Pickands, 1975).
import * as math from '../engine/math.js';
import { firstWhere } from '../numerics/bisection.js';
import { quadrature, type RealFunction } from '../numerics/quadrature.js';
import type { Interval } from '../rng/sampler.js';
import { checkedMoments, type Moments } from './conditional.js';

const FARTHEST = 1e300;
/**
 * A tail is read at four levels, the least of them this many times its rounding. They are odd multiples of half the
 * rounding, where the true tail crosses from one rounded value to the next, so the reading has no rounding error.
 */
const LEAST_LEVEL = 19_683 / 2;
const RATIO = 81;
/**
 * A fit that stands for over MOST_FITTED of the mass, and whose shape drifts, is read again a level further out.
 * Not so near a shape of 1/2 or past it, where a formula's last bit could decide whether a moment is finite.
 */
const MOST_FITTED = 1e-6;
const MOST_DRIFT = 1e-4;
const HEAVY_SHAPE = 0.4;
/** A tail that is accurate however small is followed to this share of the interval's mass. */
const LEAST_SHARE = 1e-30;
/** A moment diverges from order * shape = 1 on, and is taken to from this close. */
const MARGIN = 1e-3;

/** At a distance d past `edge`, the tail is level * (1 + shape * d / scale)^(-1 / shape). */
interface ParetoTail {
  readonly edge: number;
  readonly level: number;
  readonly scale: number;
  readonly shape: number;
  /** How much the shape changes from one level to the next. */
  readonly drift: number;
}

/** `tail` falls as its argument runs from `from` to `end`. */
function fitTail(
  tail: RealFunction,
  from: number,
  end: number,
  mass: number,
  leastLevel = LEAST_LEVEL,
): ParetoTail {
  const floor = tail(end);
  // The search closes in on the last value above the floor.
  let rounding = floor;
  const hasVanished = (y: number): boolean => {
    const value = tail(y);
    if (value > floor) rounding = value;
    return value <= floor;
  };
  firstWhere(hasVanished, from, end);
  const level = Math.max(leastLevel * Math.min(rounding, 1e-12), LEAST_SHARE * mass);
  const places = [1, RATIO, RATIO * RATIO, RATIO * RATIO * RATIO].map((times) =>
    firstWhere((y) => tail(y) <= times * level, from, end),
  );
  const gaps = [0, 1, 2].map((i) => places[i] - places[i + 1]);
  const [shape, earlier] = [0, 1].map((i) => math.log(gaps[i] / gaps[i + 1]) / math.log(RATIO));
  const edge = places[0];
  if (!Number.isFinite(shape - earlier)) return { edge, level, scale: 0, shape: 0, drift: 0 };
  const drift = shape - earlier;
  const isRough = level > MOST_FITTED * mass && Math.abs(drift) > MOST_DRIFT;
  if (isRough && shape < HEAVY_SHAPE && leastLevel === LEAST_LEVEL)
    return fitTail(tail, from, end, mass, LEAST_LEVEL / RATIO);
  const scale = gaps[0] * (shape === 0 ? 1 / math.log(RATIO) : -shape / math.expm1(-shape * math.log(RATIO)));
  return { edge, level, scale, shape, drift };
}

function tailPast({ level, scale }: ParetoTail, shape: number, distance: number): number {
  const steps = distance / scale;
  if (!(steps < Infinity && shape * steps > -1)) return 0;
  return level * math.exp(shape === 0 ? -steps : -math.log1p(shape * steps) / shape);
}

/** 0, then doublings of `first`, and at last `reach`. */
function doublings(first: number, reach: number): number[] {
  const breaks = [0];
  for (let d = Math.max(first, 1 / FARTHEST); d < reach; d *= 2) breaks.push(d);
  return [...breaks, reach];
}

/** The integral of order * (y - about)^(order - 1) times the fitted tail less its value at `limit`, up to there. */
function restOf(fit: ParetoTail, shape: number, about: number, limit: number, order: 1 | 2): number {
  const { edge, level, scale } = fit;
  if (scale === 0) return 0;
  if (limit < Infinity) {
    const outside = tailPast(fit, shape, limit - edge);
    const term = (d: number): number =>
      (tailPast(fit, shape, d) - outside) * (order === 1 ? 1 : 2 * (edge - about + d));
    return quadrature(term, doublings(scale, limit - edge));
  }
  if (order * shape > 1 - MARGIN) return Infinity;
  const excess = (level * scale) / (1 - shape);
  return order === 1 ? excess : 2 * excess * (edge - about + scale / (1 - 2 * shape));
}

/** By parts, the mass-weighted moments of the distance past `about`, up to `limit`, each with its doubt. */
function sideMoments(
  tail: RealFunction,
  [from, end]: Interval,
  about: number,
  limit: number,
  mass: number,
  knots: readonly number[],
): (order: 1 | 2) => [number, number] {
  const fit = fitTail(tail, Math.max(from, -FARTHEST), Math.min(end, FARTHEST), mass);
  const { shape, drift } = fit;
  const isFitted = about < fit.edge && fit.edge < limit;
  const stop = isFitted ? fit.edge : Math.min(limit, FARTHEST);
  const outside = isFitted ? tailPast(fit, shape, limit - stop) : tail(stop);
  const quartile = firstWhere((y) => tail(y) - outside <= mass / 4, about, stop) - about;
  const inner = knots.filter((y) => y > about && y < stop).map((y) => y - about);
  const breaks = [...doublings(quartile, stop - about), ...inner].sort((a, b) => a - b);
  return (order) => {
    const body = quadrature((d) => (tail(about + d) - outside) * (order === 1 ? 1 : 2 * d), breaks);
    if (!isFitted) return [body, 0];
    const rest = restOf(fit, shape, about, limit, order);
    // A shape that keeps falling, as a log-normal's does, may yet give a finite moment.
    if (rest === Infinity) return [rest, order * (shape + 10 * drift) > 1 - 10 * MARGIN ? 0 : Infinity];
    // The shape is that of one level before the edge, and the rest has its weight some way past it.
    const levels = 1 + 0.5 / Math.max(1 - order * shape, 0.05);
    return [body + rest, Math.abs(restOf(fit, shape + levels * drift, about, limit, order) - rest)];
  };
}

/** The moments of a law on `support`, given that it falls in an interval. `knots` are where its cdf may bend. */
export function cdfMoments(
  cdf: RealFunction,
  support: Interval,
  [low, high]: Interval,
  knots: readonly number[],
): Moments {
  const below = cdf(low);
  const mass = cdf(high) - below;
  const median = firstWhere((x) => cdf(x) - below >= mass / 2, low, high);
  const mirrored = knots.map((x) => -x);
  const lower = sideMoments((y) => cdf(-y), [-support[1], -support[0]], -median, -low, mass, mirrored);
  // Far down the lower tail, 1 - cdf has no digits left.
  const [top, end] = cdf(high) < 0.5 ? [cdf(high), high] : [1, support[1]];
  const upper = sideMoments((y) => top - cdf(y), [support[0], end], median, high, mass, knots);
  return checkedMoments('cdf', median, (order) => {
    const [[left, leftDoubt], [right, rightDoubt]] = [lower(order), upper(order)];
    return [(order === 1 ? right - left : right + left) / mass, right + left, leftDoubt + rightDoubt];
  });
}
