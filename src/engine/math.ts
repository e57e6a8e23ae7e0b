// Functions of numbers, with the same bits in every runtime and the same as a formula's. `Math.exp` and its kin have neither.
import { sinCosTurnsBlock } from './generated/kernels.js';
import { allocate, type Block, setValueAt, valueAt } from './memory.js';

export {
  atan,
  binomialDeviance,
  binomialGap,
  deviance,
  dnorm,
  exp,
  expm1,
  lgamma,
  log,
  log1p,
  logBinomialTerm,
  logBinomialTermAt,
  logPnorm,
  logPoissonTerm,
  pnorm,
  pow,
  qnorm,
  qnormLog,
  stirlingError,
} from './generated/kernels.js';

let sine: Block | undefined;
let cosine: Block | undefined;

function pointOfTurns(turns: number): [sine: number, cosine: number] {
  sine ??= allocate(1);
  cosine ??= allocate(1);
  setValueAt(sine, 0, turns);
  sinCosTurnsBlock(sine, cosine, sine, 1);
  return [valueAt(sine, 0), valueAt(cosine, 0)];
}

/** For an angle from -2 pi to 2 pi. The errors are absolute, but for the sine near 0. */
export function sineAndCosine(angle: number): [sine: number, cosine: number] {
  return pointOfTurns(angle / (2 * Math.PI));
}

/** 1 / tan(pi p), accurate at both 0 and 1/2. */
export function cotangentOfPi(p: number): number {
  const point = pointOfTurns(0.5 * p);
  return point[1] / point[0];
}
