// The laws of ../further-laws.js. `at(f)` gives the parameter f(u), as a number or as an array.
import * as v from '../../dist/index.js';

/** @typedef {(f: (u: number) => number) => number | Float64Array} At */

/** Each gives a constructor and its options. @type {Record<string, (at: At) => [Function, object]>} */
export const FURTHER_LAWS = {
  triangular: (at) => [v.triangular, { min: 0, mode: at((u) => u), max: 1 }],
  laplace: (at) => [v.laplace, { location: at((u) => u), scale: at((u) => 1 + u) }],
  gumbel: (at) => [v.gumbel, { location: at((u) => u), scale: at((u) => 1 + u) }],
  pareto: (at) => [v.pareto, { shape: at((u) => 10 + u) }],
  rayleigh: (at) => [v.rayleigh, { scale: at((u) => 1 + u) }],
  'inverse-gaussian': (at) => [v.inverseGaussian, { mean: at((u) => 1 + u), shape: 5 }],
  'von-mises': (at) => [v.vonMises, { concentration: at((u) => 1 + 4 * u) }],
  zipf: (at) => [v.zipf, { exponent: at((u) => 2 + u) }],
  noncentral: (at) => [v.chiSquared, { df: 3, ncp: at((u) => 1 + 10 * u) }],
};
