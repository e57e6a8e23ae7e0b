import * as v from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { families } from '../src/distributions/families.js';
import { column, covariance, dependence, lawOf, mean, misfit, REJECT } from './support/fit.js';
import { runsOf } from './support/model-runs.js';

const { beta, binomial, createRng, gamma, mixture, model, normal, poisson, studentT, truncated, uniform } = v;
const N = 20_000;
/** The mirrored mode inverts as the second does, from other uniforms. */
const MODES = ['words', 'coordinates'];

const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const SIGMA = [
  [4, -3, 1],
  [-3, 9, 0.5],
  [1, 0.5, 2],
];
const WIDE = square(12, (i, j) => (i + 1) * (j + 1) * 0.7 ** Math.abs(i - j));
const R = square(2, (i, j) => (i === j ? 1 : 0.6));
const counting = (length) => Array.from({ length }, (_, i) => i + 1);

/** The columns of `x`. They must not depend on how many runs are made at once, and must be the reference's. */
function drawn(text, params, mode, n = N) {
  const made = model(text, { params, outputs: ['x'] });
  const columns = runsOf(made, n, { mode });
  expect(runsOf(made, 60, { mode, piece: 7 })).toEqual(columns.map((own) => own.slice(0, 60)));
  if (mode !== 'words') return columns;
  const gaps = reference
    .createRng(1)
    .sample(made, 20)
    .map((x, k) => {
      const found = columns[k % columns.length][Math.floor(k / columns.length)];
      return found === x ? 0 : Math.abs(found - x) / (1 + Math.abs(x));
    });
  expect(Math.max(...gaps)).toBeLessThan(1e-9);
  return columns;
}

/** In units of its standard error. */
function errorOfMean(values, expected) {
  const found = mean(values);
  const spread = Math.sqrt(mean(values.map((x) => (x - found) ** 2)) / values.length);
  return found === expected ? 0 : Math.abs(found - expected) / spread;
}

function expectMoments(columns, { mean: centre, covariance }) {
  expect(columns.length).toBe(centre.length);
  for (const [i, x] of columns.entries()) {
    expect(errorOfMean(x, centre[i])).toBeLessThan(REJECT);
    for (let j = 0; j <= i; j++) {
      const products = x.map((own, k) => (own - centre[i]) * (columns[j][k] - centre[j]));
      expect(errorOfMean(products, covariance[i][j])).toBeLessThan(REJECT);
    }
  }
}

const expectFit = (values, law) => expect(misfit(values, law)).toBeLessThan(REJECT);

/** `one` is 1 in every run, but is not known to be. */
const ONE = 'u ~ uniform(); one = u < 2\n';

