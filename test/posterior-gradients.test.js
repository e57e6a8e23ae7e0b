import * as v from 'variates';
import { describe, expect, it } from 'vitest';
import { families } from '../src/distributions/families.js';
import { formOf } from '../src/distributions/form.js';
import { Problem } from '../src/mcmc/problem.js';
import { Tracer } from '../src/mcmc/trace/tracer.js';
import { checkDensity, logPdf, sum, times, withDensity } from './support/log-density.js';
import { FUNCTIONS, randomFit } from './support/random-fits.js';

const { exp, log } = Math;
const standard = (values) => sum([values].flat(2), (z) => logPdf(v.normal(), z));
const plogis = (x) => 1 / (1 + exp(-x));
const sample = (law, n, seed = 1) => {
  const rng = v.createRng(seed);
  return times(n, () => rng.draw(law)).map((x) => (typeof x === 'number' ? x : [...x]));
};
const normal = (mean, sd = 1) => v.normal({ mean, sd });
const mixture = (components, weights) => v.mixture({ components, weights });

/** Each choice of a family's parameters. Those that may be unknown move a little from their examples, by z. */
const FORMS = [...families().values()].flatMap((family) =>
  [{}, ...Object.keys(family.variants ?? {}).map((name) => ({ [name]: 1 }))].map((given) => {
    const { parameters, names } = formOf(family, given);
    const free = parameters.filter(({ range }) => !range.isWhole);
    const args = (z) =>
      parameters.map(
        (own) =>
          `${own.name} = ${own.example}${free.includes(own) ? ` + sin(${z(free.indexOf(own))}) / 50` : ''}`,
      );
    const valuesAt = (z) =>
      parameters.map((own) => [
        own.name,
        own.example + (free.includes(own) ? Math.sin(z(free.indexOf(own))) / 50 : 0),
      ]);
    return {
      title: `${family.name}(${names})`,
      family,
      count: free.length,
      text: (z) => `${family.name}(${args(z).join(', ')})`,
      law: (z) => family.create(Object.fromEntries(valuesAt(z))),
    };
  }),
);
const middle = (law, n) => times(n, (i) => law.quantile(0.1 + 0.8 * ((0.37 + i * 0.618) % 1)));
const inText = (k) => `z[${k + 1}]`;

