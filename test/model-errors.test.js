import { createRng, model } from 'variates';
import { describe, expect, it } from 'vitest';

const params = {
  x: [1, 2, 3],
  y: [4, 5],
  X: [
    [1, 2],
    [3, 4],
  ],
  fromZero: [1, 0],
  n: 3,
};

function errorOf(text, options, n = 1000) {
  try {
    createRng(1).sample(model(text, { params, ...options }), n);
  } catch (error) {
    return error;
  }
  throw new Error('it ran');
}

/** In `marked`, a § stands where the caret should. */
function expectRefusal(marked, message) {
  const text = marked.replace('§', '');
  const [problem, line, caret] = errorOf(`# A comment\n${text}`).message.split('\n');
  expect(problem).toMatch(/^model: in text, line 2: /);
  expect(problem).toMatch(message);
  expect(line.slice(caret.length - 1, caret.length + 9)).toBe(marked.split('§')[1].slice(0, 10));
}

it.each([
  ['z ~ normal(0, §-1)', /sd of normal .* got -1/],
  ['u ~ uniform(-2, -1); z ~ poisson(§u)', /lambda of poisson .* got -1\.\d/],
  ['z ~ normal(0, 2 §- x)', /got -1 for element 3/],
  ['u ~ bernoulli(1); z ~ §triangular(0, 5, u)', /mode = 5, max = 1/],
  ['z = x[§0]', /got 0. Indices count from 1/],
  ['z = x[§fromZero]', /got 0, at place 2 of the indices/],
  ['k ~ integers(1, 4); z = x[§k]', /from 1 to 3; got 4/],
  ['k ~ integers(1, 4); x[§k] = 0', /got 4. To make it longer, declare it/],
  ['k ~ integers(1, 3); z = X[1, §k]', /a column of X .* got 3/],
  ['z = x[§1.5]', /whole number.* got 1.5/],
  ['u ~ uniform(); z = 0; for (i in 1:§u) z = 1', /whole numbers; got 0\.\d/],
  ['z = x §+ y', /lengths differ: 3 and 2/],
  ['k ~ integers(1, 2); z = sum(x[1:k] §* y)', /lengths differ: 1 and 2/],
  ['z = X §%*% x', /lengths differ: 2 .* 3/],
  ['u ~ normal(); §z = log(u)', /output z is NaN/],
  ['u ~ normal(); if (§sqrt(u)) u = 1', /test is NaN/],
  ['u ~ normal(); while (§sqrt(u)) u = 0', /test is NaN/],
  ['u ~ normal(); if (u > 0) z = 1; w = §z', /z may have no value/],
  ['z[2] = 1; w = §z[1]', /z\[1\] has no value/],
  ['z[1] = 1; z[3] = 1; k ~ integers(1, 3); w = §z[k]', /z\[2\] has no value/],
  ['k ~ poisson(3); §z[1:k] ~ normal()', /length of z must be known/],
  ['z ~ §truncated(uniform(), 2, 3)', /no probability from min = 2 to max = 3/],
  ['z ~ categorical(§[1, -1])', /weight 2 .* got -1/],
  ['z = §w + 1; w = 2', /w has no value yet/],
])('shows the place and the value at fault in %s', expectRefusal);

