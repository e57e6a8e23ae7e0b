import { type Eigensystem, symmetricEigensystem } from '../../numerics/symmetric-eigen.js';

/** The running covariance of some points, by Welford's method. */
export class Scatter {
  count = 0;
  private readonly mean: Float64Array;
  private readonly deviation: Float64Array;
  /** Sums of products, in the lower triangle. */
  private readonly sums: Float64Array;

  constructor(private readonly n: number) {
    this.mean = new Float64Array(n);
    this.deviation = new Float64Array(n);
    this.sums = new Float64Array(n * n);
  }

  add(point: Float64Array): void {
    const { n, mean, deviation, sums } = this;
    const share = 1 / ++this.count;
    for (let i = 0; i < n; i++) {
      deviation[i] = point[i] - mean[i];
      mean[i] += share * deviation[i];
      const factor = (1 - share) * deviation[i];
      for (let j = 0; j <= i; j++) sums[i * n + j] += factor * deviation[j];
    }
  }

  /** The principal directions and their variances, with each coordinate counted in its own unit. */
  principalAxes(units: Float64Array): Eigensystem {
    const { n, sums, count } = this;
    const covariance = new Float64Array(n * n);
    for (let i = 0; i < n; i++)
      for (let j = 0; j <= i; j++)
        covariance[i * n + j] = covariance[j * n + i] = sums[i * n + j] / count / units[i] / units[j];
    return symmetricEigensystem(covariance, n);
  }
}