describe('the log density and its gradient', () => {
  describe.each(FORMS.filter(({ count }) => count > 0))('$title', ({ family, count, text, law }) => {
    const prior = `z[1:${count}] ~ normal()`;
    const usual = law(() => 0);

    it('as a likelihood, with one law for all rows and one for each', () => {
      for (const n of family.logDensity ? [3, 9, 513] : [3]) {
        const y = family.isDiscrete ? [usual.support[0], ...sample(usual, n - 1)] : middle(usual, n);
        const x = times(n, (i) => Math.cos(i));
        checkDensity({
          text: `${prior}; y ~ ${text(inText)}`,
          observed: { y },
          logJoint: ({ z }) =>
            standard(z) +
            sum([
              ...logPdf(
                law((k) => z[k]),
                y,
              ),
            ]),
        });
        if (n > 9) continue;
        checkDensity({
          text: `${prior}; y ~ ${text((k) => `${inText(k)} * x`)}`,
          params: { x },
          observed: { y },
          logJoint: ({ z }) =>
            standard(z) +
            sum(y, (own, i) =>
              logPdf(
                law((k) => z[k] * x[i]),
                own,
              ),
            ),
        });
      }
    });

    if (family.logDensity)
      it('truncated', () => {
        const y = middle(usual, 9);
        const [min, max] = [Math.min(...y), Math.max(...y)].map((end, k) =>
          family.isDiscrete ? end : usual.quantile(k ? 0.95 : 0.05),
        );
        for (const bounds of [{ min }, { max }, { min, max }])
          checkDensity({
            text: `${prior}; y ~ truncated(${text(inText)}, ${Object.keys(bounds).map((key) => `${key} = ${bounds[key]}`)})`,
            observed: { y },
            logJoint: ({ z }) =>
              standard(z) +
              sum([
                ...logPdf(
                  v.truncated(
                    law((k) => z[k]),
                    bounds,
                  ),
                  y,
                ),
              ]),
          });
      });

    if (family.rName && family.logDensity)
      it('censored, through its p function', () => {
        const at = usual.quantile(0.4);
        const cdf = text(inText).replace(`${family.name}(`, `p${family.rName}(${at}, `);
        checkDensity({
          text: `${prior}; y ~ bernoulli(${cdf}); w ~ bernoulli(1 - ${cdf})`,
          observed: { y: [1, 0], w: 1 },
          logJoint: ({ z }) => {
            const p = law((k) => z[k]).cdf(at);
            return standard(z) + log(p) + 2 * log(1 - p);
          },
        });
      });

    if (!family.isDiscrete)
      it('as a prior, whose support may move with its parameters', () => {
        for (const n of family.logDensity ? [1, 9] : [1])
          checkDensity({
            text: `${prior}; x[1:${n}] ~ ${text(inText)}; y ~ normal(sum(x), 3)`,
            observed: { y: 1 },
            logJoint: ({ z, x }) =>
              standard(z) +
              sum([
                ...logPdf(
                  law((k) => z[k]),
                  x,
                ),
              ]) +
              logPdf(normal(sum(x), 3), 1),
          });
      });
  });

  it.each(FUNCTIONS.map((own, k) => ({ ...own, k })))('of random models with $text', ({ k }) => {
    for (let round = 0; round < Number(process.env.RANDOM_FITS ?? 1); round++)
      checkDensity(randomFit(1000 * round + k, FUNCTIONS[k]));
  });

  const zero = normal(0, 0);
  // biome-ignore format: a table
  it.each([
    ['truncated(normal(a, 1.2), min = -6 - exp(b), max = 6 + exp(c))', ({ a, b, c }) => v.truncated(normal(a, 1.2), { min: -6 - exp(b), max: 6 + exp(c) })],
    ['truncated(normal(a + b + c, 1), min = 45)', ({ a, b, c }) => v.truncated(normal(a + b + c), { min: 45 })],
    ['truncated(normal(a + b + c, 1), min = -46, max = -45)', ({ a, b, c }) => v.truncated(normal(a + b + c), { min: -46, max: -45 })],
    ['truncated(exponential(exp(a + b + c)), min = 2000)', ({ a, b, c }) => v.truncated(v.exponential({ rate: exp(a + b + c) }), { min: 2000 })],
    ['truncated(poisson(exp(a + b * c)), min = 0.5, max = 4.5)', ({ a, b, c }) => v.truncated(v.poisson({ lambda: exp(a + b * c) }), { min: 0.5, max: 4.5 })],
    ['truncated(mixture([normal(a), normal(b, 2)], [1, exp(c)]), min = 0)', ({ a, b, c }) => v.truncated(mixture([normal(a), normal(b, 2)], [1, exp(c)]), { min: 0 })],
    ['truncated(categorical([1, exp(a), exp(b), exp(c)]), min = 2)', ({ a, b, c }) => v.categorical({ weights: [exp(a), exp(b), exp(c)], values: [2, 3, 4] })],
    ['mixture([normal(a), exponential(exp(b)), uniform(-1, 1)], [1, exp(c), 2])', ({ a, b, c }) => mixture([normal(a), v.exponential({ rate: exp(b) }), v.uniform({ min: -1, max: 1 })], [1, exp(c), 2])],
    ['mixture([uniform(-9, a), normal(b)], [1, exp(c)])', ({ a, b, c }) => mixture([v.uniform({ min: -9, max: a }), normal(b)], [1, exp(c)])],
    ['mixture([poisson(0), poisson(exp(a + b))], [plogis(c), 1 - plogis(c)])', ({ a, b, c }) => mixture([v.poisson({ lambda: 0 }), v.poisson({ lambda: exp(a + b) })], [plogis(c), plogis(-c)])],
    ['mixture([bernoulli(0), truncated(poisson(exp(a + b)), min = 1)], [exp(c), 1])', ({ a, b, c }) => mixture([v.bernoulli({ prob: 0 }), v.truncated(v.poisson({ lambda: exp(a + b) }), { min: 1 })], [exp(c), 1])],
    ['truncated(categorical([1, exp(a), exp(b), exp(c)], [1.5, 2, 2.5, 3]), min = 2, max = 2.7)', ({ a, b }) => v.categorical({ weights: [exp(a), exp(b)], values: [2, 2.5] })],
    ['categorical([plogis(a - 2), plogis(b + c + 2) - plogis(a - 2), 1 - plogis(b + c + 2)])', ({ a, b, c }) => v.categorical({ weights: [plogis(a - 2), plogis(b + c + 2) - plogis(a - 2), plogis(-b - c - 2)], values: [1, 2, 3] })],
    ['categorical([1, exp(a), exp(b), exp(c)])', ({ a, b, c }) => v.categorical({ weights: [1, exp(a), exp(b), exp(c)], values: [1, 2, 3, 4] })],
    ['categorical([plogis(a), b^2 + 1, exp(c)], [5, 7, 5])', ({ a, b, c }) => v.categorical({ weights: [plogis(a) + exp(c), b * b + 1], values: [5, 7] })],
    ['multivariateNormal([a, b], [[2, sin(c)], [sin(c), exp(a) + 1]])', ({ a, b, c }) => v.multivariateNormal({ mean: [a, b], covariance: [[2, Math.sin(c)], [Math.sin(c), exp(a) + 1]] })],
    ['multivariateNormal([a, b, c], [[4, -3, 1], [-3, 9, 0], [1, 0, 2]])', ({ a, b, c }) => v.multivariateNormal({ mean: [a, b, c], covariance: [[4, -3, 1], [-3, 9, 0], [1, 0, 2]] })],
    ['multivariateT(a, exp(b) * [[4, -3, 1], [-3, 9, 0], [1, 0, 2]], 3 + c)', ({ a, b, c }) => v.multivariateT({ location: [a, a, a], scale: [[4, -3, 1], [-3, 9, 0], [1, 0, 2]].map((row) => row.map((x) => x * exp(b))), df: 3 + c })],
    ['dirichlet([2 + a, 2 + b, exp(c), 1])', ({ a, b, c }) => v.dirichlet({ alpha: [2 + a, 2 + b, exp(c), 1] })],
    ['multinomial(6, [1, exp(a), exp(b), exp(c)])', ({ a, b, c }) => v.multinomial({ size: 6, weights: [1, exp(a), exp(b), exp(c)] })],
    ['multinomial(6, [2 + a, 0, 2 + b, plogis(c)])', ({ a, b, c }) => v.multinomial({ size: 6, weights: [2 + a, 0, 2 + b, plogis(c)] })],
  ])('of y ~ %s', (text, law) => {
    for (const n of text.startsWith('truncated') ? [1, 8, 40] : [1, 8, 513]) {
      const y = sample(law({ a: 0, b: 0, c: 0 }), n);
      // What a few rows do not depend on is no unknown.
      const logJoint = ({ a = 0, b = 0, c = 0 }) => standard([a, b, c]) + sum([...logPdf(law({ a, b, c }), y)]);
      const loop = `for (i in 1:${n}) y[i${Array.isArray(y[0]) ? ', ' : ''}]`;
      for (const target of ['y', loop])
        checkDensity({ text: `a ~ normal(); b ~ normal(); c ~ normal(); ${target} ~ ${text}`, observed: { y }, logJoint });
    }
  });

  it.each(['logNormal(a, 1)', 'gamma(exp(a), 1)', 'normal(a, 1)'])('of a hurdle at 0 before %s', (text) => {
    const law = (a) =>
      text[0] === 'l'
        ? v.logNormal({ meanlog: a })
        : text[0] === 'g'
          ? v.gamma({ shape: exp(a) })
          : normal(a);
    const y = times(20, (i) => (i % 2) * (i / 7));
    for (const atom of ['bernoulli(0)', 'normal(0, 0)', 'zero'])
      checkDensity({
        text: `a ~ normal(); w ~ uniform(); y ~ mixture([${atom}, ${text}], [w, 1 - w])`,
        params: { zero },
        observed: { y },
        logJoint: ({ a, w }) =>
          standard(a) + sum(y, (x) => (x === 0 ? log(w) : log(1 - w) + logPdf(law(a), x))),
      });
  });

  it.each(['mixture([normal(0, 0), normal()])', 'mixture([bernoulli(0), normal()])', 'inflated'])(
    'of a mixture that holds %s',
    (inner) => {
      checkDensity({
        text: `a ~ normal(); y ~ mixture([${inner}, normal(a, 1)], [2, exp(a)])`,
        params: { inflated: mixture([zero, normal(0)], [1, 1]) },
        observed: { y: [0, 0.5] },
        logJoint: ({ a }) =>
          standard(a) + log(normal(0).pdf(0.5) + exp(a) * normal(a).pdf(0.5)) - 2 * log(2 + exp(a)),
      });
    },
  );

  it.each([3, 9, 513])('with a NaN that many of %i rows share, and none takes', (n) => {
    const x = times(n, (i) => Math.cos(i));
    const shared = 'a ~ normal(); root = sqrt(a - 5); logs = log(a * x - 5)';
    for (const rows of [
      'y ~ normal(a > 5 ? root * x + logs : a * x, 1); z ~ normal(ifelse(a * x > 5, logs / root, 0), 1)',
      `for (i in 1:${n}) { m = a * x[i]; if (m > 5) m = root * logs[i]; y[i] ~ normal(m, 1); z[i] ~ normal(m < 5 ? 0 : logs[i], 1) }`,
    ])
      checkDensity({
        text: `${shared}; ${rows}`,
        params: { x },
        observed: { y: x, z: x },
        logJoint: ({ a }) => standard(a) + sum(x, (own) => logPdf(normal(a * own), own)),
      });
  });

  it('of a truncated mixture of a discrete law and a continuous one', () => {
    checkDensity({
      text: 'a ~ normal(); y ~ truncated(mixture([poisson(2), normal(a, 1)]), min = 1)',
      observed: { y: [1, 2.5] },
      logJoint: ({ a }) =>
        standard(a) + logPdf(normal(a), 2.5) - 2 * log(1 - exp(-2) + v.normal().cdf(a - 1)),
    });
  });

  const SIGMA = [
    [4, -3, 1],
    [-3, 9, 0.5],
    [1, 0.5, 2],
  ];
  const GIVEN = {
    normals: v.multivariateNormal({ mean: [1, 2, 3], covariance: SIGMA }),
    heavy: v.multivariateT({ scale: SIGMA, df: 4 }),
    shares: v.dirichlet({ alpha: [0.5, 2, 3] }),
    gammas: v.gamma({ shape: [1, 2, 3], rate: 2 }),
    half: v.truncated(v.cauchy(), { min: 0 }),
    humps: mixture([normal(-1), v.gamma({ shape: 3 })], [1, 2]),
  };
  const scaled = (s) => SIGMA.map((row) => row.map((x) => x * s));
  // biome-ignore format: a table
  it.each([
    ['truncated(normal(1, 2), min = a)', (a) => v.truncated(normal(1, 2), { min: a })],
    ['truncated(normal(a, 2), max = a^2)', (a) => v.truncated(normal(a, 2), { max: a * a })],
    ['truncated(gamma(2, 1), min = a, max = 3 + a)', (a) => v.truncated(v.gamma({ shape: 2 }), { min: a, max: 3 + a })],
    ['uniform(a, exp(a) + 1)', (a) => v.uniform({ min: a, max: exp(a) + 1 })],
    ['generalizedPareto(shape = a, location = 1, scale = 2)', (a) => v.generalizedPareto({ shape: a, location: 1, scale: 2 })],
    ['generalizedExtremeValue(shape = a, location = 1, scale = 2)', (a) => v.generalizedExtremeValue({ shape: a, location: 1, scale: 2 })],
    ['mixture([normal(a, 0.1), exponential(2)], [1, 3])', (a) => mixture([normal(a, 0.1), v.exponential({ rate: 2 })], [1, 3])],
    ['multivariateNormal([a, 0, 1], exp(a) * SIGMA)', (a) => v.multivariateNormal({ mean: [a, 0, 1], covariance: scaled(exp(a)) })],
    ['multivariateT([a, 0, 1], exp(a) * SIGMA, 3 + a)', (a) => v.multivariateT({ location: [a, 0, 1], scale: scaled(exp(a)), df: 3 + a })],
    ['dirichlet([exp(a), 0.5, 2 + a])', (a) => v.dirichlet({ alpha: [exp(a), 0.5, 2 + a] })],
    ...Object.keys(GIVEN).map((name) => [name, () => GIVEN[name]]),
  ])('of the prior %s', (text, law) => {
    const isVector = law(0).dimension > 1;
    for (const n of [1, 9])
      checkDensity({
        text: `a ~ normal(); for (i in 1:${n}) x[i${isVector ? ', ' : ''}] ~ ${text}; y ~ normal(sum(x^2) + a, 9)`,
        params: { SIGMA, ...GIVEN },
        observed: { y: 1 },
        bound: law(0).family === 'dirichlet' ? times(n, (i) => `x[${i + 1},3]`) : [],
        logJoint: ({ a, x }) => standard(a) + sum([...logPdf(law(a), x)]) + logPdf(normal(sum(x.flat(), (z) => z * z) + a, 9), 1),
      });
  });

  const mean = (z) => sum(z) / z.length;
  const cov = (z, x) => sum(z, (own, i) => (own - mean(z)) * (x[i] - mean(x))) / (z.length - 1);
  const scan = (z, f) => sum(z, (_, i) => z.slice(0, i + 1).reduce((a, b) => f(a, b)));
  const cubes = (z) => z.map((x) => x ** 3);
  // biome-ignore format: a table
  it.each([
    ['sum(z^2)', (z) => sum(z, (x) => x * x)], ['prod(1 + z / 9)', (z) => z.reduce((a, x) => a * (1 + x / 9), 1)],
    ['var(z) + sd(z)', (z) => cov(z, z) + Math.sqrt(cov(z, z))], ['cov(z, z^3)', (z) => cov(z, cubes(z))],
    ['cor(z, z^3)', (z) => cov(z, cubes(z)) / Math.sqrt(cov(z, z) * cov(cubes(z), cubes(z)))],
    ['max(z) - 2 * min(z)', (z) => Math.max(...z) - 2 * Math.min(...z)], ['median(z)', (z) => [...z].sort((a, b) => a - b)[z.length >> 1]],
    ['sum(cumsum(z))', (z) => scan(z, (a, b) => a + b)], ['sum(cumprod(z))', (z) => scan(z, (a, b) => a * b)],
    ['sum(cummin(z) + 2 * cummax(z))', (z) => scan(z, Math.min) + 2 * scan(z, Math.max)],
    ['z %*% z + sum(c(z, rep(z[1], 2))) + any(z > 5) + all(z < 5)', (z) => sum(z, (x) => x * x + x) + 2 * z[0] + 1],
  ])('of %s', (text, f) => {
    for (const n of [3, 9, 41])
      checkDensity({
        text: `z[1:${n}] ~ normal(); y ~ normal(${text}, 2)`,
        observed: { y: 1 },
        logJoint: ({ z }) => standard(z) + logPdf(normal(f(z), 2), 1),
      });
  });

  it.each([7, 9, 513])('of a latent series of %i', (n) => {
    const y = sample(v.normal(), n);
    checkDensity({
      text: `r ~ uniform(-1, 1); h[1] ~ normal(); for (t in 2:${n}) h[t] ~ normal(r * h[t - 1], 1); y ~ normal(r, exp(h / 2))`,
      observed: { y },
      logJoint: ({ r, h }) =>
        sum(h, (x, t) => logPdf(normal(r * (h[t - 1] ?? 0)), x) + logPdf(normal(r, exp(x / 2)), y[t])),
    });
  });

  it('factors a covariance once for the rows of a loop, and again when it changes', () => {
    const [n, size] = [40, 5];
    const S = times(size, (i) => times(size, (j) => 0.5 ** Math.abs(i - j)));
    const Y = sample(v.multivariateNormal({ covariance: S }), n);
    const fitOf = (variance) => ({
      text: `s ~ exponential(); v = s; for (i in 1:${n}) { ${variance}; Y[i, ] ~ multivariateNormal(0, v * S) }`,
      params: { S },
      observed: { Y },
    });
    const [shared, changing] = [fitOf('k = i'), fitOf('if (i > 20) v = s * i')];
    const law = (s) => v.multivariateNormal({ covariance: S.map((row) => row.map((x) => x * s)) });
    checkDensity({ ...shared, logJoint: ({ s }) => sum([...logPdf(law(s), Y)]) - s });
    checkDensity({
      ...changing,
      logJoint: ({ s }) => sum(Y, (row, i) => logPdf(law(i < 20 ? s : s * (i + 1)), row)) - s,
    });
    const [once, often] = [shared, changing].map(({ text, params, observed }) => {
      const { parsed, observations } = new Problem(v.model(text, { params }), observed);
      const { trace } = new Tracer(parsed.statements, observations, n).machine;
      return sum(times(trace.length, (id) => Number(trace.opAt(id) === 'sqrt')));
    });
    expect(often).toBe(21 * once);
  });
});

