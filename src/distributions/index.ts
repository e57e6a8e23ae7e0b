export { type BernoulliOptions, bernoulli } from './bernoulli.js';
export { type BetaOptions, beta } from './beta.js';
export { type BinomialOptions, binomial } from './binomial.js';
export { type CategoricalOptions, categorical } from './categorical.js';
export { cauchy } from './cauchy.js';
export { type ChiSquaredOptions, chiSquared } from './chi-squared.js';
export type { DistributionOf, FamilyArguments, FamilyConstructor, PerValue } from './construct.js';
export { type Copula, type CopulaOptions, copula } from './copula.js';
export { type DirichletOptions, dirichlet } from './dirichlet.js';
export type { DensityOptions, Distribution, TailOptions } from './distribution.js';
export { type ExponentialOptions, exponential } from './exponential.js';
export { type FisherFOptions, fisherF } from './fisher-f.js';
export { type GammaOptions, gamma } from './gamma.js';
export { generalizedExtremeValue } from './generalized-extreme-value.js';
export { generalizedPareto } from './generalized-pareto.js';
export { type GeometricOptions, geometric } from './geometric.js';
export { type GumbelOptions, gumbel } from './gumbel.js';
export { type HypergeometricOptions, hypergeometric } from './hypergeometric.js';
export type { Independent } from './independent.js';
export { type IntegersOptions, integers } from './integers.js';
export { type InverseGammaOptions, inverseGamma } from './inverse-gamma.js';
export { type InverseGaussianOptions, inverseGaussian } from './inverse-gaussian.js';
export { laplace } from './laplace.js';
export type { LocationScaleOptions } from './location-scale.js';
export { type LogNormalOptions, logNormal } from './log-normal.js';
export { logistic } from './logistic.js';
export { type MultinomialOptions, multinomial } from './multinomial.js';
export type { Multivariate } from './multivariate.js';
export {
  type MultivariateNormal,
  type MultivariateNormalOptions,
  multivariateNormal,
} from './multivariate-normal.js';
export { type MultivariateT, type MultivariateTOptions, multivariateT } from './multivariate-t.js';
export { type NegativeBinomialOptions, negativeBinomial } from './negative-binomial.js';
export { type NormalOptions, normal } from './normal.js';
export { type ParetoOptions, pareto } from './pareto.js';
export { type PertOptions, pert } from './pert.js';
export { type PoissonOptions, poisson } from './poisson.js';
export { type RayleighOptions, rayleigh } from './rayleigh.js';
export type { RateOrScale } from './scale.js';
export { type StudentTOptions, studentT } from './student-t.js';
export { type StudentizedRangeOptions, studentizedRange } from './studentized-range.js';
export type { TailShapeOptions } from './tail-shape.js';
export { type TriangularOptions, triangular } from './triangular.js';
export { type UniformOptions, uniform } from './uniform.js';
export { type VonMisesOptions, vonMises } from './von-mises.js';
export { type WeibullOptions, weibull } from './weibull.js';
export { type ZipfOptions, zipf } from './zipf.js';
