export {
  affineBlock,
  allInside,
  copyBlock,
  copyTo,
  divideBlocks,
  findNaN,
  findNotWhole,
  findOutside,
  gatherColumn,
  multiplyBlocks,
  narrowToFloats,
  narrowToIntegers,
  repeatBlock,
  scatterColumn,
  scatterPair,
} from './arrays';
export { heapBase } from './block';
export * from './compose';
export * from './convergence';
export * from './designs';
export { stateBytes } from './generators/algorithms';
export * from './generators/lcg';
export {
  nextUniform,
  resetStream,
  seedStream,
  settleStream,
  streamBytes,
  takeScaledUniforms,
  takeUniforms,
  takeWords,
} from './generators/stream';
export * from './inversion';
export {
  atan,
  dnorm,
  exp,
  expBlock,
  expm1,
  lgamma,
  log,
  log1p,
  logNormalRangeBlock,
  logPnorm,
  pnorm,
  pow,
  powBlock,
  qnorm,
  qnormLog,
  sinCosTurnsBlock,
  tanBlock,
} from './math';
export * from './math/saddle-point';
export { addListed, addScaled, addSum, runTape } from './mcmc/gradient';
export * from './mcmc/leapfrog';
export * from './mcmc/random-walk';
export * from './model';
export * from './order';
export { interpret } from './program';
export * from './r';
export * from './rejection';
export * from './resampling';
export * from './samplers/alias';
export * from './samplers/count-noise';
export * from './samplers/count-tables';
export * from './samplers/counts';
export * from './samplers/exponential';
export { drawInteger, fillIntegers, fillLogArrivals, integersFromWords } from './samplers/finite';
export { drawGamma, fillGamma } from './samplers/gamma';
export * from './samplers/gamma-by-word';
export * from './samplers/gamma-ratios';
export * from './samplers/keyed';
export * from './samplers/multivariate';
export * from './samplers/normal';
export * from './samplers/score-table';
export * from './samplers/transformed';
export * from './samplers/von-mises';
export { exponentialsFromWords, normalsFromWords } from './samplers/ziggurat';
export * from './samplers/zipf';
export * from './sobol';
export * from './summaries';
export * from './sums';
export * from './survey';
export * from './vegas';
