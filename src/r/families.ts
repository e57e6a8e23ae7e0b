// R's continuous families: what each accepts, when it draws nothing, and its formula.
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import {
  type Constraint,
  FINITE,
  FINITE_NON_NEGATIVE,
  FINITE_POSITIVE,
  NOT_NAN,
} from '../validation/arguments.js';
import type { Seat, Stream } from './stream.js';

/** A family with parameters p and q. */
export interface Family {
  readonly caller: string;
  readonly names: readonly [string, string];
  readonly constraints: readonly [Constraint, Constraint];
  /** Throws if parameters that are each allowed do not go together. */
  checkPair?(p: number, q: number): void;
  /** The value where R gives one without touching the stream. */
  constant(p: number, q: number): number | undefined;
  /** The coefficients that `fill` finds in the seat. */
  a(p: number, q: number): number;
  b(p: number, q: number): number;
  fill(seat: Seat, count: number, stream: Stream): void;
}

/** The family of location + scale * z, where `standard` draws z. */
function locationScale(
  caller: string,
  names: Family['names'],
  standard: Family['fill'],
  scaleConstraint = FINITE_NON_NEGATIVE,
): Family {
  return {
    caller,
    names,
    constraints: [NOT_NAN, scaleConstraint],
    constant: (location, scale) => (scale === 0 || !Number.isFinite(location) ? location : undefined),
    a: (location) => location,
    b: (_, scale) => scale,
    fill(seat, count, stream) {
      standard(seat, count, stream);
      kernel.rShiftAndScale(seat.out, seat.a, seat.b, count);
    },
  };
}

export const UNIFORM: Family = {
  ...locationScale('runif', ['min', 'max'], ({ out }, count) => kernel.rUniforms(out, count)),
  constraints: [FINITE, FINITE],
  checkPair(min, max) {
    if (max < min) throw new RangeError(`runif: max must be at least min, ${min}; got ${max}.`);
  },
  constant: (min, max) => (min === max ? min : undefined),
  b: (min, max) => max - min,
};

export const NORMAL = locationScale('rnorm', ['mean', 'sd'], ({ out }, count, stream) =>
  stream.normals(out, count),
);

export const LOG_NORMAL: Family = {
  ...NORMAL,
  caller: 'rlnorm',
  names: ['meanlog', 'sdlog'],
  constant: (mean, sd) => (NORMAL.constant(mean, sd) === undefined ? undefined : math.exp(mean)),
  fill(seat, count, stream) {
    NORMAL.fill(seat, count, stream);
    kernel.expBlock(seat.out, seat.out, count);
  },
};

const RATE: Constraint = {
  allowed: 'a number above 0 whose reciprocal is finite',
  holds: (rate) => 1 / rate >= 0 && 1 / rate < Infinity,
};

/** Its location is always 0. */
export const EXPONENTIAL: Family = {
  ...locationScale('rexp', ['location', 'rate'], ({ out }, count) => kernel.rExponentials(out, count), RATE),
  constant: (_, rate) => (1 / rate === 0 ? 0 : undefined),
  b: (_, rate) => 1 / rate,
};

export const CAUCHY = locationScale('rcauchy', ['location', 'scale'], ({ out }, count) => {
  kernel.rUniforms(out, count);
  kernel.affineBlock(out, out, count, Math.PI, 0);
  kernel.tanBlock(out, out, count);
});

function standardLogistics({ out, scratch }: Seat, count: number): void {
  kernel.rUniforms(out, count);
  kernel.affineBlock(scratch, out, count, -1, 1);
  kernel.divideBlocks(out, out, scratch, count);
  kernel.logNormalRangeBlock(out, out, count);
}

/** R takes a negative scale in this family alone. */
export const LOGISTIC = locationScale('rlogis', ['location', 'scale'], standardLogistics, FINITE);

export const WEIBULL: Family = {
  caller: 'rweibull',
  names: ['shape', 'scale'],
  constraints: [FINITE_POSITIVE, FINITE_NON_NEGATIVE],
  constant: (_, scale) => (scale === 0 ? 0 : undefined),
  a: (shape) => 1 / shape,
  b: (_, scale) => scale,
  fill({ out, a, b }, count) {
    kernel.rUniforms(out, count);
    kernel.logNormalRangeBlock(out, out, count);
    kernel.affineBlock(out, out, count, -1, 0);
    kernel.powBlock(out, out, a, count);
    kernel.multiplyBlocks(out, out, b, count);
  },
};
