// Random models to fit, each with its log density in plain JavaScript.
import * as v from 'variates';
import { logPdf, sum, times } from './log-density.js';

/** On both sides of a group's least size and of a strip of rows. */
export const ROWS = [1, 7, 8, 9, 40, 511, 512, 513];

const [normal, logistic] = [v.normal(), v.logistic()];
const plogis = (x) => logistic.cdf(x);
const lgamma = (shape) => -1 - logPdf(v.gamma({ shape }), 1);
const size = (x) => 1.5 + Math.sin(x);
const { abs, atan, cos, exp, log, sin, sqrt, tanh } = Math;

/** Each is finite for any arguments A and B, and grows no faster than they do. */
// biome-ignore format: a table
export const FUNCTIONS = [
  ['A + B', (a, b) => a + b], ['A - B', (a, b) => a - b], ['A * sin(B)', (a, b) => a * sin(b)],
  ['A / (1.5 + sin(B))', (a, b) => a / size(b)], ['-A', (a) => -a], ['abs(A)', abs], ['cos(A)', cos],
  ['sqrt(1 + A^2)', (a) => sqrt(1 + a * a)], ['cbrt(sin(A) - 2)', (a) => Math.cbrt(sin(a) - 2)],
  ['exp(sin(A))', (a) => exp(sin(a))], ['expm1(cos(A))', (a) => Math.expm1(cos(a))],
  ['log(1.5 + sin(A))', (a) => log(size(a))], ['log1p(A^2)', (a) => Math.log1p(a * a)],
  ['log2(1.5 + sin(A))', (a) => Math.log2(size(a))], ['log10(1.5 + sin(A))', (a) => Math.log10(size(a))],
  ['log(1.5 + sin(A), 3 + cos(B))', (a, b) => log(size(a)) / log(3 + cos(b))],
  ['log(exp(sin(A)) * (1.5 + sin(B)))', (a, b) => sin(a) + log(size(b))],
  ['log(exp(sin(A)) * exp(cos(B)))', (a, b) => sin(a) + cos(b)],
  ['tan(sin(A))', (a) => Math.tan(sin(a))], ['asin(sin(A) / 2)', (a) => Math.asin(sin(a) / 2)],
  ['acos(sin(A) / 2)', (a) => Math.acos(sin(a) / 2)], ['atan(A)', atan], ['tanh(A)', tanh],
  ['atan2(A, 1.5 + sin(B))', (a, b) => Math.atan2(a, size(b))],
  ['sinh(sin(A))', (a) => Math.sinh(sin(a))], ['cosh(sin(A))', (a) => Math.cosh(sin(a))],
  ['lgamma(1.5 + sin(A))', (a) => lgamma(size(a))], ['(1.5 + sin(A))^cos(B)', (a, b) => size(a) ** cos(b)],
  ['sin(A)^3', (a) => sin(a) ** 3], ['(1.5 + sin(A))^-0.5', (a) => size(a) ** -0.5], ['2^sin(A)', (a) => 2 ** sin(a)],
  ['max(A, 0)^2.5 / (1 + A^2)', (a) => Math.max(a, 0) ** 2.5 / (1 + a * a)],
  ['min(A, B)', Math.min], ['max(A, B, 0.1)', (a, b) => Math.max(a, b, 0.1)],
  ['mod(7.5 + sin(A) / 4, 3 + sin(B) / 9)', (a, b) => (7.5 + sin(a) / 4) % (3 + sin(b) / 9)],
  ['sign(A) * A + floor(2.5 + sin(B) / 3) - ceil(0.5 + sin(B) / 3) - round(sin(B) / 3)', (a) => abs(a) + 1],
  ['A > 0 ? sqrt(A + 1) * A : sin(A)', (a) => (a > 0 ? sqrt(a + 1) * a : sin(a))],
  ['A > 0.3 ? log(A / 0.3) * cos(B) : 0', (a, b) => (a > 0.3 ? log(a / 0.3) * cos(b) : 0)],
  ['A < 0.2 && A >= -1 || A == 9 ? (A + 1) * (A - 0.2) : 0', (a) => (a < 0.2 && a >= -1 ? (a + 1) * (a - 0.2) : 0)],
  ['ifelse(!(A <= 0.1), sqrt(A - 0.1)^3 / (1 + A), 0)', (a) => (a > 0.1 ? (a - 0.1) ** 1.5 / (1 + a) : 0)],
  ['dnorm(A)', (a) => normal.pdf(a)], ['pnorm(A, B, 2)', (a, b) => normal.cdf((a - b) / 2)],
  ['dnorm(A, B, 1.5 + sin(A))', (a, b) => normal.pdf((a - b) / size(a)) / size(a)],
  ['qnorm(0.5 + sin(A) / 3, B)', (a, b) => b + normal.quantile(0.5 + sin(a) / 3)],
  ['plogis(A)', plogis], ['log(plogis(A))', (a) => log(plogis(a))], ['log(1 - plogis(A, B, 2))', (a, b) => log(plogis((b - a) / 2))],
  ['log(1 / (1 + exp(-A)))', (a) => log(plogis(a))], ['log1p(-exp(A) / (1 + exp(A)))', (a) => log(plogis(-a))],
  ['log(1 - pnorm(sin(A)))', (a) => log(normal.cdf(-sin(a)))], ['qlogis(0.5 + sin(A) / 3)', (a) => logistic.quantile(0.5 + sin(a) / 3)],
  ['pexp(A, 1.5 + sin(B))', (a, b) => v.exponential({ rate: size(b) }).cdf(a)],
  ['pt(A, 4.5 + sin(B))', (a, b) => v.studentT({ df: 3 + size(b) }).cdf(a)],
  ['dgamma(1.5 + sin(A), 2.5 + sin(B), log = TRUE)', (a, b) => logPdf(v.gamma({ shape: 1 + size(b) }), size(a))],
  ['qweibull(0.5 + sin(A) / 3, 2.5 + sin(B))', (a, b) => v.weibull({ shape: 1 + size(b) }).quantile(0.5 + sin(a) / 3)],
].map(([text, f]) => ({ text, f }));