describe('far from the data', () => {
  /** The log likelihood of one row and its slope, where eta is far out. */
  // biome-ignore format: a table
  const CASES = [
    ...['plogis(E)', '1 / (1 + exp(-E))', 'exp(E) / (1 + exp(E))', '1 - plogis(-E)'].flatMap((link) => [
      ['bernoulli(P)', link, 1, -1000, -1000, 1], ['bernoulli(P)', link, 0, -1000, 0, 0],
      ['bernoulli(P)', link, 0, 1000, -1000, -1], ['bernoulli(P)', link, 1, 1000, 0, 0],
      ['binomial(5, P)', link, 2, -1000, log(10) - 2000, 2], ['binomial(5, P)', link, 2, 1000, log(10) - 3000, -3],
      ['binomial(5, P)', link, 5, 1000, 0, 0],
    ]),
    ['poisson(P)', 'exp(E)', 3, -1000, -3000 - log(6), 3], ['poisson(P)', 'exp(E)', 0, -1000, 0, 0],
    ['poisson(P)', '2 * exp(E)', 1, -1000, log(2) - 1000, 1],
    ['bernoulli(P)', 'pnorm(E / 20)', 1, -1000, v.normal().cdf(-50, { log: true }), exp(logPdf(v.normal(), 50) - v.normal().cdf(-50, { log: true })) / 20],
  ];

  it.each(CASES)('%s with P = %s, y = %i and eta = %i', (law, link, y, eta, value, slope) => {
    const [whole, one] = [link.replaceAll('E', 'eta'), link.replaceAll('E', 'eta[i]')];
    const forms = [
      `y ~ ${law.replace('P', whole)}`,
      `p = ${whole}; y ~ ${law.replace('P', 'p')}`,
      `for (i in 1:n) p[i] = ${one}; for (i in 1:n) y[i] ~ ${law.replace('P', 'p[i]')}`,
    ];
    for (const form of forms)
      for (const n of [2, 9]) {
        const params = { n, x: times(n, (i) => 1 + i * 1e-14) };
        const problem = {
          text: `a ~ normal(0, 1e9); eta = a * x; ${form}`,
          params,
          observed: { y: times(n, () => y) },
        };
        const { value: far, gradient } = withDensity(problem, ({ at }) => at([eta]));
        const near = withDensity(problem, ({ at }) => at([0])).value;
        const p = link.startsWith('2') ? 2 : law[0] === 'p' ? 1 : 0.5;
        const atZero =
          law[0] === 'p' ? v.poisson({ lambda: p }) : v.binomial({ size: law[1] === 'i' ? 5 : 1, prob: p });
        expect((far - near) / n + logPdf(atZero, y), form).toBeCloseTo(value, 7);
        expect(gradient[0] / n, form).toBeCloseTo(slope, 7);
      }
  });

  it.each([
    ['p ~ dirichlet([0.01, 0.01, 0.01]); y ~ multinomial(5, p)', [2, 0, 3]],
    ['p ~ dirichlet([0.01, 0.01, 0.01]); y ~ categorical(p)', [1, 2, 3]],
    ['p ~ beta(0.01, 0.01); y ~ binomial(5, p)', [2]],
    ['a ~ normal(); y ~ categorical([1, exp(a), exp(-a)])', [1, 2, 3]],
    ['a ~ normal(); y ~ multinomial(5, [1, exp(a), exp(-a)])', [2, 0, 3]],
  ])('%s stays finite', (text, y) => {
    withDensity({ text, observed: { y } }, ({ at, dimension }) => {
      for (const u of [-1000, 1000]) {
        const { value, gradient } = at(times(dimension, () => u));
        expect([value, ...gradient].filter((x) => !Number.isFinite(x))).toEqual([]);
      }
    });
  });
});
