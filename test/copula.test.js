import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as v from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { covariance, misfit, REJECT } from './support/fit.js';
import { relativeError } from './support/ulp.js';

const { copula, createRng, expectation, exponential, gamma, multivariateT, normal, studentT, uniform } = v;
const ORACLE = JSON.parse(readFileSync(new URL('data/copula.json', import.meta.url), 'utf8'));

const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : entry(i, j))));
const pair = (r) => square(2, () => r);
const SIGMA = [
  [4, -3],
  [-3, 9],
];
const uniforms = (options) => copula({ marginals: [uniform(), uniform()], ...options });
const columnsOf = (dist, n) => {
  const rows = createRng(1).sample(dist, n);
  const { dimension } = dist;
  return Array.from({ length: dimension }, (_, j) =>
    new Float64Array(n).map((_, i) => rows[i * dimension + j]),
  );
};

/** How many standard errors the share of the indices below n that pass a test is from p. */
function shareError(n, test, p) {
  let count = 0;
  for (let i = 0; i < n; i++) count += Number(test(i));
  return Math.abs(count - n * p) / Math.sqrt(n * p * (1 - p));
}

const MARGINALS = {
  gamma: gamma({ shape: 0.4 }),
  beta: v.beta({ shape1: 0.5, shape2: 3 }),
  cauchy: v.cauchy(),
  poisson: v.poisson({ lambda: 4 }),
  'a count with several steps in a cell': v.poisson({ lambda: 5000 }),
  'a count too wide for a table': v.integers({ min: 1, max: 1e7 }),
  categorical: v.categorical({ weights: [1, 0, 3, 0.01, 2], values: [5, 1, 2.5, 3, -1] }),
  truncated: v.truncated(normal(), { min: 3, max: 4 }),
  'a truncated count': v.truncated(v.poisson({ lambda: 4 }), { min: 3 }),
  'a mixture with a gap': v.mixture({ components: [uniform(), normal({ mean: 1e6 })], weights: [1, 2] }),
  'a mixture with an atom': v.mixture({ components: [normal({ sd: 0 }), exponential()], weights: [1, 2] }),
  fromDensity: v.fromDensity({ density: '1 / (1 + x^4)' }),
  'a constant': normal({ mean: 2, sd: 0 }),
};

describe('the twin', () => {
  const follows = (dist) => {
    const [engine, twin] = [createRng(1), reference.createRng(1)];
    for (const n of [0, 1, 3, 600]) {
      const [actual, expected] = [engine.sample(dist, n), twin.sample(dist, n)];
      // The table's 1e-11 in the score, times the slope; a table from a density is itself rough at 1e-10.
      const isNear = (x, i) => Math.abs(x - expected[i]) <= 1e-9 * (Math.abs(x) + 1);
      expect(actual.filter((x, i) => !isNear(x, i))).toHaveLength(0);
      expect(engine.random()).toBe(twin.random());
    }
  };

  it.each(Object.keys(MARGINALS))('of a copula agrees on %s', (name) => {
    for (const df of [Infinity, 1.5])
      follows(copula({ marginals: [normal(), MARGINALS[name]], correlation: pair(-0.6), df }));
  });

  it.each([0.1, 3, 1e9, Infinity])('of a multivariate t agrees at df %d', (df) => {
    follows(multivariateT({ location: [1, 2], scale: SIGMA, df }));
    follows(multivariateT({ scale: square(7, () => 1), df }));
  });
});

it('gives the same values however a request is split, and whatever was drawn before', () => {
  const marginals = Object.values(MARGINALS);
  const makers = [
    () => copula({ marginals, correlation: square(marginals.length, () => 0.3), df: 3 }),
    () => multivariateT({ scale: SIGMA, df: 3 }),
  ];
  for (const make of makers) {
    const [used, rng] = [make(), createRng(1)];
    createRng(2).sample(used, 300);
    const pieces = [rng.draw(used), ...[2, 513, 7, 677].map((n) => rng.sample(used, n))];
    expect(pieces.flatMap((piece) => [...piece])).toEqual([...createRng(1).sample(make(), 1200)]);
  }
});