describe.each(MODES)('laws of arrays, by %s', (mode) => {
  const params = { m: [1, -2, 3], S: SIGMA, W: WIDE, c: counting(12), R };
  const three = v.multivariateNormal({ mean: params.m, covariance: SIGMA });
  const twelve = v.multivariateNormal({ mean: params.c, covariance: WIDE });
  const heavy = v.multivariateT({ location: params.m, scale: SIGMA, df: 12 });
  const shares = v.dirichlet({ alpha: params.c });
  const counts = v.multinomial({ size: 50, weights: params.c });

  it.each([
    ['x ~ multivariateNormal(m, S)', three],
    [`${ONE}x ~ multivariateNormal(m * one, S * one)`, three],
    ['x ~ multivariateNormal(c, W)', twelve],
    [`${ONE}x ~ multivariateNormal(c + one - 1, W * one)`, twelve],
    ['x ~ multivariateT(m, S, 12)', heavy],
    [`${ONE}x ~ multivariateT(m, S * one, 12 * one)`, heavy],
    [`${ONE}x ~ multivariateT(m, S, Inf * one)`, three],
    ['x ~ multivariateT(c, W, 20)', v.multivariateT({ location: params.c, scale: WIDE, df: 20 })],
    ['x ~ dirichlet(c)', shares],
    [`${ONE}x ~ dirichlet([0.05, 2, 1] * one)`, v.dirichlet({ alpha: [0.05, 2, 1] })],
    ['x ~ dirichlet([1e-3, 2e-3, 5e-4])', v.dirichlet({ alpha: [1e-3, 2e-3, 5e-4] })],
    [
      'x ~ dirichlet([1e-310, 3e-310])',
      { mean: [0.25, 0.75], covariance: square(2, (i, j) => (i === j ? 3 : -3) / 16) },
    ],
    ['x ~ multinomial(50, c)', counts],
    [
      `${ONE}x ~ multinomial(9 * one, [5, 0, 1, 2, 0] * one)`,
      v.multinomial({ size: 9, weights: [5, 0, 1, 2, 0] }),
    ],
    ['for (i in 1:3) X[i, ] ~ multivariateNormal(m * i / 2, S); x = X[2, ]', three],
    ['y[1:5] = 0; y[2:4] ~ multivariateNormal(m, S); x = y[2:4]', three],
    ['x = m; for (i in 1:4) x ~ multivariateNormal(x, S / 4)', three],
    ['for (k in 2:3) y[1:k] ~ dirichlet(c[1:k]); x = y', v.dirichlet({ alpha: [1, 2, 3] })],
  ])('%s has its moments', (text, law) => expectMoments(drawn(text, params, mode, 8000), law));

  it('gives t marginals with one shared factor', () => {
    const [x, y] = drawn('x ~ multivariateT(0, [[1, 0], [0, 1]], 1.5)', {}, mode);
    expectFit(x, studentT({ df: 1.5 }));
    expectFit(
      x.map((own, k) => (own * own + y[k] * y[k]) / 2),
      v.fisherF({ df1: 2, df2: 1.5 }),
    );
  });

  it('takes semidefinite matrices', () => {
    const [a, b, c] = drawn(
      'x ~ multivariateNormal([0, 0, 5], [[1, 2, 0], [2, 4, 0], [0, 0, 0]])',
      {},
      mode,
      100,
    );
    expect(b).toEqual(a.map((x) => 2 * x));
    expect(new Set(c)).toEqual(new Set([5]));
    const text = `a[1:3] ~ normal(); b[1:3] ~ normal(); S[1:4, 1:4] = 0
      for (i in 1:3) for (j in 1:3) S[i + 1, j + 1] = a[i] * a[j] + b[i] * b[j]
      y ~ multivariateNormal(0, S)
      across = [a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1]]
      x = abs(y[1]) + abs(across %*% y[2:4])`;
    expect(Math.max(...drawn(text, {}, mode)[0])).toBeLessThan(1e-4);
  });

  const marginals = [gamma({ shape: 2 }), mixture({ components: [normal(), normal({ mean: 3 })] })];
  const LAWS = '[gamma(2), mixture([normal(), normal(3)])]';
  it.each([
    `x ~ copula(${LAWS}, rankCorrelation = R)`,
    `x ~ copula(${LAWS}, rankCorrelation = R, df = 3)`,
    `${ONE}x ~ copula([gamma(2, rate = one), second], rankCorrelation = R * one)`,
    `${ONE}x ~ copula([gamma(2 * one), second], rankCorrelation = R * one, df = 3)`,
    `${ONE}x ~ copula(${LAWS}, rankCorrelation = R, df = 3 * one)`,
    'x ~ whole',
  ])("%s has its marginals and Spearman's rho", (text) => {
    const whole = v.copula({ marginals, rankCorrelation: R, df: 5 });
    const columns = drawn(text, { R, second: marginals[1], whole }, mode, 4000);
    for (const [j, law] of marginals.entries()) expectFit(columns[j], law);
    const [p, q] = columns.map((values, j) => marginals[j].cdf(values));
    expect(
      errorOfMean(
        p.map((own, k) => 12 * (own - 0.5) * (q[k] - 0.5)),
        0.6,
      ),
    ).toBeLessThan(REJECT);
  });

  it('takes an array of marginals, and the correlations of the latent normals', () => {
    const covariance = square(2, (i, j) => R[i][j] * (i + 1) * (j + 1));
    expectMoments(drawn('x ~ copula([normal([5, 6], [1, 2])], R)', { R }, mode), {
      mean: [5, 6],
      covariance,
    });
  });

  const rates = v.poisson({ lambda: params.c });
  it.each([
    ['multivariateNormal', three, three],
    ['multivariateT', heavy, heavy],
    ['dirichlet', shares, shares],
    ['multinomial', counts, counts],
    ['array of parameters', rates, rates],
    ['sum of arrays', v.sumOf(v.multinomial({ size: 10, weights: params.c }), 5), counts],
    ['model', model('x ~ multivariateNormal(m, S)', { params }), three],
    [
      'mixture of arrays',
      mixture({
        components: [
          [0, 0],
          [2, 4],
        ].map((centre) => normal({ mean: centre })),
        weights: [1, 3],
      }),
      {
        mean: [1.5, 3],
        covariance: [
          [1.75, 1.5],
          [1.5, 4],
        ],
      },
    ],
    [
      'rejection',
      v.rejection({ density: 'a + b < 1', proposal: { a: uniform(), b: uniform() }, bound: 1 }),
      { mean: [1 / 3, 1 / 3], covariance: square(2, (i, j) => (i === j ? 2 : -1) / 36) },
    ],
  ])('draws from a given %s', (_, law, moments) =>
    expectMoments(drawn('x ~ law', { law }, mode, 8000), moments),
  );
});