/** `law` takes a predictor M and an unknown s > 0. Its support depends on neither. */
// biome-ignore format: a table
const LIKELIHOODS = [
  ['normal(M, s)', (m, s) => v.normal({ mean: m, sd: s })],
  ['studentT(2 + s, location = M, scale = s)', (m, s) => v.studentT({ df: 2 + s, location: m, scale: s })],
  ['bernoulli(plogis(M / s))', (m, s) => v.bernoulli({ prob: plogis(m / s) })],
  ['binomial(5, pnorm(sin(M) * s))', (m, s) => v.binomial({ size: 5, prob: normal.cdf(sin(m) * s) })],
  ['poisson(s * exp(atan(M)))', (m, s) => v.poisson({ lambda: s * exp(atan(m)) })],
  ['gamma(s, exp(atan(M)))', (m, s) => v.gamma({ shape: s, rate: exp(atan(m)) })],
  ['truncated(normal(atan(M), s), min = -1, max = 2)', (m, s) => v.truncated(v.normal({ mean: atan(m), sd: s }), { min: -1, max: 2 })],
  ['mixture([normal(M, 1), laplace(1, 2)], [s, 1])', (m, s) => v.mixture({ components: [v.normal({ mean: m }), v.laplace({ location: 1, scale: 2 })], weights: [s, 1] })],
].map(([text, law]) => ({ text, law }));

const filled = (text, a, b) => text.replace(/\b[ABM]\b/g, (name) => `(${name === 'B' ? b : a})`);