describe('multivariateT', () => {
  it.each(ORACLE.tDensities)('has the density of mpmath at $x, df $options.df', ({ options, x, logPdf }) => {
    expect(relativeError(multivariateT(options).pdf(x, { log: true }), logPdf)).toBeLessThan(1e-12);
  });

  it.each([0.5, 6])('has t projections and an F radius at df %d', (df) => {
    const [xs, ys] = columnsOf(multivariateT({ location: [1, 2], scale: SIGMA, df }), 2e5);
    const sums = xs.map((x, i) => (x + ys[i] - 3) / Math.sqrt(7));
    const radii = xs.map(
      (x, i) => (9 * (x - 1) ** 2 + 6 * (x - 1) * (ys[i] - 2) + 4 * (ys[i] - 2) ** 2) / 54,
    );
    expect(misfit(sums, studentT({ df }))).toBeLessThan(REJECT);
    expect(misfit(radii, v.fisherF({ df1: 2, df2: df }))).toBeLessThan(REJECT);
  });

  it('has the moments that exist', () => {
    const at = (df) => multivariateT({ location: [1, 2], scale: SIGMA, df });
    expect(at(4).covariance.flat()).toEqual([8, -6, -6, 18]);
    expect(at(Infinity).covariance).toEqual(SIGMA);
    expect([at(2).mean, at(2).covariance[0]].flat()).toEqual([1, 2, Infinity, Number.NaN]);
    expect([at(1).mean[0], at(1).variance[0]]).toEqual([Number.NaN, Number.NaN]);
  });

  it.each([
    [{ scale: SIGMA }, /df must be a number, 0.1 or more/],
    [{ scale: pair(2), df: 3 }, /scale\[1\]\[0\] does not fit/],
    [{ scale: SIGMA, location: [1], df: 3 }, /the length of location must be 2/],
    [{ covariance: SIGMA, df: 3 }, /covariance/],
  ])('refuses %j', (options, message) => expect(() => multivariateT(options)).toThrow(message));
});

