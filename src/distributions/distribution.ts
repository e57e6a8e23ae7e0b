import { owned } from '../engine/borrowed.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import { BlockReader, writeBlock } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula, type Params } from '../formula/index.js';
import { type Interval, Sampler } from '../rng/sampler.js';
import { certainty } from '../special/probability.js';
import { checkBoolean, checkNumbers, checkOptions, invalid } from '../validation/arguments.js';

/** The options of a distribution's `pdf`. */
export interface DensityOptions {
  /** Gives the logarithm, which stays finite where the density underflows. */
  readonly log?: boolean;
}

/** The options of a distribution's `cdf` and `quantile`. */
export interface TailOptions {
  /** Whether the probability is P(X <= x), the default, or P(X > x). */
  readonly lowerTail?: boolean;
  /** Whether the probability is a logarithm. */
  readonly log?: boolean;
}

/** The functions of a distribution that can run over blocks; `cdf` and `quantile` are of the lower tail. */
export type Curve = 'pdf' | 'logPdf' | 'cdf' | 'quantile';

/** Curves as formulas in x. Each must give the scalar form's very bits inside the support, or for 0 < x < 1. */
export type CurveFormulas = Partial<Record<Curve, string>> & { readonly params: Params };

export interface Listing {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** Arrays shorter than this are not worth compiling a formula for. */
const SHORTEST_VECTOR = 256;

const NO_OPTIONS = {};
const DENSITY_KEYS = ['log'];
const TAIL_KEYS = ['lowerTail', 'log'];

/**
 * A law on the real line, with R's d, p and q functions. This class checks the arguments and answers
 * outside the support, so a family supplies only the mathematics. NaN goes through as NaN.
 */
export abstract class Distribution extends Sampler<number> {
  /** The expected value. It may be infinite, and is NaN where the law has none. */
  abstract get mean(): number;
  /** The variance. It may be infinite, and is NaN where the law has none. */
  abstract get variance(): number;
  /** The smallest closed interval that holds every value. */
  abstract get support(): Interval;

  /** Whether `pdf` gives the probabilities of single values. */
  get discrete(): boolean {
    return false;
  }

  /** The density, or for a discrete distribution the probability, at `x`. */
  pdf(x: number, options?: DensityOptions): number;
  pdf(x: ArrayLike<number>, options?: DensityOptions): Float64Array;
  pdf(
    x: number | ArrayLike<number>,
    options: DensityOptions = NO_OPTIONS,
    extra?: unknown,
  ): number | Float64Array {
    checkOptions('pdf', options, DENSITY_KEYS, extra);
    const log = options.log !== undefined && checkBoolean('pdf', 'log', options.log);
    if (typeof x === 'number') return this.densityAt(x, log);
    return this.map(checkNumbers('pdf', 'x', owned(x)), log ? 'logPdf' : 'pdf', (value) =>
      this.densityAt(value, log),
    );
  }

  /** P(X <= x), or with `lowerTail: false` P(X > x). Each tail is accurate however small. */
  cdf(x: number, options?: TailOptions): number;
  cdf(x: ArrayLike<number>, options?: TailOptions): Float64Array;
  cdf(
    x: number | ArrayLike<number>,
    options: TailOptions = NO_OPTIONS,
    extra?: unknown,
  ): number | Float64Array {
    const { lower, log } = readTail('cdf', options, extra);
    if (typeof x === 'number') return this.tailAt(x, lower, log);
    const curve = lower && !log ? 'cdf' : undefined;
    return this.map(checkNumbers('cdf', 'x', owned(x)), curve, (value) => this.tailAt(value, lower, log));
  }

  /** The smallest x with P(X <= x) >= p, or with `lowerTail: false` P(X > x) <= p. */
  quantile(p: number, options?: TailOptions): number;
  quantile(p: ArrayLike<number>, options?: TailOptions): Float64Array;
  quantile(
    p: number | ArrayLike<number>,
    options: TailOptions = NO_OPTIONS,
    extra?: unknown,
  ): number | Float64Array {
    const { lower, log } = readTail('quantile', options, extra);
    if (typeof p === 'number') return this.quantileAt(p, lower, log);
    const curve = lower && !log ? 'quantile' : undefined;
    return this.map(checkNumbers('quantile', 'p', owned(p)), curve, (value) =>
      this.quantileAt(value, lower, log),
    );
  }

  /** @internal */
  override get continuousRange(): Interval | undefined {
    return this.discrete ? undefined : this.support;
  }

  /** The point about which the law is known to be symmetric, with no end for rounding to cross. @internal */
  get centreOfSymmetry(): number | undefined {
    return undefined;
  }

