export * from './distributions/index.js';
export { useCompiledModule } from './engine/module.js';
export type { Formula, Params } from './formula/index.js';
export type { CdfOptions } from './inversion/from-cdf.js';
export { type FromDensityOptions, fromDensity } from './inversion/from-density.js';
export type { PmfOptions } from './inversion/from-pmf.js';
export type { InvertedDistribution } from './inversion/inverted.js';
export { type Model, type ModelOptions, model } from './model/model.js';
export type { ModelParam, ModelParams } from './model/params.js';
export type { Estimate, Estimates, TracePoint } from './montecarlo/estimate.js';
export {
  type ExpectationOptions,
  expectation,
  type ModelExpectationOptions,
} from './montecarlo/expectation.js';
export { type IntegrateOptions, integrate } from './montecarlo/integrate.js';
export type { Control, EstimatorOptions, Method, SeedOptions, Tolerance } from './montecarlo/options.js';
export type { Histogram } from './montecarlo/outputs/bins.js';
export type { SimulateModelOptions } from './montecarlo/outputs/options.js';
export type { MeanEstimate, OutputSummary, QuantileEstimate } from './montecarlo/outputs/report.js';
export type { Simulation } from './montecarlo/outputs/run.js';
export type { PathModel } from './montecarlo/path-model.js';
export type { Bounds } from './montecarlo/region.js';
export { type SamplePaths, type SimulateOptions, simulate } from './montecarlo/simulate.js';
export { type Sobol, type SobolOptions, sobol } from './montecarlo/sobol.js';
export { type PoissonProcessOptions, poissonProcess } from './processes/poisson-process.js';
export {
  type BrownianMotionOptions,
  brownianMotion,
  type RandomWalkOptions,
  randomWalk,
} from './processes/walks.js';
export type { FormulaData } from './resampling/columns.js';
export {
  type Bootstrap,
  type BootstrapOptions,
  bootstrap,
  type FormulaStatisticOptions,
  type PermutationOptions,
  type PermutationTest,
  permutationTest,
} from './resampling/resampling.js';
export type { Algorithm } from './rng/algorithms.js';
export { type Lcg, type LcgOptions, lcg, MINSTD, type Period, RANDU } from './rng/lcg.js';
export type { RngOptions } from './rng/options.js';
export type { ChoiceOptions, Chosen, Population } from './rng/population.js';
export { createRng, type Rng, restoreRng } from './rng/rng.js';
export type { Fillable } from './rng/rows.js';
export type { Draw, Interval, Sampler } from './rng/sampler.js';
export type { SavedRng } from './rng/saved-state.js';
export type { Seed } from './rng/seed.js';
export { type InverseTransformOptions, inverseTransform } from './sampling/inverse-transform.js';
export { type MixtureOptions, mixture } from './sampling/mixture.js';
export {
  type RejectionOptions,
  type RejectionRun,
  type RejectionSampler,
  rejection,
} from './sampling/rejection.js';
export { importanceResample, type Resample, type ResampleOptions } from './sampling/resample.js';
export { type Sum, sumOf } from './sampling/sum-of.js';
export type { DensityFormula, TargetOptions } from './sampling/target.js';
export { type TransformOptions, transform } from './sampling/transform.js';
export { type TruncatedOptions, truncated } from './sampling/truncated.js';
export type { Variables } from './sampling/variables.js';
export type { Ignored } from './validation/arguments.js';
