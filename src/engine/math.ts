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

/** 1 / tan(pi p), accurate at both 0 and 1/2. */
export function cotangentOfPi(p: number): number {
  sine ??= allocate(1);
  cosine ??= allocate(1);
  setValueAt(sine, 0, 0.5 * p);
  sinCosTurnsBlock(sine, cosine, sine, 1);
  return valueAt(cosine, 0) / valueAt(sine, 0);
}
