import * as math from '../engine/math.js';
import { quantiles } from '../numerics/selection.js';
import { checkNumber, checkOptions, FINITE_POSITIVE, type Ignored } from '../validation/arguments.js';
import type { Curve } from './curves.js';
import { POINTS, readRange, readSample, type Sample, spaced, standardDeviation } from './values.js';

/** The options of {@link density}. */
export interface DensityOptions {
  /** The kernel's standard deviation; by default R's `bw.nrd0`. */
  readonly bandwidth?: number;
  /** Default 512. */
  readonly points?: number;
  /** By default, three bandwidths beyond the values. */
  readonly range?: readonly [low: number, high: number] | readonly number[];
}

const CALLER = 'density';
/** In bandwidths: the kernel is below 1e-14 of its peak beyond this. */
const REACH = 8;
/** Grid nodes a bandwidth. Sharing values between nodes errs by at most 1 / (8 * FINENESS^2) of the kernel's peak. */
const FINENESS = 64;
const MOST_NODES = 1 << 22;

/** Silverman's (1986) rule of thumb, with R's fallbacks for a sample without spread. */
function ruleOfThumb(sample: Sample): number {
  const [q1, q3] = quantiles(sample.values, [0.25, 0.75]);
  const sd = standardDeviation(sample);
  const spread = Math.min(sd, (q3 - q1) / 1.34) || sd || Math.abs(sample.values[0]) || 1;
  return 0.9 * spread * math.pow(sample.count, -0.2);
}

/** Shares each value between the two nodes around it. */
function binLinearly(values: Float64Array, start: number, step: number, nodes: number): Float64Array {
  const masses = new Float64Array(nodes + 1);
  for (let i = 0; i < values.length; i++) {
    const place = (values[i] - start) / step;
    if (!(place >= 0 && place < nodes)) continue;
    const node = place | 0;
    masses[node] += 1 - (place - node);
    masses[node + 1] += place - node;
  }
  return masses;
}

/** A kernel density estimate with a normal kernel, as R's `density`. */
export function density(
  values: ArrayLike<number>,
  options: DensityOptions = {},
  extra?: Ignored,
): Curve & {
  /** The kernel's standard deviation, as given or chosen. */
  readonly bandwidth: number;
} {
  checkOptions(CALLER, options, ['bandwidth', 'points', 'range'], extra);
  const sample = readSample(CALLER, 'values', values, options.bandwidth === undefined ? 2 : 1);
  const bandwidth = checkNumber(
    CALLER,
    'bandwidth',
    options.bandwidth ?? ruleOfThumb(sample),
    FINITE_POSITIVE,
  );
  const [low, high] = readRange(
    CALLER,
    options.range ?? [sample.min - 3 * bandwidth, sample.max + 3 * bandwidth],
  );
  const x = spaced(low, high, checkNumber(CALLER, 'points', options.points ?? 512, POINTS));
  const sums = new Float64Array(x.length);
  const perGap = (x.length - 1) / (high - low);
  const spreadOut = (centre: number, mass: number): void => {
    const last = Math.min(x.length - 1, (centre + REACH * bandwidth - low) * perGap);
    for (let i = Math.max(0, Math.ceil((centre - REACH * bandwidth - low) * perGap)); i <= last; i++) {
      sums[i] += mass * math.dnorm((x[i] - centre) / bandwidth);
    }
  };
  const [start, step] = [low - REACH * bandwidth, bandwidth / FINENESS];
  const nodes = Math.ceil((high - low) / step) + 2 * REACH * FINENESS;
  if (nodes > Math.min(MOST_NODES, sample.count))
    for (let i = 0; i < sample.count; i++) spreadOut(sample.values[i], 1);
  else {
    binLinearly(sample.values, start, step, nodes).forEach((mass, node) => {
      if (mass > 0) spreadOut(start + node * step, mass);
    });
  }
  return { x, y: Array.from(sums, (sum) => sum / sample.count / bandwidth), bandwidth };
}
