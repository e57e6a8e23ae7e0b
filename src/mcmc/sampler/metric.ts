// Learns the linear map that makes the posterior most like a standard normal, from draws and the gradients at them
// (Seyboldt, Carlson and Carpenter, "Preconditioning Hamiltonian Monte Carlo by minimizing Fisher divergence").
// For a normal posterior it is exact from as many points as there are dimensions, wherever those points are.
import { symmetricEigensystem } from '../../numerics/symmetric-eigen.js';
import { type Gradient, krylovBasis } from './krylov.js';
import {
  addScaled,
  cholesky,
  dot,
  extendBasis,
  outerSum,
  rowsOf,
  solveTransposed,
  timesTransposed,
} from './matrices.js';

/** A scale for each coordinate, after some orthonormal directions have each been stretched. */
export interface Metric {
  readonly scales: Float64Array;
  readonly directions: readonly Float64Array[];
  readonly stretches: readonly number[];
}

export interface Sample {
  readonly position: Float64Array;
  readonly gradient: Float64Array;
}

/** A direction is kept if its variance is this many times too large or too small: in few dimensions, and in many. */
const [FINE_CUTOFF, COARSE_CUTOFF] = [1.3, 2];
const FEW_DIMENSIONS = 40;
/** With this many samples a dimension, the full fit needs no trial on others. */
const AMPLE = 10;
/** A metric with directions must have at most this share of the diagonal one's divergence. */
const WORTHWHILE = 0.75;
const [FEWEST_SAMPLES, MOST_TRIALS] = [4, 50];
/** The size of a Krylov basis, the samples whose Hessians it averages, and the most that are fitted within it. */
const [KRYLOV_SIZE, HESSIANS, KRYLOV_SAMPLES] = [16, 8, 128];

export const diagonalMetric = (scales: Float64Array): Metric => ({ scales, directions: [], stretches: [] });

function centred(samples: readonly Sample[]): Sample[] {
  const [positions, gradients] = (['position', 'gradient'] as const).map((key) => {
    const first = samples[0][key];
    const rows = samples.map((sample) => {
      const row = sample[key].slice();
      addScaled(row, first, -1);
      return row;
    });
    const sum = new Float64Array(first.length);
    for (const row of rows) addScaled(sum, row, 1);
    for (const row of rows) addScaled(row, sum, -1 / rows.length);
    return rows;
  });
  return positions.map((position, k) => ({ position, gradient: gradients[k] }));
}

function scalesOf(samples: readonly Sample[], earlier: Float64Array): Float64Array {
  const [spreads, slopes] = [new Float64Array(earlier.length), new Float64Array(earlier.length)];
  for (const { position, gradient } of samples) {
    for (let i = 0; i < earlier.length; i++) {
      spreads[i] += position[i] * position[i];
      slopes[i] += gradient[i] * gradient[i];
    }
  }
  return earlier.map((scale, i) => {
    // Where the log density is linear the gradient does not vary, and only the draws tell the scale.
    const variance =
      slopes[i] > 0 ? Math.sqrt(spreads[i]) / Math.sqrt(slopes[i]) : spreads[i] / samples.length;
    return variance > 0 && variance < Infinity ? Math.sqrt(variance) : scale;
  });
}

function rescaled({ position, gradient }: Sample, scales: Float64Array): Sample {
  const scaled = { position: position.slice(), gradient: gradient.slice() };
  for (let i = 0; i < scales.length; i++) {
    scaled.position[i] /= scales[i];
    scaled.gradient[i] *= scales[i];
  }
  return scaled;
}

/** The Fisher divergence from a standard normal, in which the gradient is minus the position. */
function divergence({ scales, directions, stretches }: Metric, samples: readonly Sample[]): number {
  let sum = 0;
  for (const sample of samples) {
    const { position, gradient } = rescaled(sample, scales);
    for (const [k, direction] of directions.entries()) {
      addScaled(position, direction, (1 / stretches[k] - 1) * dot(position, direction));
      addScaled(gradient, direction, (stretches[k] - 1) * dot(gradient, direction));
    }
    addScaled(position, gradient, 1);
    sum += dot(position, position);
  }
  return sum;
}

/** The span of the positions and the gradients, unless that is every direction. */
function spanOf(samples: readonly Sample[]): Float64Array[] | undefined {
  if (2 * samples.length >= samples[0].position.length) return undefined;
  const basis: Float64Array[] = [];
  for (const { position, gradient } of samples) for (const x of [position, gradient]) extendBasis(basis, x);
  return basis;
}

