// What the chi-squared family becomes when it is given an `ncp`.
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { allocate, BLOCK, type Block, view } from '../engine/memory.js';
import { NoncentralGammaLaw } from '../special/noncentral-gamma-law.js';
import { fromLogTail } from '../special/probability.js';
import { POISSON } from './count-noise.js';
import { DescribedPositive } from './described-positive.js';
import type { Variant } from './family.js';
import { GAMMA } from './gamma-noise.js';
import { NORMAL, type Noise } from './noise.js';
import { densityAtZero, halfOf } from './positive-family.js';

function logDensityAtZero(df: number, ncp: number): number {
  return densityAtZero(df / 2, 0.5, true) - ncp / 2;
}

function logDensity(x: number, df: number, ncp: number): number {
  if (x === 0) return logDensityAtZero(df, ncp);
  return new NoncentralGammaLaw(halfOf(df), ncp / 2).logKernel(x) - math.log(x);
}

/** With df 0 it has an atom at 0, of mass exp(-ncp / 2). */
export class NoncentralChiSquared extends DescribedPositive<{ df: number; ncp: number }> {
  get mean(): number {
    return this.values.df + this.values.ncp;
  }

  get variance(): number {
    return 2 * this.values.df + 4 * this.values.ncp;
  }

  protected get law(): NoncentralGammaLaw {
    return new NoncentralGammaLaw(halfOf(this.values.df), this.values.ncp / 2);
  }

  protected originDensity(log: boolean): number {
    const value = logDensityAtZero(this.values.df, this.values.ncp);
    return log ? value : math.exp(value);
  }

  override tailAt(x: number, lower: boolean, log: boolean): number {
    const { df, ncp } = this.values;
    return x === 0 && df === 0 ? fromLogTail(-ncp / 2, lower, log) : super.tailAt(x, lower, log);
  }

  protected override innerQuantile(p: number, lower: boolean, log: boolean): number {
    const atZero = this.tailAt(0, lower, log);
    return (lower ? p <= atZero : p >= atZero) ? 0 : super.innerQuantile(p, lower, log);
  }
}

/** The place of the count's keyed word, far past any that a gamma reads. */
const COUNT_PLACE = -1e12;
let shapes: Block | undefined;

/** Writes the counts' words to `out`, and returns a block for the counts. */
function prepareCounts(out: Block, words: Block, count: number): Block {
  kernel.keyedWords(out, words, count, COUNT_PLACE);
  shapes ??= allocate(BLOCK);
  return shapes;
}

/** A gamma whose shape is the first argument, plus a Poisson count whose mean is the second. A mean of 0 costs nothing. */
const MIXED_GAMMA: Noise = {
  fill(out, words, count, [shape, lambda]) {
    if (kernel.allInside(lambda, count, -1, Number.MIN_VALUE)) return GAMMA.fill(out, words, count, [shape]);
    const totals = prepareCounts(out, words, count);
    POISSON.fill(totals, out, count, [lambda]);
    const [sums, own] = [view(totals, count), view(shape, count)];
    for (let i = 0; i < count; i++) sums[i] += own[i];
    GAMMA.fill(out, words, count, [totals]);
  },
  fillAlike(out, words, count, [shape, lambda]) {
    if (lambda === 0) return GAMMA.fillAlike?.(out, words, count, [shape]);
    const totals = prepareCounts(out, words, count);
    POISSON.fillAlike?.(totals, out, count, [lambda]);
    kernel.affineBlock(totals, totals, count, 1, shape);
    GAMMA.fill(out, words, count, [totals]);
  },
};

export const NONCENTRAL: Variant = {
  logDensity: 'logMixture',
  specials: { logMixture: [logDensity, 'x', 'df', 'ncp'] },
  // One degree of freedom can carry all of the shift. With fewer, the law is a Poisson mixture of central ones.
  noises: {
    z: [NORMAL],
    g: [MIXED_GAMMA, '(df < 1 ? df : df - 1) / 2', 'df < 1 ? ncp / 2 : 0'],
  },
  draw: 'g * 2 + (df < 1 ? 0 : (z + sqrt(ncp))^2)',
};
