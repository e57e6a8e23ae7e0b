import { type Interval, REAL_LINE } from '../rng/sampler.js';
import { checkOptions } from '../validation/arguments.js';
import { construct, constructorOf, type FamilyConstructor } from './construct.js';
import type { Family, Parameter } from './family.js';
import { KernelDistribution } from './kernel-distribution.js';
import { FINITE_NON_NEGATIVE, NUMBER } from './ranges.js';

/** The options of a family that has only a location and a scale, such as `cauchy`. */
export interface LocationScaleOptions {
  /** The median; default 0. */
  readonly location?: number;
  /** Default 1. */
  readonly scale?: number;
}

const KEYS = ['location', 'scale'];

export const LOCATION_AND_SCALE: readonly Parameter[] = [
  { name: 'location', range: NUMBER, default: 0, example: 0 },
  { name: 'scale', range: FINITE_NON_NEGATIVE, default: 1, example: 1 },
];

/** A symmetric family on the whole line, shifted and stretched. */
export abstract class LocationScale extends KernelDistribution {
  constructor(
    readonly location: number,
    protected readonly scale: number,
  ) {
    super();
  }

  get parameters(): LocationScaleOptions {
    return { location: this.location, scale: this.scale };
  }

  override get centreOfSymmetry(): number {
    return this.location;
  }

  get support(): Interval {
    return REAL_LINE;
  }

  get isDegenerate(): boolean {
    return this.scale === 0 || !Number.isFinite(this.location);
  }
}

export function locationScaleConstructor(
  family: Family,
  Law: new (location: number, scale: number) => LocationScale,
): FamilyConstructor<LocationScaleOptions> {
  return constructorOf<LocationScaleOptions>(family, (options = {}, extra) => {
    checkOptions(family.name, options, KEYS, extra);
    const { location = 0, scale = 1 } = options;
    const isOrdinary = Number.isFinite(location) && Number.isFinite(scale) && scale > 0;
    return isOrdinary ? new Law(location, scale) : construct(family, options);
  });
}
