export * from './arrays';
export { heapBase } from './block';
export * from './compose';
export * from './designs';
export { stateBytes } from './generators/algorithms';
export * from './generators/lcg';
export {
  nextUniform,
  resetStream,
  seedStream,
  settleStream,
  streamBytes,
  takeUniforms,
  takeWords,
} from './generators/stream';
export * from './inversion';
export * from './math';
export { interpret } from './program';
export * from './r';
export * from './rejection';
export * from './samplers/alias';
export * from './samplers/counts';
export * from './samplers/exponential';
export * from './samplers/finite';
export { drawGamma, fillGamma } from './samplers/gamma';
export * from './samplers/gamma-ratios';
export * from './samplers/multivariate';
export * from './samplers/normal';
export * from './samplers/transformed';
export * from './sobol';
export * from './sums';
export * from './survey';
