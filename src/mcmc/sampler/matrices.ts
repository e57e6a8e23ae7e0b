// Small dense matrices, row after row.

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** out += factor x. */
export function addScaled(out: Float64Array, x: Float64Array, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * x[i];
}

export function rowsOf(matrix: Float64Array, n: number): Float64Array[] {
  return Array.from({ length: n }, (_, i) => matrix.subarray(i * n, (i + 1) * n));
}

/** The sum of weight x x' over some vectors x, plus `ridge` on the diagonal. */
export function outerSum(
  vectors: readonly Float64Array[],
  weight: (k: number) => number,
  ridge: number,
): Float64Array {
  const n = vectors[0].length;
  const sum = new Float64Array(n * n);
  for (let k = 0; k < vectors.length; k++) {
    const x = vectors[k];
    const own = weight(k);
    for (let i = 0; i < n; i++) {
      const factor = own * x[i];
      for (let j = 0; j <= i; j++) sum[i * n + j] += factor * x[j];
    }
  }
  for (let i = 0; i < n; i++) {
    sum[i * n + i] += ridge;
    for (let j = 0; j < i; j++) sum[j * n + i] = sum[i * n + j];
  }
  return sum;
}

/** The lower triangular L with L L' = a. It has NaN if a is not positive definite. */
export function cholesky(a: Float64Array, n: number): Float64Array {
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = a[i * n + j];
      for (let k = 0; k < j; k++) rest -= lower[i * n + k] * lower[j * n + k];
      lower[i * n + j] = i === j ? Math.sqrt(rest) : rest / lower[j * n + j];
    }
  }
  return lower;
}

/** L' x. */
export function timesTransposed(lower: Float64Array, x: Float64Array): Float64Array {
  const n = x.length;
  const out = new Float64Array(n);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) out[j] += lower[i * n + j] * x[i];
  return out;
}

/** Replaces x by the y with L' y = x. */
export function solveTransposed(lower: Float64Array, x: Float64Array): void {
  const n = x.length;
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= lower[i * n + i];
    for (let j = 0; j < i; j++) x[j] -= lower[i * n + j] * x[i];
  }
}

/** Adds to an orthonormal basis what it lacks of a vector, if anything, by Gram and Schmidt's method, taken twice. */
export function extendBasis(basis: Float64Array[], vector: Float64Array): boolean {
  const rest = vector.slice();
  for (let pass = 0; pass < 2; pass++) for (const unit of basis) addScaled(rest, unit, -dot(rest, unit));
  const length = Math.sqrt(dot(rest, rest));
  if (!(length > 1e-10 * Math.sqrt(dot(vector, vector)))) return false;
  for (let i = 0; i < rest.length; i++) rest[i] /= length;
  basis.push(rest);
  return true;
}