/**
 * The covariance S with S G S = C, for the covariances C of the positions and G of the gradients, within a basis.
 * @param samples centred and rescaled
 */
function withDirections(
  scales: Float64Array,
  samples: readonly Sample[],
  basis?: readonly Float64Array[],
): Metric {
  const dimension = scales.length;
  const size = basis?.length ?? dimension;
  if (size === 0) return diagonalMetric(scales);
  const project = (x: Float64Array): Float64Array =>
    basis ? Float64Array.from(basis, (unit) => dot(unit, x)) : x;
  const spread = samples.reduce((sum, { position }) => sum + dot(position, position), 0) / dimension;
  const ridge = spread * (samples.length > 2 * size ? 1e-11 : 1e-5);
  const lower = cholesky(
    outerSum(
      samples.map(({ gradient }) => project(gradient)),
      () => 1,
      ridge,
    ),
    size,
  );
  const turned = samples.map(({ position }) => timesTransposed(lower, project(position)));
  const inner = outerSum([...turned, ...rowsOf(lower, size)], (k) => (k < turned.length ? 1 : ridge), 0);
  const { values: squares, vectors: roots } = symmetricEigensystem(inner, size);
  const factors = rowsOf(roots, size);
  for (const factor of factors) solveTransposed(lower, factor);
  const { values, vectors } = symmetricEigensystem(
    outerSum(factors, (k) => Math.sqrt(Math.abs(squares[k])), 0),
    size,
  );

  const cutoff = dimension <= FEW_DIMENSIONS ? FINE_CUTOFF : COARSE_CUTOFF;
  const kept = [...values.keys()].filter(
    (k) => values[k] > 0 && values[k] < Infinity && (values[k] > cutoff || values[k] < 1 / cutoff),
  );
  const rows = rowsOf(vectors, size);
  const directions = kept.map((k) => {
    if (!basis) return rows[k];
    const direction = new Float64Array(dimension);
    for (const [j, unit] of basis.entries()) addScaled(direction, unit, rows[k][j]);
    return direction;
  });
  return { scales, directions, stretches: kept.map((k) => Math.sqrt(values[k])) };
}

/** At most `count` items, evenly spaced. */
function thinned<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / length)]);
}

/** About how many operations `withDirections` takes. */
function costOf(samples: number, dimension: number): number {
  const size = Math.min(dimension, 2 * samples);
  return size * size * (10 * size + 2 * samples + (size < dimension ? 6 * dimension : 0));
}

/**
 * The best of a new diagonal metric, new ones with directions and the current one, judged on samples that the
 * directions were not fitted to.
 * @param budget the operations that it may take. Long trajectories, which have most to gain, pay for a larger one.
 */
export function learnMetric(
  current: Metric,
  given: readonly Sample[],
  budget: number,
  gradientAt: Gradient,
): Metric {
  if (given.length < 3) return current;
  const samples = centred(given);
  const dimension = current.scales.length;
  const diagonal = diagonalMetric(scalesOf(samples, current.scales));
  if (dimension === 1 || samples.length < 2 * FEWEST_SAMPLES) return diagonal;
  const { scales } = diagonal;
  const scaled = (own: readonly Sample[]): Sample[] => own.map((sample) => rescaled(sample, scales));
  if (samples.length >= AMPLE * dimension && costOf(samples.length, dimension) <= budget)
    return withDirections(scales, scaled(samples));

  const trials = thinned(
    samples.filter((_, k) => k % 4 === 2),
    MOST_TRIALS,
  );
  const training = samples.filter((_, k) => k % 4 !== 2);
  const rivals: Metric[] = [];
  let count = training.length;
  while (count >= FEWEST_SAMPLES && costOf(count, dimension) > budget) count = Math.floor(0.75 * count);
  if (count >= FEWEST_SAMPLES) {
    const few = scaled(thinned(training, count));
    rivals.push(withDirections(scales, few, spanOf(few)));
  }
  if (dimension > FEW_DIMENSIONS && count < 2 * dimension && training.length >= 2 * KRYLOV_SIZE) {
    const many = scaled(thinned(training, KRYLOV_SAMPLES));
    const basis = krylovBasis(many[0].position, KRYLOV_SIZE, scales, thinned(given, HESSIANS), gradientAt);
    rivals.push(withDirections(scales, many, basis));
  }
  if (current.directions.length > 0) rivals.push(current);
  let [best, least] = [diagonal, WORTHWHILE * divergence(diagonal, trials)];
  for (const rival of rivals) {
    const own = divergence(rival, trials);
    if (own < least) [best, least] = [rival, own];
  }
  return best;
}