describe('a copula', () => {
  it.each([Infinity, 2])('keeps its marginals at df %d', (df) => {
    const marginals = ['gamma', 'beta', 'poisson', 'truncated', 'fromDensity'].map((name) => MARGINALS[name]);
    const dist = copula({ marginals, correlation: square(5, () => 0.7), df });
    for (const [j, values] of columnsOf(dist, 1e5).entries())
      expect(misfit(values, marginals[j])).toBeLessThan(REJECT);
  });

  it.each([Infinity, 3])("has the exact orthant probability and Kendall's tau at df %d", (df) => {
    const entry = (i, j) => [0.7, -0.4, 0.1][i + j - 1];
    const marginals = [exponential(), v.cauchy(), uniform()];
    const [xs, ys, zs] = columnsOf(copula({ marginals, correlation: square(3, entry), df }), 2e5);
    const orthant = 1 / 8 + (Math.asin(0.7) + Math.asin(-0.4) + Math.asin(0.1)) / (4 * Math.PI);
    expect(shareError(2e5, (i) => xs[i] > Math.LN2 && ys[i] > 0 && zs[i] > 0.5, orthant)).toBeLessThan(
      REJECT,
    );
    const isConcordant = (i) => xs[i] < xs[i + 1e5] === ys[i] < ys[i + 1e5];
    expect(shareError(1e5, isConcordant, 0.5 + Math.asin(0.7) / Math.PI)).toBeLessThan(REJECT);
  });

  it('has the tail dependence of the t in both tails', () => {
    const [n, level] = [1e6, 0.002];
    const [us, vs] = columnsOf(uniforms({ correlation: pair(0.5), df: 1 }), n);
    // At df 1 the limit is 1 - sqrt((1 - r) / 2), and this level is within 1e-5 of it.
    expect(shareError(n, (i) => Math.max(us[i], vs[i]) < level, level / 2)).toBeLessThan(REJECT);
    expect(shareError(n, (i) => Math.min(us[i], vs[i]) > 1 - level, level / 2)).toBeLessThan(REJECT);
  });

  it.each(ORACLE.spearman)(
    "converts Spearman's $rho at df $df as SciPy's quadrature does",
    ({ df, r, rho }) => {
      expect(Math.abs(uniforms({ rankCorrelation: pair(rho), df }).correlation[0][1] - r)).toBeLessThan(1e-9);
    },
  );

  it.each([Infinity, 1, 0.3])('draws the rank correlation asked for at df %d', (df) => {
    const n = 4e5;
    const [us, vs] = columnsOf(uniforms({ rankCorrelation: pair(-0.6), df }), n);
    // 12 (u - 1/2) (v - 1/2) has a mean square of at most 1.8.
    expect(Math.abs(12 * covariance(us, vs) + 0.6)).toBeLessThan(REJECT * Math.sqrt(1.8 / n));
  });

  it('makes values move as one at a rank correlation of 1 or -1', () => {
    for (const rho of [1, -1]) {
      const [us, vs] = columnsOf(uniforms({ rankCorrelation: pair(rho), df: 3 }), 100);
      for (const [i, u] of us.entries()) expect(vs[i] - 0.5).toBeCloseTo(rho * (u - 0.5), 12);
    }
  });

  it('keeps both far tails of a marginal', () => {
    // No seed reaches such scores, so they go in through the recipe.
    const scores = [-37, -12, -8.5, 8.5, 12, 37];
    const dist = copula({ marginals: [exponential()], correlation: [[1]] });
    for (const z of scores) {
      const { bind } = dist.recipe;
      const forced = Object.create(dist, {
        recipe: { value: { parts: [normal({ mean: z, sd: 0 })], bind } },
      });
      const exact = -normal().cdf(z, { lowerTail: false, log: true });
      const { value } = expectation(
        'x / exact',
        { x: forced },
        { n: 64, antithetic: true, params: { exact } },
      );
      expect(Math.abs(value - 1)).toBeLessThan(1e-9);
    }
  });

  it.each(ORACLE.copulaDensities)('has the density of mpmath at $x, df $df', ({ df, x, logPdf }) => {
    const marginals = [exponential(), v.weibull({ shape: 2 })];
    const dist = copula({ marginals, correlation: pair(0.6), df: df ?? Infinity });
    expect(relativeError(dist.pdf(x, { log: true }), logPdf)).toBeLessThan(1e-11);
    expect(dist.pdf([-1, x[1]])).toBe(0);
  });

  it('has no density with a discrete marginal or singular correlations', () => {
    const counts = copula({ marginals: [normal(), MARGINALS.poisson], correlation: pair(0.5) });
    expect(() => counts.pdf([1, 1])).toThrow(/marginals\[1\] is not continuous/);
    expect(() => uniforms({ correlation: pair(1) }).pdf([0.5, 0.5])).toThrow(/singular/);
  });

  it('has the covariances of closed forms', () => {
    const between = (marginals, options) => copula({ marginals, ...options }).covariance[1][0];
    const logNormals = [v.logNormal(), v.logNormal({ sdlog: 2 })];
    const exact = Math.exp(2.5) * Math.expm1(2 * 0.5);
    expect(relativeError(between(logNormals, { correlation: pair(0.5) }), exact)).toBeLessThan(1e-6);
    const t = studentT({ df: 5 });
    expect(between([t, t], { correlation: pair(-0.3), df: 5 })).toBeCloseTo(-0.5, 6);
    expect(12 * uniforms({ rankCorrelation: pair(0.4), df: 4 }).covariance[0][1]).toBeCloseTo(0.4, 6);
    const coin = v.bernoulli({ prob: 0.5 });
    expect(4 * between([coin, coin], { correlation: pair(0.5) })).toBeCloseTo(1 / 3, 4);
    expect(between([v.bernoulli({ prob: 1e-25 }), t], { correlation: pair(0.5) })).toBeCloseTo(0, 16);
    expect(between([v.cauchy(), t], { correlation: pair(0.5) })).toBeNaN();
  });

  it.each(ORACLE.covariances)("has SciPy's covariance at df $df", ({ df, r, covariance: exact }) => {
    const dist = copula({
      marginals: [gamma({ shape: 2 }), v.poisson({ lambda: 3 })],
      correlation: pair(r),
      df,
    });
    expect(Math.abs(dist.covariance[0][1] - exact)).toBeLessThan(1e-4 * Math.sqrt(6));
    expect([dist.mean, dist.variance].flat()).toEqual([2, 3, 2, 3]);
  });
});

