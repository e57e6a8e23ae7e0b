// What every release must compute, bit for bit, in every runtime. It runs in browsers too, so it imports
// nothing of Node's. These values come from our own output: they show stability, and other tests show truth.
import { FAMILIES } from '../support/families.js';
import { pinBranches } from './branches.js';
import { digest, summary } from './digest.js';
import { pinModels } from './models.js';

const FUNCTIONS = `exp expm1 log log1p log2 log10 sqrt cbrt sin cos tan asin acos atan sinh cosh tanh lgamma
  dnorm pnorm qnorm`.split(/\s+/);

export function computePinned(variates, r) {
  const {
    createRng,
    expectation,
    exponential,
    integrate,
    inverseTransform,
    normal,
    rejection,
    transform,
    uniform,
  } = variates;
  const sample = (dist) => digest(createRng(42).sample(dist, 20_000));
  const pinned = {};
  for (const seed of [0, -1, 2n ** 70n, 'π'])
    pinned[`words ${seed}`] = digest(createRng(seed).stream(3).words(1000));
  for (const algorithm of ['pcg64', 'sfc64', 'philox', 'mt19937']) {
    const rng = createRng({ seed: 'π', algorithm }).stream(3);
    pinned[algorithm] = digest(rng.words(1001));
    pinned[`saved ${algorithm}`] = rng.save();
  }
  pinned.lcg = digest(variates.lcg({ a: 3n ** 39n, c: 7, m: 2n ** 64n - 59n }).uniforms(1000));
  pinned.saved = createRng(42).save();
  for (const { name, family, options } of FAMILIES) {
    const dist = variates[family](options);
    const probabilities = createRng(42).sample(uniform(), 50);
    const points = dist.quantile(probabilities);
    pinned[name] = sample(dist);
    pinned[`${name} q, d, p`] = [points, dist.pdf(points), dist.cdf(points)].map(digest).join(', ');
  }
  for (const quantile of [
    ...FUNCTIONS.map((name) => `${name}(u)`),
    'u^(1/3)',
    'u^5',
    'atan2(u, 0.3)',
    'sin(1e22 * u)',
  ]) {
    pinned[quantile] = sample(inverseTransform({ quantile }));
  }
  pinned.transform = sample(transform('a * b', { a: normal(), b: exponential() }));
  pinned.rejection = sample(rejection({ density: 'exp(-x^2/2)', proposal: exponential(), bound: 1.65 }));
  const { dirichlet, gamma, mixture, multinomial, multivariateNormal, poisson, sumOf, truncated } = variates;
  const covariance = [
    [4, -3],
    [-3, 9],
  ];
  const joined = {
    marginals: [gamma({ shape: 0.5 }), poisson({ lambda: 40 })],
    rankCorrelation: [
      [1, 0.6],
      [0.6, 1],
    ],
  };
  const composed = {
    cholesky: multivariateNormal({ mean: [1, 2], covariance }),
    svd: multivariateNormal({ mean: [1, 2], covariance, factor: 'svd' }),
    multivariateT: variates.multivariateT({ location: [1, 2], scale: covariance, df: 3 }),
    'Gaussian copula': variates.copula(joined),
    't copula': variates.copula({ ...joined, df: 2.5 }),
    dirichlet: dirichlet({ alpha: [0.01, 1, 7] }),
    multinomial: multinomial({ size: 500, weights: [1, 20, 300] }),
    'multinomial of few': multinomial({ size: 20, weights: [1, 20, 300] }),
    sumOf: sumOf(exponential(), 3),
    mixture: mixture({ components: [normal(), exponential()], weights: [1, 3] }),
    'truncated normal': truncated(normal(), { min: 10, max: 11 }),
    'truncated body': truncated(gamma({ shape: 3 }), { min: 1 }),
    'truncated tail': truncated(gamma({ shape: 3 }), { min: 20 }),
    'truncated count': truncated(poisson({ lambda: 4 }), { min: 12 }),
  };
  for (const [name, dist] of Object.entries(composed)) pinned[name] = sample(dist);
  pinned.fromDensity = sample(variates.fromDensity({ density: 'x^-0.5 / (1 + x)', support: [0, Infinity] }));
  pinned['inverse of a cdf'] = sample(inverseTransform({ cdf: 'pnorm(x)' }));
  pinned['inverse of a pmf'] = sample(inverseTransform({ pmf: 'x * 0.9^x' }));
  const found = rejection({ logDensity: '-x^2/2', proposal: variates.cauchy() });
  pinned['found bound'] = `${found.bound} ${sample(found)}`;
  const resampled = variates.importanceResample(createRng(42), {
    density: 'x^2',
    proposal: uniform(),
    m: 5000,
    n: 99,
  });
  pinned.resampled = `${resampled.effectiveSampleSize} ${digest(resampled.values)}`;
  for (const rate of [3, '3 * cos(t)^2']) {
    pinned[`events at ${rate}`] = [{ until: 500 }, { count: 700 }].map((end) =>
      digest(variates.poissonProcess(createRng(42), { rate, ...end })),
    );
  }
  for (const name of ['randomWalk', 'brownianMotion'])
    pinned[name] = digest(variates[name](createRng(42), { steps: 999 }));
  const items = Float64Array.from({ length: 1000 }, (_, i) => i + 1);
  pinned.shuffle = digest(createRng(42).shuffle(items.slice()));
  pinned['choice of a range'] = digest(createRng(42).choice(1e9, 100));
  for (const replace of [false, true]) {
    pinned[`choice, replace ${replace}`] = digest(createRng(42).choice(items, 100, { replace }));
    pinned[`weighted choice, replace ${replace}`] = digest(
      createRng(42).choice(items, 100, { replace, weights: items }),
    );
  }
  const options = { n: 200_000, seed: 42 };
  pinned.expectation = summary(expectation('x^2 * exp(-x^2/2) + y', { x: normal(), y: uniform() }, options));
  const techniques = [
    { antithetic: true },
    { method: 'stratified' },
    { method: 'latin' },
    { method: 'sobol' },
    { controls: { f: 'x', mean: 0 } },
    { proposal: { x: normal({ sd: 2 }) } },
    { logDensity: '-x^4' },
    { tolerance: 0.01 },
  ];
  for (const more of techniques) {
    const name = `expectation, ${Object.keys(more)} ${more.method ?? ''}`;
    pinned[name] = summary(expectation('exp(x) * y', { x: normal(), y: uniform() }, { ...options, ...more }));
  }
  const walk = { init: { s: 1 }, noise: { z: normal() }, steps: 9, step: 's = s * exp(z / t)', value: 's' };
  pinned.simulate = summary(variates.simulate(walk, { n: 20_000, seed: 42 }));
  pinned.sobol = digest(variates.sobol({ dimensions: 9, seed: 42 }).sample(600));
  const total = (xs) => xs.reduce((a, b) => a + b);
  pinned.bootstrap = summary(variates.bootstrap(items, total, { n: 200, seed: 42 }));
  pinned.permutations = digest(variates.permutationTest(items, items, total, { n: 50, seed: 42 }).replicates);
  const bounds = { x: [-Infinity, Infinity], y: [0, Infinity], z: [0, 1] };
  pinned.integrate = summary(integrate('exp(-x^2 - y) * z', bounds, options));
  pinned.proposal = summary(
    integrate('exp(-x^2 - y) * z', bounds, { ...options, proposal: { y: normal({ sd: 9 }) } }),
  );
  return { ...pinned, ...pinBranches(variates, r), ...pinModels(variates) };
}