describe.each(MODES)('laws of one number, by %s', (mode) => {
  const bump = beta({ shape1: 2, shape2: 2 });
  const twoHumps = mixture({ components: [normal(), gamma({ shape: 9 })], weights: [1, 2] });
  const listed = v.categorical({
    weights: counting(40).map((k) => k % 5),
    values: counting(40).map((k) => (k * 7) % 41),
  });
  const sum = v.sumOf(v.exponential(), 3);
  const GIVEN = [
    ['mixture', twoHumps],
    ['truncated', truncated(gamma({ shape: 2 }), { min: 30 })],
    ['wide truncated count', truncated(v.geometric({ prob: 1e-3 }), { min: 500 })],
    ['categorical', listed],
    ['fromDensity', v.fromDensity({ density: 'x * (1 - x)', support: [0, 1] }), bump],
    ['cdf', v.inverseTransform({ cdf: 'x^2 * (3 - 2 * x)', support: [0, 1] }), bump],
    ['pmf', v.inverseTransform({ pmf: '0.7^x', support: [0, Infinity] }), v.geometric({ prob: 0.3 })],
    ['quantile', v.inverseTransform({ quantile: '-log(1 - u)' }), v.exponential()],
    ['transform', v.transform('a / (a + b)', { 'a, b': gamma({ shape: [2, 2] }) }), bump],
    ['function', v.transform((a, b) => a / b, { a: normal(), b: normal() }), v.cauchy()],
    ['sumOf', sum, gamma({ shape: 3 })],
    ['rejection', v.rejection({ density: 'x * (1 - x)', proposal: uniform() }), bump],
    ['mixture of sums', mixture({ components: [normal(), v.sumOf(sum, 3)], weights: [1, 2] }), twoHumps],
    [
      'model',
      model('t = 0; x = -1; while (t < 4) { e ~ exponential(); t += e; x += 1 }', { outputs: ['x'] }),
      poisson({ lambda: 4 }),
    ],
  ];

  it.each(GIVEN)('draws from a given %s, alone and inside other laws', (_, law, exact = law) => {
    const [x, y] = drawn('x[1:2] ~ law', { law }, mode, 8000);
    expectFit(y, exact);
    expect(dependence(x.map(Math.atan), y.map(Math.atan))).toBeLessThan(REJECT);
    const min = exact.quantile(0.6);
    expectFit(
      drawn('x ~ truncated(law, min = a)', { law, a: min }, mode, 4000)[0],
      truncated(exact, { min }),
    );
    const both = mixture({ components: [exact, v.bernoulli({ prob: 0.5 })], weights: [3, 1] });
    const [z] = drawn('x ~ mixture([law, bernoulli(0.5)], [3, 1])', { law }, mode, 4000);
    expect(
      errorOfMean(
        z.map((own) => own <= min),
        both.cdf(min),
      ),
    ).toBeLessThan(REJECT);
  });

  const many = counting(20);
  it.each([
    ['truncated(gamma(2), 20, 21)', truncated(gamma({ shape: 2 }), { min: 20, max: 21 })],
    ['truncated(studentT(3), max = -50)', truncated(studentT({ df: 3 }), { max: -50 })],
    ['truncated(beta(0.5, 8), 0.9)', truncated(beta({ shape1: 0.5, shape2: 8 }), { min: 0.9 })],
    ['truncated(poisson(3), 15)', truncated(poisson({ lambda: 3 }), { min: 15 })],
    [
      'truncated(binomial(100, 0.5), 2, 20)',
      truncated(binomial({ size: 100, prob: 0.5 }), { min: 2, max: 20 }),
    ],
    ['truncated(normal(), 9)', truncated(normal(), { min: 9 })],
    [
      'mixture([normal(0, 1), normal(4, 2)], [1, 2])',
      mixture({ components: [normal(), normal({ mean: 4, sd: 2 })], weights: [1, 2] }),
    ],
    [
      `mixture([${many.map((k) => `logNormal(${k}, 0.3)`)}])`,
      mixture({ components: many.map((meanlog) => v.logNormal({ meanlog, sdlog: 0.3 })) }),
    ],
    [
      `mixture([${many.map((k) => `poisson(${k})`)}])`,
      mixture({ components: many.map((lambda) => poisson({ lambda })) }),
    ],
    [`categorical([0, ${many}, 0])`, v.categorical({ weights: [0, 0, ...many] })],
  ])('draws case %#', (text, law) => expectFit(drawn(`x ~ ${text}`, {}, mode)[0], law));
});

