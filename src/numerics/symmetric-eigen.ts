// The eigenvalues and eigenvectors of a symmetric matrix: Householder reflections make it tridiagonal, and QR steps with
// Wilkinson's shift make it diagonal (Golub and Van Loan, Matrix Computations, section 8.3).

export interface Eigensystem {
  readonly values: Float64Array;
  /** A unit eigenvector in each row. */
  readonly vectors: Float64Array;
}

/** Reduces `a` in place to T = Q a Q', and returns Q. */
function tridiagonalize(a: Float64Array, n: number): Float64Array {
  const q = new Float64Array(n * n);
  for (let i = 0; i < n; i++) q[i * n + i] = 1;
  const [v, w] = [new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k + 2 < n; k++) {
    let squares = 0;
    for (let i = k + 1; i < n; i++) {
      v[i] = a[k * n + i];
      squares += v[i] * v[i];
    }
    if (squares === 0) continue;
    const norm = v[k + 1] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
    const beta = 1 / (squares - norm * v[k + 1]);
    v[k + 1] -= norm;
    a[k * n + k + 1] = norm;
    let along = 0;
    for (let i = k + 1; i < n; i++) {
      let sum = 0;
      for (let j = k + 1; j < n; j++) sum += a[i * n + j] * v[j];
      w[i] = beta * sum;
      along += w[i] * v[i];
    }
    for (let i = k + 1; i < n; i++) w[i] -= 0.5 * beta * along * v[i];
    for (let i = k + 1; i < n; i++) for (let j = k + 1; j < n; j++) a[i * n + j] -= v[i] * w[j] + w[i] * v[j];
    w.fill(0);
    for (let i = k + 1; i < n; i++) for (let j = 0; j < n; j++) w[j] += v[i] * q[i * n + j];
    for (let i = k + 1; i < n; i++) for (let j = 0; j < n; j++) q[i * n + j] -= beta * v[i] * w[j];
  }
  return q;
}

/** One implicit QR step on rows `from` to `to` of a tridiagonal matrix, with its rotations applied to `q`. */
function shiftedStep(
  diagonal: Float64Array,
  beside: Float64Array,
  q: Float64Array,
  from: number,
  to: number,
): void {
  const n = diagonal.length;
  const half = (diagonal[to - 1] - diagonal[to]) / 2;
  const last = beside[to - 1];
  const root = Math.sqrt(half * half + last * last);
  let x = diagonal[from] - diagonal[to] + (last * last) / (half + (half < 0 ? -root : root));
  let z = beside[from];
  for (let k = from; k < to; k++) {
    const length = Math.sqrt(x * x + z * z);
    const c = length > 0 ? x / length : 1;
    const s = length > 0 ? z / length : 0;
    if (k > from) beside[k - 1] = length;
    const a = diagonal[k];
    const b = beside[k];
    const d = diagonal[k + 1];
    diagonal[k] = c * c * a + 2 * c * s * b + s * s * d;
    diagonal[k + 1] = s * s * a - 2 * c * s * b + c * c * d;
    beside[k] = c * s * (d - a) + (c * c - s * s) * b;
    x = beside[k];
    z = s * beside[k + 1];
    beside[k + 1] *= c;
    for (let j = k * n; j < (k + 1) * n; j++) {
      const upper = q[j];
      q[j] = c * upper + s * q[j + n];
      q[j + n] = c * q[j + n] - s * upper;
    }
  }
}

/** It overwrites the matrix. Entries that are not finite give NaN. */
export function symmetricEigensystem(matrix: Float64Array, n: number): Eigensystem {
  const vectors = tridiagonalize(matrix, n);
  const [values, beside] = [new Float64Array(n), new Float64Array(n)];
  for (let i = 0; i < n; i++) {
    values[i] = matrix[i * n + i];
    if (i + 1 < n) beside[i] = matrix[i * n + i + 1];
  }
  const isCoupled = (i: number): boolean =>
    Math.abs(beside[i]) > Number.EPSILON * (Math.abs(values[i]) + Math.abs(values[i + 1]));
  for (let to = n - 1, steps = 0; to > 0 && steps < 50 * n; ) {
    if (!isCoupled(to - 1)) {
      beside[--to] = 0;
      continue;
    }
    let from = to - 1;
    while (from > 0 && isCoupled(from - 1)) from--;
    shiftedStep(values, beside, vectors, from, to);
    steps++;
  }
  return { values, vectors };
}
