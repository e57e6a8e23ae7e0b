// The mean and variance of the laws that two groups time, each for a `u` from 0 to 1 that sets its parameters.

/** @typedef {(u: number) => [mean: number, variance: number]} MomentsAt */

const EULER = 0.5772156649015329;

/** @param {number[]} weights @param {(k: number) => number} value of the k-th @returns {[number, number]} */
function weighted(weights, value) {
  const total = (f) => weights.reduce((sum, weight, k) => sum + weight * f(value(k)), 0);
  const mean = total((x) => x) / total(() => 1);
  return [mean, total((x) => (x - mean) ** 2) / total(() => 1)];
}

/** @type {MomentsAt} */
function vonMises(u) {
  const angle = (k) => Math.PI * ((k + 0.5) / 500 - 1);
  const weights = Array.from({ length: 1000 }, (_, k) => Math.exp((1 + 4 * u) * Math.cos(angle(k))));
  return weighted(weights, angle);
}

/** Of the arc tangent. The last weight is that of the whole tail. @type {MomentsAt} */
function zipf(u) {
  const exponent = 2 + u;
  const weights = Array.from({ length: 1000 }, (_, k) => (k + 1) ** -exponent);
  return weighted([...weights, 1000.5 ** (1 - exponent) / (exponent - 1)], (k) => Math.atan(k + 1));
}

/** @type {Record<string, { title: string, moments: MomentsAt, view?: 'atan' }>} */
export const FURTHER_LAWS = {
  triangular: { title: 'triangular', moments: (u) => [(1 + u) / 3, (1 - u + u * u) / 18] },
  laplace: { title: 'Laplace', moments: (u) => [u, 2 * (1 + u) ** 2] },
  gumbel: { title: 'Gumbel', moments: (u) => [u + EULER * (1 + u), (Math.PI * (1 + u)) ** 2 / 6] },
  pareto: {
    title: 'Pareto',
    moments: (u) => [(10 + u) / (9 + u), (10 + u) / (9 + u) ** 2 / (8 + u)],
  },
  rayleigh: {
    title: 'Rayleigh',
    moments: (u) => [(1 + u) * Math.sqrt(Math.PI / 2), (2 - Math.PI / 2) * (1 + u) ** 2],
  },
  'inverse-gaussian': { title: 'inverse Gaussian', moments: (u) => [1 + u, (1 + u) ** 3 / 5] },
  'von-mises': { title: 'von Mises', moments: vonMises },
  zipf: { title: 'Zipf', moments: zipf, view: 'atan' },
  noncentral: { title: 'noncentral chi-squared', moments: (u) => [4 + 10 * u, 10 + 40 * u] },
};
