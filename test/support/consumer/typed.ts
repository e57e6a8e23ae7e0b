// A user's TypeScript, with every public function. The expected errors show that the declarations are not `any`.
import * as v from 'variates';
import { createCluster, startWorker } from 'variates/bullmq';
import * as diagnostics from 'variates/diagnostics';
import * as mcmc from 'variates/mcmc';
import { type Checkpoint, createPool } from 'variates/parallel';
import { setSeed } from 'variates/r';
import * as reference from 'variates/reference';

const rng: v.Rng = v.restoreRng(v.createRng(42).stream(1).advance(10n).save());
const humped = v.rejection({ density: '6 * x * (1-x)', proposal: v.uniform(), bound: 1.5 });
const unit = { x: [0, 1] };
const data = [1, 4, 2, 8, 5, 7];
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const walk = { init: { x: 0 }, noise: { z: v.normal() }, steps: 4, step: 'x = x + z', value: 'x' };

export const distributions: v.Distribution[] = [
  v.bernoulli({ prob: 0.5 }),
  v.beta({ shape1: 2, shape2: 3 }),
  v.binomial({ size: 10, prob: 0.5 }),
  v.categorical({ weights: [1, 2], values: new Float64Array([3, 4]) }),
  v.cauchy({ location: 1, scale: 2 }),
  v.chiSquared({ df: 3 }),
  v.exponential({ rate: 2 }),
  v.fisherF({ df1: 3, df2: 4 }),
  v.fromDensity({ density: (x) => x, support: [0, 1] }),
  v.fromDensity({ density: 'exp(-k * x)', support: [0, Infinity], params: { k: 2 } }),
  v.gamma({ shape: 2, scale: 3 }),
  v.generalizedExtremeValue({ shape: 0.1 }),
  v.generalizedPareto({ shape: 0.1, scale: 2 }),
  v.geometric({ prob: 0.5 }),
  v.gumbel(),
  v.hypergeometric({ successes: 5, failures: 5, draws: 3 }),
  v.integers({ min: 1, max: 6 }),
  v.inverseGamma({ shape: 3 }),
  v.inverseGaussian({ mean: 1, shape: 2 }),
  v.laplace({ scale: 2 }),
  v.logistic(),
  v.logNormal({ sdlog: 2 }),
  v.mixture({ components: [v.normal(), v.uniform()], weights: [1, 2] }),
  v.negativeBinomial({ size: 3, mu: 2 }),
  v.pareto({ shape: 3 }),
  v.pert({ min: 0, mode: 1, max: 3 }),
  v.poisson({ lambda: 3 }),
  v.rayleigh(),
  v.studentizedRange({ nmeans: 3, df: 10 }),
  v.studentT({ df: 3 }),
  v.triangular({ min: 0, mode: 1, max: 3 }),
  v.truncated(v.normal(), { min: 0 }),
  v.vonMises({ concentration: 2 }),
  v.weibull({ shape: 2 }),
  v.zipf({ exponent: 2, size: 10 }),
];