describe('inversion', () => {
  it('gives a run its own coordinates where more than a block of runs is made at once', () => {
    const text = 'a ~ uniform(); b ~ uniform(); k = 0; while (k < 3 * a) k += 1; x = b + 0 * k';
    expect(drawn(text, {}, 'coordinates', 2000)[0]).toEqual(createRng(1).stream(1).sample(uniform(), 2000));
  });

  const examples = [...families().values()].flatMap(({ name, parameters, variants = {} }) => {
    const own = parameters.filter((parameter) => !(parameter.name in variants));
    return name === 'studentizedRange'
      ? []
      : [[name, Object.fromEntries(own.map((p) => [p.name, p.example]))]];
  });

  it.each(examples)('gives the quantiles of %s, whatever is known of its parameters', (name, values) => {
    const law = v[name](values);
    const written = (varies) =>
      `${name}(${Object.entries(values).map(([key, x]) => `${key} = ${x}${varies.test(key) ? ' * one' : ''}`)})`;
    const [expected] = drawn(`${ONE}x ~ uniform()`, {}, 'coordinates', 300).map((u) => law.quantile(u));
    for (const text of ['law', ...[/^$/, /^(rate|scale|location)$/, /./].map(written)]) {
      const [found] = drawn(`${ONE}x ~ ${text}`, { law }, 'coordinates', 300);
      const errors = found.map((x, k) => Math.abs(x - expected[k]) / (1 + Math.abs(expected[k])));
      expect(Math.max(...errors), text).toBeLessThan(1e-9);
    }
  });

  it.each([
    ['y ~ multivariateT(0, R, 4); x = y[1]', studentT({ df: 4 })],
    ['y ~ dirichlet([2, 3]); x = y[1]', beta({ shape1: 2, shape2: 3 })],
    ['y ~ multinomial(30, [1, 3]); x = y[1]', binomial({ size: 30, prob: 0.25 })],
    ['y ~ copula([normal(), gamma(2)], R); x = y[2]', gamma({ shape: 2 })],
    ['x ~ truncated(poisson(3), 8)', truncated(poisson({ lambda: 3 }), { min: 8 })],
    ['x ~ sum', gamma({ shape: 3 })],
    ['x ~ inner', gamma({ shape: 3 })],
  ])('mirrors %s, and both runs of a pair have its law', (text, law) => {
    const params = { R, sum: v.sumOf(v.exponential(), 3), inner: model('g ~ gamma(3)') };
    const made = model(text, { params, outputs: ['x'] });
    const pair = [1, -1].map((sign) => runsOf(made, 8000, { mode: 'mirrored', sign })[0]);
    for (const values of pair) expectFit(values, law);
    expect(covariance(...pair)).toBeLessThan(-0.3 * law.variance);
  });

  it('mirrors a multivariate normal about its mean', () => {
    const made = model('x ~ multivariateNormal(0, W)', { params: { W: WIDE } });
    const [first, second] = [1, -1].map((sign) => runsOf(made, 100, { mode: 'mirrored', sign })[11]);
    for (const [k, x] of first.entries()) expect(second[k]).toBeCloseTo(-x, 10);
  });
});

describe('laws of arrays in control flow', () => {
  it('draws in branches and ragged loops, and a request may be split', () => {
    const made = model(
      `n ~ poisson(3); total = [0, 0]
      for (i in 1:n) {
        coin ~ bernoulli(0.5)
        if (coin) y ~ multivariateNormal([1, 2], [[i, 0.5], [0.5, 1]]) else y ~ law
        k ~ multinomial(i, [1, 1])
        total += y + k - i / 2
      }`,
      { params: { law: v.dirichlet({ alpha: [1, 3] }) }, outputs: ['total'] },
    );
    const rows = createRng(1).sample(made, N);
    for (const [j, each] of [0.625, 1.375].entries())
      expect(errorOfMean(column(rows, 2, j), 3 * each)).toBeLessThan(REJECT);
    const rng = createRng(1);
    expect([1, 13, 600].flatMap((n) => [...rng.sample(made, n)])).toEqual([...rows.subarray(0, 2 * 614)]);
  });

  it('draws a multinomial whose number of categories is random', () => {
    const text =
      'k ~ integers(1, 4); y[1:4] = 0; w = [1, 1, 1, 1]; y[1:k] ~ multinomial(12, w[1:k]); x = y[1]';
    const parts = counting(4).map((k) => binomial({ size: 12, prob: 1 / k }));
    expectFit(drawn(text, {}, 'words')[0], mixture({ components: parts }));
  });

  it('is not failed by a matrix that no run reaches', () => {
    const text = `${ONE}x = [0, 0]; if (one == 0) x ~ multivariateNormal(0, [[1, 2], [2, 1]])`;
    expect([...drawn(text, {}, 'words')[0].subarray(0, 2)]).toEqual([0, 0]);
  });

  it('keeps the shares of a Dirichlet whose gammas underflow', () => {
    const [x] = drawn('y ~ dirichlet([1e-3, 1e-3]); x = log(y[1]) - log(y[2])', {}, 'words');
    const laplace = lawOf((t) => (t < 0 ? Math.exp(t / 1000) / 2 : 1 - Math.exp(-t / 1000) / 2));
    const share = mean(x.map((t) => Math.abs(t) < 100));
    expect(Math.abs(share - (laplace.cdf(100) - laplace.cdf(-100)))).toBeLessThan(
      REJECT * Math.sqrt(0.086 / N),
    );
  });
});

