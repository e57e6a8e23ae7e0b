export { type ChiSquareOptions, type ChiSquareResult, chiSquareTest } from './chi-square.js';
export { type ChainOptions, type Chains, ess, essTail, mcse, rHat } from './convergence.js';
export { type Curve, type CurveOptions, ecdf, lagPairs, qq } from './curves.js';
export { type DensityOptions, density } from './density.js';
export { type Histogram, type HistogramOptions, histogram } from './histogram.js';
export { ksTest, type TestResult } from './kolmogorov.js';
export { quantile } from './quantile.js';
export { type Summary, summary } from './summary.js';
