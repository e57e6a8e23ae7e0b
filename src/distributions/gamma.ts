import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { GammaLaw } from '../special/gamma-law.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf } from './construct.js';
import type { Family } from './family.js';
import { GAMMA } from './gamma-noise.js';
import { rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { densityAtZero, isOrdinary, PositiveFamily } from './positive-family.js';
import { NON_NEGATIVE } from './ranges.js';

/** The options of {@link gamma}. */
export interface GammaOptions {
  /** 0 or more. The mean is shape / rate. */
  readonly shape: number;
  /** Default 1. Give this or `scale`. */
  readonly rate?: number;
  /** 1 / rate. */
  readonly scale?: number;
}

const KEYS = ['shape', 'rate', 'scale'];

export class Gamma extends PositiveFamily {
  constructor(
    private readonly shape: number,
    private readonly scale: number,
  ) {
    super();
  }

  get family(): string {
    return 'gamma';
  }

  get parameters(): object {
    return { shape: this.shape, scale: this.scale };
  }

  get mean(): number {
    return this.shape * this.scale;
  }

  get variance(): number {
    return this.mean * this.scale;
  }

  protected get law(): GammaLaw {
    return new GammaLaw(this.shape, this.scale);
  }

  protected originDensity(log: boolean): number {
    return densityAtZero(this.shape, 1 / this.scale, log);
  }

  fillBlock(stream: Stream, out: Block, count: number): void {
    kernel.fillGamma(stream, out, count, this.shape);
    rescale(out, count, this.scale);
  }

  override drawFrom(source: Source): number {
    return kernel.drawGamma(source.handle(), this.shape) * this.scale;
  }
}

const FAMILY: Family = {
  name: 'gamma',
  title: 'Gamma',
  rName: 'gamma',
  parameters: [
    { name: 'shape', range: NON_NEGATIVE, example: 3 },
    { name: 'rate', range: NON_NEGATIVE, default: 1, example: 1 },
    { name: 'scale', range: NON_NEGATIVE, example: 2 },
  ],
  bindings: 'scale = 1 / abs(rate)',
  requires: [
    {
      name: 'rate',
      test: 'rate == 0 || 1 / rate < Inf',
      allowed: '0, or a number with a finite reciprocal',
    },
  ],
  variants: { scale: { replaces: 'rate', bindings: 'rate = 1 / scale', requires: [] } },
  support: ['0', 'Inf'],
  logDensity: `(shape == 1 && x == 0 ? 0 : (shape - 1) * log(x)) - rate * x +
    (shape * log(rate) - lgamma(shape))`,
  noises: { g: [GAMMA, 'shape'] },
  draw: 'shape == 0 || scale == 0 ? 0 : scale == Inf ? Inf : g * scale',
  create({ shape, rate, scale = 1 / Math.abs(rate) }) {
    const law = new Gamma(shape, scale);
    if (shape === 0 || scale === 0) return new PointMass(law, 0);
    return shape === Infinity || scale === Infinity ? new PointMass(law, Infinity) : law;
  },
};

/**
 * The gamma distribution, with density x^(shape - 1) exp(-x / scale) / (gamma(shape) scale^shape) for x >= 0.
 * A shape or scale of 0 puts all the mass at 0, and otherwise an infinite one puts it at Infinity.
 * With shapes below about 0.02 some draws underflow to 0.
 *
 * @example
 * rng.sample(gamma({ shape: 3, rate: 0.2 }), 1000);
 */
export const gamma = /* @__PURE__ */ constructorOf<GammaOptions, Required<Omit<GammaOptions, 'rate'>>>(
  FAMILY,
  (options, extra) => {
    checkOptions('gamma', options, KEYS, extra);
    const { shape, rate, scale } = options as GammaOptions;
    if (isOrdinary(shape)) {
      if (rate === undefined && scale === undefined) return new Gamma(shape, 1);
      if (rate === undefined && isOrdinary(scale)) return new Gamma(shape, scale);
      if (scale === undefined && isOrdinary(rate)) return new Gamma(shape, 1 / rate);
    }
    return construct(FAMILY, options);
  },
);