  /** Whether its quantile function is the identity. @internal */
  get isStandardUniform(): boolean {
    return false;
  }

  /** For a law known to be normal, whose tails have a sampler of their own. @internal */
  get asNormal(): { readonly mean: number; readonly sd: number } | undefined {
    return undefined;
  }

  /** For a law that was given as a list, the values and their weights, which may be 0. @internal */
  get listing(): Listing | undefined {
    return undefined;
  }

  /** Whether a user's formula may leave it without mass in parts of its support. @internal */
  get mayHaveHoles(): boolean {
    return false;
  }

  /** Where truncation keeps a law in its family, the law on a part of its support. @internal */
  within?(low: number, high: number): Distribution;

  /** The density at a finite x of the support. @internal */
  protected abstract innerDensity(x: number, log: boolean): number;

  /** A tail at an x that has probability on both sides. @internal */
  protected abstract innerTail(x: number, lower: boolean, log: boolean): number;

  /** The quantile of a probability strictly between 0 and 1. @internal */
  protected abstract innerQuantile(p: number, lower: boolean, log: boolean): number;

  /** @internal */
  protected get formulas(): CurveFormulas | undefined {
    return undefined;
  }

  /** @internal */
  densityAt(x: number, log: boolean): number {
    if (Number.isNaN(x)) return x;
    const { support } = this;
    return x < support[0] || x > support[1] || !Number.isFinite(x)
      ? certainty(false, log)
      : this.innerDensity(x, log);
  }

  /** @internal */
  tailAt(x: number, lower: boolean, log: boolean): number {
    if (Number.isNaN(x)) return x;
    const { support } = this;
    if (x >= support[1]) return certainty(lower, log);
    if (x < support[0] || (x === support[0] && !this.discrete)) return certainty(!lower, log);
    return this.innerTail(x, lower, log);
  }

  /** @internal */
  quantileAt(p: number, lower: boolean, log: boolean): number {
    if (Number.isNaN(p)) return p;
    const never = certainty(false, log);
    const always = certainty(true, log);
    if (p > never && p < always) return this.innerQuantile(p, lower, log);
    if (p === never || p === always) return this.extremeQuantiles[(p === always) === lower ? 1 : 0];
    throw invalid(
      RangeError,
      'quantile',
      'p',
      log ? 'a log probability, 0 or less' : 'a probability from 0 to 1',
      p,
    );
  }

  /** The quantiles of 0 and 1. @internal */
  protected get extremeQuantiles(): Interval {
    return this.support;
  }

  /** A curve over blocks, for arguments inside the support or, for the quantile, inside (0, 1). @internal */
  compile(curve: Curve): CompiledFormula {
    const scalar = {
      pdf: (x: number) => this.densityAt(x, false),
      logPdf: (x: number) => this.densityAt(x, true),
      cdf: (x: number) => this.tailAt(x, true, false),
      quantile: (p: number) => this.quantileAt(p, true, false),
    }[curve];
    const { formulas } = this;
    const context = { caller: this.family, name: curve, variables: ['x'] };
    const text = formulas?.[curve];
    return text
      ? compileFormula(text, { ...context, params: formulas.params })
      : compileFormula(scalar, context);
  }

  /** Applies `scalar` to each value, or else `curve`, its vector form, to the blocks that it covers. */
  private map(values: Float64Array, curve: Curve | undefined, scalar: (x: number) => number): Float64Array {
    if (!curve || values.length < SHORTEST_VECTOR || !this.formulas?.[curve]) return values.map(scalar);
    const [low, high] = curve === 'quantile' ? [0, 1] : this.support;
    const out = new Float64Array(values.length);
    withWorkspace((workspace) => {
      const [input, output]: Block[] = workspace.columns(2);
      const step = this.compile(curve).bind(workspace, [input], output);
      const reader = new BlockReader(output);
      for (let done = 0; done < values.length; done += BLOCK) {
        const piece = values.subarray(done, done + BLOCK);
        writeBlock(input, piece);
        if (kernel.allInside(input, piece.length, low, high)) {
          step(piece.length);
          reader.copyTo(out, done, piece.length);
        } else out.set(piece.map(scalar), done);
      }
    });
    return out;
  }
}

function readTail(caller: string, options: TailOptions, extra: unknown): { lower: boolean; log: boolean } {
  checkOptions(caller, options, TAIL_KEYS, extra);
  const { lowerTail = true, log = false } = options;
  return { lower: checkBoolean(caller, 'lowerTail', lowerTail), log: checkBoolean(caller, 'log', log) };
}
