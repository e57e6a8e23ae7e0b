// Where doubles cannot follow a density, into a pole or out to infinity, a power of the distance stands for it.
import * as math from '../engine/math.js';
import type { Evaluate } from './user-curve.js';

/** An index within this of 0 is taken for 0, at which the integral diverges. */
export const LEAST_INDEX = 1e-6;

/** The mass between a pole at `origin` and a distance d from it, or from d to infinity, goes as d^index. */
export interface PowerLaw {
  readonly origin: number;
  /** Where it takes over from the density. */
  readonly edge: number;
  /** Positive at a pole and negative in a tail, if they are integrable. */
  readonly index: number;
  /** How much the index changes in one doubling of the distance. */
  readonly drift: number;
  readonly logMass: number;
}

/** The law through the density at `edge` and at `ratio` times as far from `origin`. */
export function fitPowerLaw(logDensity: Evaluate, origin: number, edge: number, ratio: number): PowerLaw {
  const xs = [1, ratio, ratio * ratio].map((times) => origin + times * (edge - origin));
  const logs = logDensity(xs);
  const [index, next] = [0, 1].map(
    (i) => 1 + (logs[i + 1] - logs[i]) / math.log((xs[i + 1] - origin) / (xs[i] - origin)),
  );
  const logMass = logs[0] + math.log(Math.abs(edge - origin)) - math.log(Math.abs(index));
  return { origin, edge, index, drift: Math.abs(next - index), logMass };
}

/** The share of the law's mass that lies beyond x, as seen from its edge. */
export function shareBeyond({ origin, edge, index }: PowerLaw, x: number): number {
  return math.exp(index * (math.log(Math.abs(x - origin)) - math.log(Math.abs(edge - origin))));
}

/** A tail's part of E[(X - about)^order], where `logTotal` is the whole mass. It is infinite if that diverges. */
export function tailMoment(tail: PowerLaw, about: number, order: number, logTotal: number): number {
  const sign = order === 1 ? Math.sign(tail.edge - tail.origin) : 1;
  const room = -tail.index - order;
  if (room < LEAST_INDEX + 1000 * tail.drift) return sign * Infinity;
  return (
    (sign * math.exp(tail.logMass - logTotal + order * math.log(Math.abs(tail.edge - about))) * -tail.index) /
    room
  );
}

/** The mean and variance from moments about a point in the body. Opposite infinities give a mean of NaN. */
export function centralMoments(about: number, first: number, second: number): [number, number] {
  return [about + first, second === Infinity ? Infinity : Math.max(0, second - first * first)];
}