describe('in the estimators', () => {
  const [{ df, r, covariance: exact }] = ORACLE.covariances;
  const joined = copula({
    marginals: [gamma({ shape: 2 }), v.poisson({ lambda: 3 })],
    correlation: pair(r),
    df,
  });

  it.each([
    ['copula', joined, exact + 6],
    ['multivariateT', multivariateT({ location: [5, 6], scale: SIGMA, df: 8 }), 26],
  ])('%s gains from Sobol points and antithetic pairs', (_, dist, product) => {
    const [plain, ...reduced] = [{}, { antithetic: true }, { method: 'sobol' }].map((options) =>
      expectation('x * y', { 'x, y': dist }, { n: 2 ** 16, seed: 1, ...options }),
    );
    for (const { value, standardError } of [plain, ...reduced])
      expect(Math.abs(value - product)).toBeLessThan(REJECT * standardError);
    for (const { standardError } of reduced) expect(standardError).toBeLessThan(plain.standardError);
  });

  it('a copula is a proposal only where each marginal covers its bounds', () => {
    const proposal = {
      'x, y': copula({ marginals: [exponential(), normal()], correlation: pair(0.2), df: 5 }),
    };
    const over = (x) =>
      v.integrate('exp(-2 * x - y^2)', { x, y: [-Infinity, Infinity] }, { proposal, n: 2e4, seed: 1 });
    const { value, standardError } = over([0, Infinity]);
    expect(Math.abs(value - Math.sqrt(Math.PI) / 2)).toBeLessThan(REJECT * standardError);
    expect(() => over([-1, 1])).toThrow(/must cover the bounds/);
  });
});

describe('correlations are refused', () => {
  const refusal = (name, rows) => () => copula({ marginals: rows.map(() => normal()), [name]: rows });
  const changed = (rows, changes) => rows.map((row, i) => row.map((r, j) => changes[`${i}${j}`] ?? r));
  const plain = square(4, () => 0);

  it.each([
    [{ 11: 2, 33: 0.99 }, 'have 1 on its diagonal; got correlation[1][1] = 2, correlation[3][3] = 0.99.'],
    [{ 12: 1.2, 30: Number.NaN }, 'from -1 to 1; got correlation[1][2] = 1.2, correlation[3][0] = NaN.'],
    [{ 12: 0.5, 21: 0.4 }, 'be symmetric; got correlation[1][2] = 0.5 but correlation[2][1] = 0.4.'],
  ])('with the entries at fault: %j', (changes, message) => {
    expect(refusal('correlation', changed(plain, changes))).toThrow(message);
  });

  it.each(['correlation', 'rankCorrelation'])('with the three that conflict in a large %s', (name) => {
    const wrong = { '3,17': 0.9, '3,40': 0.9, '17,40': -0.5 };
    const rows = square(60, (i, j) => wrong[[Math.min(i, j), Math.max(i, j)]] ?? 0.01);
    expect(refusal(name, rows)).toThrow(
      `no variables can have all of ${name}[3][17] = 0.9, ${name}[3][40] = 0.9, ${name}[17][40] = -0.5.`,
    );
  });

  it('where only the conversion from ranks makes them indefinite', () => {
    const rows = square(3, () => -0.49);
    expect(refusal('correlation', rows)).not.toThrow();
    expect(refusal('rankCorrelation', rows)).toThrow(/once converted.*rankCorrelation\[1\]\[2\] = -0.49/);
  });

  it.each([
    [{}, /give either correlation or rankCorrelation/],
    [{ correlation: pair(0), rankCorrelation: pair(0) }, /not both/],
    [{ correlation: plain }, /must have 2 rows, one for each marginal; got 4/],
    [{ correlation: pair(0), df: 0 }, /df must be/],
    [{ correlation: [[1]], marginals: [v.transform('x', { x: normal() })] }, /marginals\[0\].*quantile/],
  ])('and so are other bad options: %#', (options, message) =>
    expect(() => uniforms(options)).toThrow(message),
  );
});

it('the command draws the same values', () => {
  const command = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
  const cases = {
    'copula([gamma(2), uniform()], rankCorrelation=[[1, 0.6], [0.6, 1]], df=4)': copula({
      marginals: [gamma({ shape: 2 }), uniform()],
      rankCorrelation: pair(0.6),
      df: 4,
    }),
    'multivariateT([1, 2], [[4, -3], [-3, 9]], 3)': multivariateT({ location: [1, 2], scale: SIGMA, df: 3 }),
  };
  for (const [text, dist] of Object.entries(cases)) {
    const args = [command, 'sample', text, '-n', '3', '--seed', '1'];
    const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    expect(
      stdout
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    ).toEqual([...createRng(1).sample(dist, 3)]);
  }
});