export const numbers: number[] = [
  rng.random(),
  rng.draw(humped),
  rng.draw(v.normal()) + 1,
  rng.draw(v.mixture({ components: [humped, v.normal()] })) + 1,
  rng.draw(v.sumOf(v.dirichlet({ alpha: [1, 2] }), 2))[0],
  rng.draw(v.sumOf(v.uniform(), 3)),
  rng.draw(v.inverseTransform({ quantile: (u) => u * u })),
  v.inverseTransform({ cdf: 'x^2', support: [0, 1] }).quantile(0.5),
  v.inverseTransform({ pmf: '0.5^x', support: [1, Infinity] }).mean,
  v.sumOf(v.uniform(), 3).variance,
  v.normal().quantile(0.975, { lowerTail: false }),
  v.dirichlet({ alpha: [1, 2] }).pdf([0.5, 0.5]),
  humped.run(rng, 10).acceptanceRate,
  v.expectation((x, y) => x > y, { x: v.uniform(), y: v.normal() }, { n: 1000, rng }).standardError,
  v.integrate('c * x', unit, { n: 1000, seed: 1, params: { c: 2 } }).interval[0],
  v.integrate(['x', (x) => x * x], unit, { n: 1024, method: 'sobol' }).covariance[0][1],
  v.simulate(walk, { n: 100, paths: 2 }).value,
  v.simulate({ ...walk, step: (x, z) => x + z, value: ['x', 'x^2'] }, { n: 100 }).estimates[1].value,
  v.bootstrap(data, total, { n: 200 }).bca[0],
  v.bootstrap(new Float64Array(data), (sample) => sample[0], { n: 200 }).bias,
  v.permutationTest(data, [3, 9], (x, y) => total(x) - total(y), { alternative: 'less' }).pValue,
  v.lcg({ a: 5, m: 16, seed: 1 }).period().tail,
  diagnostics.summary(data).median,
  diagnostics.ksTest(data, v.normal()).pValue,
  diagnostics.chiSquareTest([10, 20], [0.5, 0.5]).df,
  diagnostics.histogram(data, { range: [0, 10] }).counts[0],
  diagnostics.density(data).bandwidth,
  diagnostics.rHat([data, data]),
  diagnostics.ess(data, { chains: 1 }),
  diagnostics.essTail(data),
  diagnostics.mcse(data),
  diagnostics.quantile(data, 0.5),
  reference.expectation('x', { x: v.uniform() }, { n: 100 }).value,
  reference.rStream(1).normal(),
];

const twin = reference.createRng(42);

export const arrays: Float64Array[] = [
  rng.sample(v.transform('a * b', { a: v.normal(), b: humped }), 10),
  rng.draw(v.multinomial({ size: 3, weights: [1, 2] })),
  rng.draw(v.multivariateNormal({ covariance: [[1]] })),
  rng.draw(v.multivariateT({ scale: [[1]], df: 3 })),
  rng.draw(v.copula({ marginals: [v.normal()], correlation: [[1]] })),
  rng.choice(10, 3, { replace: false }),
  ...rng.blocks(v.normal(), 10),
  v.normal().cdf(data),
  v.importanceResample(rng, { density: 'x', proposal: v.uniform(), m: 100, n: 10 }).values,
  v.brownianMotion(rng, { steps: 10 }),
  v.randomWalk(rng, { steps: 10 }),
  v.poissonProcess(rng, { rate: (t) => t, until: 2, bound: 2 }),
  v.sobol({ dimensions: 2 }).sample(4),
  v.lcg(v.MINSTD).uniforms(3),
  setSeed(1, { normalKind: 'Box-Muller' }).rnorm(3, [0, 1]),
  twin.sample(v.normal({ method: 'box-muller' }), 10),
  reference.brownianMotion(twin, { steps: 10 }),
  reference.randomWalk(twin, { steps: 10 }),
  reference.poissonProcess(twin, { rate: 2, until: 2 }),
];

const perValue = v.normal({ mean: [1, 2], sd: new Float64Array([3, 4]) });
export const perValueDraws: Float64Array[] = [
  rng.draw(perValue),
  rng.draw(v.uniform({ max: Int32Array.of(1) })),
];
export const perValueLaw: v.Distribution = perValue.at(0);
export const perValueMeans: [number[], number | ArrayLike<number>] = [
  perValue.mean,
  perValue.parameters.mean,
];
export const parameters: number[] = [
  v.normal().parameters.sd,
  v.exponential({ rate: 2 }).parameters.scale,
  v.weibull({ shape: 2 }).parameters.scale,
  ...[{ min: -1 }, { max: 2 }].map(v.uniform).map((law) => law.parameters.max),
];
export const method: 'ziggurat' | 'inversion' = v.exponential().parameters.method;

export const curves: diagnostics.Curve[] = [
  diagnostics.ecdf(data),
  diagnostics.qq(data, v.normal()),
  diagnostics.lagPairs(data, { lag: 2 }),
];
export const letters: string[][] = [
  rng.shuffle(['a', 'b']),
  rng.choice(['a', 'b'] as const, 1),
  setSeed(1).sample(['a', 'b']),
];
export const counts: Int32Array = rng.fill(v.poisson({ lambda: 3 }), new Int32Array(4));
export const states: bigint[] = reference.lcg(v.RANDU).states(2);

