// Where a posterior of many dimensions is unusually wide or narrow. Few draws show that badly, but the curvature shows it
// well: repeated products with the Hessian soon span the eigenvectors whose eigenvalues stand apart, as in Lanczos's method.
import { extendBasis } from './matrices.js';
import type { Sample } from './metric.js';

/** The gradient at a position. It need hold only until the next call. */
export type Gradient = (position: Float64Array) => Float64Array;

/** The length of a difference, in the scaled coordinates. */
const STEP = 1e-3;

/**
 * An orthonormal basis of v, H v, H H v and so on, in coordinates divided by `scales`, where H is the mean of the
 * Hessians at some samples. It is shorter than `size` if no more is found.
 */
export function krylovBasis(
  start: Float64Array,
  size: number,
  scales: Float64Array,
  samples: readonly Sample[],
  gradientAt: Gradient,
): Float64Array[] {
  const basis: Float64Array[] = [];
  const moved = new Float64Array(scales.length);
  for (let next = start; extendBasis(basis, next) && basis.length < size; ) {
    const latest = basis[basis.length - 1];
    next = new Float64Array(scales.length);
    for (const { position, gradient } of samples) {
      for (let i = 0; i < moved.length; i++) moved[i] = position[i] + STEP * scales[i] * latest[i];
      const nearby = gradientAt(moved);
      for (let i = 0; i < moved.length; i++) next[i] += (nearby[i] - gradient[i]) * scales[i];
    }
  }
  return basis;
}