it.each([
  ['z ~ §dnorm(0, 0.01)', /precision.* 1 \/ sqrt\(tau\)/],
  ['z ~ normal(0, §tau = 4)', /precision is 1 \/ sd\^2/],
  ['z ~ §dbin(0.5, 9)', /other way round/],
  ['for (i in 1:n) §logit(p[i]) <- x[i]', /p\[...\] = plogis\(...\)/],
  ['§log(mu) <- 1', /mu = exp\(...\)/],
  ['z ~ normal(0, 1) §T(0,)', /truncated\(law, min/],
  ['§model { z ~ normal(0, 1) }', /no blocks/],
  ['§real<lower=0> s;', /no declaration/],
  ['z ~ normal(0, 1); §// a note', /# to start a comment/],
  ['z ~ §bernoulli_logit(1)', /bernoulli\(plogis/],
  ['z = §normal_rng(0, 1)', /z ~ normal/],
  ['z = x §.* x', /element by element already/],
  ['z ~ §pareto(1, 2)', /name the parameters/],
  ['for (i in 1:n§-1) z = i', /1:\(n - 1\), or \(1:n\) - 1/],
  ['z <- 2 * §rnorm(1)', /z ~ normal/],
  ['z ~ normal() §+ 1', /only a law may follow/],
  ['z ~ §2 * normal()', /only a law may follow/],
  ['z <- §matrix(0, 2, 2)', /X\[1:n, 1:m\] = 0/],
  ['z <- §t(X) %*% y', /v %\*% X/],
  ['z <- x[x §> 1]', /cannot pick elements/],
  ['z <- pnorm(1, 0, 1, §FALSE)', /lower.tail = FALSE/],
  ['z <- pt(1, 3, lower.tail = §F)', /TRUE or FALSE/],
  ['§for i in range(3): z = i', /for \(i in 1:n\)/],
  ['z = §np.random.normal(0, 1)', /z ~ normal/],
  ['z = §np.var(x)', /NumPy divides by n/],
  ['z = §x.sum()', /sum\(x\)/],
  ['z = x[2§:]', /both ends/],
  ['z = X §@ y', /%\*%/],
  ['for (§let i = 0; i < 3; i++) z = i', /for \(i in 1:n\)/],
  ['z = §Math.random()', /u ~ uniform\(\)/],
  ['z = §x.length', /length\(x\)/],
  ['z = 0; §z++', /z \+= 1/],
  ['z ~ normal(§{ mean: 0 })', /no braces/],
])('gives the fix for %s', expectRefusal);

describe('limits', () => {
  it.each([
    ['i = 1; s = 0; while (i < 9) { for (j in 1:1000) { u ~ normal(); s += u } }', /never ends/],
    ['k ~ bernoulli(0.01); s = 0; while (k) s += 1', /never ends/],
    ['s = 1; while (s > 0) { u ~ gamma(2); s += u }', /not ended after 1000000 turns/],
    ['k ~ poisson(1e7); s = 0; for (i in 1:k) s += 1', /would take \d+ turns/],
    ['s = 0; for (i in 1:1e6) for (j in 1:1e5) s += 1', /too large/],
    ['z[1:1e5, 1:1e5] = 0', /at most 10000000 elements/],
    ['s = sum(1:1e9)', /from 0 to 10000000; got 1000000000/],
    [`s = 1${' '.repeat(100_000)}`, /at most 100000 characters/],
    [`s = 1${'+1'.repeat(5000)}`, /too long/],
    [`${'if (1) '.repeat(300)}s = 1`, /nests deeper/],
    [`s ~ ${'truncated('.repeat(300)}`, /nests deeper/],
  ])('refuses case %#', (text, message) => expect(errorOf(text, {}, 1e6).message).toMatch(message));

  it('allows just maxIterations turns', () => {
    for (const loop of ['while (s < k) s += 1', 'for (i in 1:k) s += 1']) {
      const text = `k ~ integers(1, 50); s = 0; ${loop}`;
      expect(Math.max(...createRng(1).sample(model(text, { maxIterations: 50 }), 1000))).toBe(50);
      expect(errorOf(text, { maxIterations: 49 }).message).toMatch(/maxIterations/);
    }
  });

  const lines = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('\n');

  it.each([
    [`z = x * one\n${'z = z + 1\n'.repeat(3000)}s = sum(z)`, 9006],
    [`s = 0\n${lines(40, (i) => `for (i${i} in 1:one)`)} s += 1`, 1],
    [`s = 0\n${lines(12, () => 'while (true) {')} s += 1\n${lines(12, () => 'if (one) break }')}`, 1],
    [`s = one${'+one'.repeat(1000)}`, 1001],
  ])('runs long or deep text, case %#', (text, value) => {
    expect([
      ...createRng(1).sample(model(`one ~ bernoulli(1)\n${text}`, { params, outputs: ['s'] }), 1),
    ]).toEqual([value]);
  });

  // A build that grew as the square of the rows would pass the limit on its work.
  const ROWS = 100_000;
  const rows = { N: ROWS, x: Float64Array.from({ length: ROWS }, (_, i) => i % 5) };
  it.each([
    ['s = 0; for (i in 1:N) { d ~ bernoulli(one); s += d * x[i] }', 2 * ROWS],
    ['z ~ normal(x * one, 0); s = sum(z)', 2 * ROWS],
    ['for (i in 1:N) z[i] = x[i] - mean(x); s = sum(z^2)', 2 * ROWS],
    ['hits[1:N] = 0; for (i in 1:N) { k ~ integers(1, N); hits[k] += 1; z[i] = k }; s = sum(hits)', ROWS],
    ['for (i in 1:N) { z[i] = 0; for (j in 1:one) z[i] += x[i] }; s = sum(z)', 2 * ROWS],
  ])('takes 100,000 rows in %s', (text, value) => {
    const sampler = model(`one ~ bernoulli(1); ${text}`, { params: rows, outputs: ['s'] });
    expect([...createRng(1).sample(sampler, 2)]).toEqual([value, value]);
  });
});