export async function elsewhere(module: object, connection: string): Promise<number> {
  v.useCompiledModule(module);
  await using pool = createPool({ threads: 2 });
  let saved: Checkpoint | undefined;
  await pool.integrate('x', unit, { onProgress: ({ checkpoint }) => (saved = checkpoint) });
  await pool.simulate(walk, { n: 100 });
  await pool.sample(v.normal(), 10, { seed: 1 });
  const picked = v.model('k ~ integers(1, 6); y = x[k]', { params: { x: data } });
  const own = { n: 100, params: { w: data } } satisfies v.ModelExpectationOptions;
  const means: v.Estimates = await pool.expectation(['y', 'w[k]'], picked, own);
  await pool.expectation('y', picked, { onProgress: ({ estimate }) => estimate?.value === means.n });
  v.expectation((k, y) => k * y, picked, own).value.toFixed();
  const summary: v.Simulation = await pool.simulate(picked, {
    quantiles: [0.9],
    onProgress: ({ estimate }) => estimate?.outputs.y.quantiles[0].tailMean.value,
  });
  // @ts-expect-error: summaries take no tolerance
  await pool.simulate(picked, { n: summary.n, tolerance: 1 });
  // @ts-expect-error: a model takes no proposal
  v.expectation('y', picked, { proposal: { k: v.normal() } });
  // @ts-expect-error: a closure cannot go to a thread
  await pool.integrate((x: number) => x, unit);
  const worker = await startWorker({ connection, onError: (error) => error.message });
  const f = { module: './model.js', export: 'payoff' };
  const { value } = await createCluster({ connection }).expectation(f, { x: v.normal() }, { resume: saved });
  await worker.close();
  return value;
}

export function mistakes(): string {
  // @ts-expect-error: the option is `sd`
  v.normal({ sigma: 2 });
  // @ts-expect-error: there is no such method
  v.normal({ method: 'polar' });
  // @ts-expect-error: the parameter is `sd`
  v.normal().parameters.sigma;
  // @ts-expect-error: a law keeps its scale
  v.exponential({ rate: 2 }).parameters.rate;
  // @ts-expect-error: the shape has no default
  v.weibull({ scale: [1, 2] });
  // @ts-expect-error: an array of parameters holds numbers
  v.normal({ mean: ['1'] });
  // @ts-expect-error: arrays of parameters draw an array
  numbers.push(rng.draw(perValue));
  // @ts-expect-error: only the law of one value can be truncated
  v.truncated(perValue);
  // @ts-expect-error: internal
  v.normal().open;
  // @ts-expect-error: internal
  rng.source;
  // @ts-expect-error: a draw of several numbers is an array
  numbers.push(rng.draw(v.dirichlet({ alpha: [1, 2] })));
  // @ts-expect-error: a uniform is a number
  return twin.random();
}

export async function summarised(): Promise<mcmc.PosteriorSummary[]> {
  const walk = mcmc.metropolis({ logDensity: (x, y) => -x * x - y * y, init: { x: 0, y: 0 } }, { thin: 2 });
  // @ts-expect-error: the names are those of init
  walk.summary.z;
  const fit: mcmc.Posterior = await createPool().posterior(v.model('p ~ beta(1, 1); y ~ binomial(9, p)'), {
    observed: { y: 3 },
    quantiles: [0.5],
    onProgress: ({ done, total }) => done / total,
  });
  numbers.push(fit.chains[0].stepSize, fit.seconds, fit.warnings.length, fit.summary.p.quantiles[0].value);
  return [walk.summary.x, fit.summary.p];
}

export function fitted(): Float64Array {
  return mcmc.posterior(v.model('p ~ beta(1, 1); y ~ binomial(9, p)'), { observed: { y: 3 } }).draws.p;
}

// An array in a variable is a number[], not a pair.
const support = [0, 1];
const placing: v.Method = 'sobol';
export const ends: v.Interval[] = [
  v.fromDensity({ density: 'x', support }).support,
  v.inverseTransform({ cdf: 'x', support }).support,
  v.inverseTransform({ pmf: '0.5', support }).support,
  v.integrate('x', { x: support }, { n: 1024, method: placing }).interval,
  [v.normal().parameters.mean, v.gamma({ shape: 2 }).parameters.shape],
];
export const plots = [
  diagnostics.histogram(data, { range: support }),
  diagnostics.density(data, { range: support }),
];
