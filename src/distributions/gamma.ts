import * as kernel from '../engine/kernels.js';
import type { Block } from '../engine/memory.js';
import type { Source, Stream } from '../engine/source.js';
import { GammaLaw } from '../special/gamma-law.js';
import { checkNumber, checkOptions, type Ignored, NON_NEGATIVE } from '../validation/arguments.js';
import type { Distribution } from './distribution.js';
import { rescale } from './kernel-distribution.js';
import { PointMass } from './point-mass.js';
import { densityAtZero, PositiveFamily } from './positive-family.js';
import { type RateOrScale, readScale } from './scale.js';

export interface GammaOptions extends RateOrScale {
  readonly shape: number;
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

/**
 * The gamma distribution, with density x^(shape - 1) exp(-x / scale) / (gamma(shape) scale^shape) for x >= 0.
 * A shape or scale of 0 puts all the mass at 0, and otherwise an infinite one puts it at Infinity.
 * With shapes below about 0.02 some draws underflow to 0.
 *
 * @example
 * rng.sample(gamma({ shape: 3, rate: 0.2 }), 1000);
 */
export function gamma(options: GammaOptions, extra?: Ignored): Distribution {
  checkOptions('gamma', options, KEYS, extra);
  const shape = checkNumber('gamma', 'shape', options.shape, NON_NEGATIVE);
  const isUnbounded =
    options.rate === undefined
      ? options.scale === Infinity
      : options.rate === 0 && options.scale === undefined;
  const scale = isUnbounded ? Infinity : readScale('gamma', options);
  const dist = new Gamma(shape, scale);
  if (shape === 0 || scale === 0) return new PointMass(dist, 0);
  return shape === Infinity || isUnbounded ? new PointMass(dist, Infinity) : dist;
}