/** @param first the function at the top of the first expression */
export function randomFit(seed, first) {
  const rng = v.createRng(seed);
  const pick = (list) => list[Math.floor(rng.draw(v.uniform()) * list.length)];
  const n = pick(pick([ROWS, ROWS.slice(0, 5)]));
  const groups = Math.min(n, pick([1, 3, 8, 11]));
  const x = times(n, () => rng.draw(normal));
  const g = times(n, (i) => (i < groups ? i + 1 : pick(times(groups, (k) => k + 1))));
  const X = times(n, () => [1, rng.draw(normal), pick([0, 1])]);
  const form = pick(['arrays', 'loop', 'stored', 'recursion', 'branch']);
  const row = (name, index = 'i') => (form === 'arrays' ? name : `${name}[${index}]`);
  const leaves = [
    { text: 'a', f: (p) => p.a },
    { text: row('x'), f: (_, i) => x[i] },
    { text: `a * ${row('x')}`, f: (p, i) => p.a * x[i] },
    { text: `u[${row('g')}]`, f: (p, i) => p.u[g[i] - 1] },
    { text: `${row('X', 'i, ')} %*% b`, f: (p, i) => sum(p.b, (b, j) => b * X[i][j]) },
    { text: 'mean(u)', f: (p) => sum(p.u) / groups },
    { text: row('w'), f: (p, i) => p.s * x[i] - p.a },
  ];
  const expression = (depth, { text, f } = pick(FUNCTIONS)) => {
    if (depth === 0) return pick(leaves);
    const [a, b] = [expression(depth - 1), expression(pick([0, depth - 1]))];
    return {
      text: filled(text, a.text, b.text),
      f: (p, i) => f(a.f(p, i), ...(f.length > 1 ? [b.f(p, i)] : [])),
    };
  };
  const [one, two] = [expression(pick([1, 2]), first), expression(1)];
  const likelihood = pick(LIKELIHOODS);
  const base = `(a + u[${row('g')}] + ${row('X', 'i, ')} %*% b) / 4`;
  const draw = (m) => `${row('y')} ~ ${filled(likelihood.text, `${m} + ${base}`)}`;
  const body = {
    arrays: `m = ${one.text}\n${draw(`m * sin(${two.text})`)}`,
    loop: `for (i in 1:n) { m = ${one.text}\n${draw(`m * sin(${two.text})`)} }`,
    stored: `for (i in 1:n) m[i] = ${one.text}\nfor (i in 1:n) ${draw(`m[i] * sin(${two.text}) + m[n + 1 - i]`)}`,
    recursion: `m = 0; for (i in 1:n) { m = m * sin(${two.text}) / 2 + (${one.text})\n${draw('m')} }`,
    branch: `for (i in 1:n) { m = ${one.text}; t = (${two.text}) - 0.37\nif (t > 0) m += sqrt(t) * t else m -= log(1 - t)\n${draw('m')} }`,
  }[form];
  const predictors = (p) => {
    let last = 0;
    return times(n, (i) => {
      const [m, t] = [one.f(p, i), two.f(p, i)];
      if (form === 'recursion') last = (last * sin(t)) / 2 + m;
      else if (form === 'branch') last = t > 0.37 ? m + (t - 0.37) ** 1.5 : m - log(1.37 - t);
      else last = m * sin(t) + (form === 'stored' ? one.f(p, n - 1 - i) : 0);
      return last + (p.a + p.u[g[i] - 1] + sum(p.b, (b, j) => b * X[i][j])) / 4;
    });
  };
  const y = times(n, () => rng.draw(likelihood.law(0.3, 1.2)));
  return {
    text: `a ~ normal(); s ~ gamma(2, 2); b[1:3] ~ normal(); u[1:${groups}] ~ normal(a, s); w = s * x - a\n${body}`,
    params: { n, x, g, X },
    observed: { y },
    seed,
    logJoint: (p) =>
      sum([p.a, ...p.b], (z) => logPdf(normal, z)) +
      logPdf(v.gamma({ shape: 2, rate: 2 }), p.s) +
      sum(p.u, (z) => logPdf(v.normal({ mean: p.a, sd: p.s }), z)) +
      sum(predictors(p), (m, i) => logPdf(likelihood.law(m, p.s), y[i])),
  };
}
