// Each continuous family's sampler, as a function of the words that it reads.
import { splitMix, toUniform, type Words } from './generators.js';
import { qnorm } from './special.js';
import { EXPONENTIAL, NORMAL, ziggurat } from './ziggurat.js';

/** A family's numeric parameters, and its method where it has several. */
export type Parameters = Readonly<Record<string, number>> & { readonly method?: string };

export type Twin = (next: Words, parameters: Parameters) => number;

/** sin(2 pi t), reduced exactly so that it stays accurate near its zeros. */
export function sinOfTurns(t: number): number {
  const halves = Math.round(2 * t);
  return (halves % 2 === 0 ? 1 : -1) * Math.sin(2 * Math.PI * (t - halves / 2));
}

export function boxMullerPair(next: Words): [number, number] {
  const radius = Math.sqrt(-2 * Math.log(toUniform(next())));
  const turns = toUniform(next());
  return [radius * sinOfTurns(0.25 - turns), radius * sinOfTurns(turns)];
}

/** A gamma value is core * exp(-exponential / shape). */
interface GammaParts {
  readonly core: number;
  readonly exponential: number;
}

/** Marsaglia and Tsang (2000). */
export function gammaParts(next: Words, shape: number): GammaParts {
  const d = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  let z = ziggurat(NORMAL, next());
  const word = next();
  const side = splitMix(word);
  const exponential = shape < 1 ? ziggurat(EXPONENTIAL, next()) : 0;
  for (let u = toUniform(word); ; z = ziggurat(NORMAL, side(), side), u = toUniform(side())) {
    const t = z * (1 / (3 * Math.sqrt(d)));
    const root = 1 + t;
    // The squeeze is part of the definition: at huge shapes the full test is all rounding.
    const isSure = (z * t) ** 2 < 12 * u * Math.min(1, root);
    if (isSure || Math.log1p(-u) < 3 * d * (Math.log1p(t) - t + t ** 2 / 2 - t ** 3 / 3)) {
      return { core: root * root * root * d, exponential };
    }
  }
}

export function standardGamma(next: Words, shape: number): number {
  const { core, exponential } = gammaParts(next, shape);
  return shape < 1 ? core * Math.exp(exponential * (-1 / shape)) : core;
}

/** X / Y, for gammas that may both underflow. */
function quotient(x: GammaParts, shapeX: number, y: GammaParts, shapeY: number): number {
  const unit = Math.min(shapeX, shapeY);
  return (
    (x.core / y.core) *
    Math.exp((y.exponential * (unit / shapeY) - x.exponential * (unit / shapeX)) * (1 / unit))
  );
}

/** x / sqrt(chi-squared / df). */
function studentize(x: number, next: Words, df: number): number {
  if (df === Infinity) return x;
  const { core, exponential } = gammaParts(next, df / 2);
  return ((x * Math.sqrt(df / 2)) / Math.sqrt(core)) * Math.exp(exponential * (1 / df));
}

export const CONTINUOUS: Readonly<Record<string, Twin>> = {
  uniform: (next, { min, max }) => toUniform(next()) * (max - min) + min,

  normal: (next, { mean, sd, method }) =>
    (method === 'inversion' ? qnorm(toUniform(next())) : ziggurat(NORMAL, next())) * sd + mean,

  exponential: (next, { scale, method }) =>
    (method === 'inversion' ? -Math.log(1 - toUniform(next())) : ziggurat(EXPONENTIAL, next())) * scale,

  logNormal: (next, { meanlog, sdlog }) => Math.exp(ziggurat(NORMAL, next()) * sdlog + meanlog),

  weibull: (next, { shape, scale }) =>
    Math.exp(Math.log(ziggurat(EXPONENTIAL, next())) * (1 / shape)) * scale,

  cauchy(next, { location, scale }) {
    const turns = toUniform(next()) / 2;
    return (sinOfTurns(turns - 0.25) / sinOfTurns(turns)) * scale + location;
  },

  logistic(next, { location, scale }) {
    const u = toUniform(next());
    return Math.log(u / (1 - u)) * scale + location;
  },

  gamma: (next, { shape, scale }) => standardGamma(next, shape) * scale,

  chiSquared: (next, { df }) => standardGamma(next, df / 2) * 2,

  beta(next, { shape1, shape2 }) {
    if (shape1 === 0) return Math.round(toUniform(next()));
    const x = gammaParts(next, shape1);
    return 1 / (1 + quotient(gammaParts(next, shape2), shape2, x, shape1));
  },

  studentT: (next, { df, location = 0, scale = 1 }) =>
    studentize(ziggurat(NORMAL, next()), next, df) * scale + location,

  fisherF(next, { df1, df2 }) {
    const [a, b] = [df1 / 2, df2 / 2];
    if (b === Infinity) return standardGamma(next, a) / a;
    if (a === Infinity) return 1 / (standardGamma(next, b) / b);
    return quotient(gammaParts(next, a), a, gammaParts(next, b), b) * (b / a);
  },

  studentizedRange(next, { nmeans, df }) {
    const logBelowGreatest = ziggurat(EXPONENTIAL, next()) * (-1 / nmeans);
    const shareBelowLeast = -Math.expm1(ziggurat(EXPONENTIAL, next()) * (-1 / (nmeans - 1)));
    const greatest = -qnorm(-Math.expm1(logBelowGreatest));
    return studentize(greatest - qnorm(shareBelowLeast * Math.exp(logBelowGreatest)), next, df);
  },
};