describe('errors', () => {
  const BAD = '[[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]';
  const spiked = v.rejection({ density: 'x < 0.5 ? 1 : 2', proposal: uniform(), bound: 1 });
  const hopeless = v.rejection({ density: 'x > 2', proposal: uniform(), bound: 1 });
  const TWO = '[normal(), normal()]';
  it.each([
    ['multivariateNormal(0, [[1, 2], [2, 1]])', /semidefinite.*covariance\[2, 1\] = 2/],
    [
      'multivariateNormal(0, [[1, 2], [2, 1]] * one)',
      /covariance\[2, 1\] = 2, where the diagonal allows -1 to 1/,
    ],
    [`multivariateNormal(0, ${BAD} * one)`, /row 3 does not fit.*variance of -15\.\d/],
    ['multivariateNormal(0, [[1, 0.2], [0.3, 1]])', /covariance\[2, 1\] must be 0.2.*got 0.3/],
    [
      'multivariateNormal(0, [[1, 0.2], [0.3, one]])',
      /covariance\[2, 1\] = 0.3 but covariance\[1, 2\] = 0.2/,
    ],
    ['multivariateNormal(0, [[1, 0], [0, -one]])', /diagonal; got covariance\[2, 2\] = -1/],
    [
      'multivariateNormal([0, Inf * one], R)',
      /mean of multivariateNormal must be a finite number; got Infinity for element 2/,
    ],
    ['multivariateNormal([0, 0, 0], R)', /has 3 elements, and its covariance 2 rows/],
    ['multivariateNormal(0, [1, 2])', /square matrix.*got an array of 2/],
    ['multivariateT(0, [[1, 0, 0], [0, 1, 0]], 3)', /square; got a matrix of 2 by 3/],
    ['multivariateT(0, R, one - 1)', /df of multivariateT must be a number, 0.1 or more; got 0/],
    ['dirichlet([1, -2 * one])', /above 0; got -2 for element 2/],
    ['dirichlet(3)', /must be an array/],
    ['multinomial(2.5 * one, [1, 2])', /size of multinomial.*got 2.5/],
    ['multinomial(2, [1, -one])', /weight 2.*got -1/],
    [`copula(${TWO})`, /needs correlation or rankCorrelation/],
    ['copula([normal()], R)', /1 marginals, and its correlation 2 rows/],
    [`copula(${TWO}, R * 2 * one)`, /1 on its diagonal; got correlation\[1, 1\] = 2/],
    [`copula(${TWO}, rankCorrelation = R, df = -1)`, /df of copula.*got -1/],
    [`copula([normal(0, [1, 1, 1])], ${BAD})`, /no variables can have all of correlation\[1, 2\] = 0.9/],
    ['copula([normal(), sum], R)', /must have a quantile function/],
    ['copula([normal(), gamma(-one)], R)', /shape of gamma.*got -1/],
    ['truncated(sum, max = -1)', /none of 100000 draws fell from min = -Infinity to max = -1/],
    ['truncated(poisson(3), 1.2, 1.8)', /no probability from min = 1.2 to max = 1.8/],
    ['hopeless', /0 of \d+ proposals were accepted/],
    ['spiked', /the bound 1 is too low: the ratio density \/ proposal.pdf is 2/],
  ])('x ~ %s', (law, message) => {
    const params = { R, sum: v.sumOf(uniform(), 2), spiked, hopeless };
    expect(() => createRng(1).sample(model(`${ONE}x ~ ${law}`, { params }), 8)).toThrow(message);
  });
});
