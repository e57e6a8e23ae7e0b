// Checks are left out where they cannot fail, tests are compared in place, and long folds go round in groups.
import { createRng, model } from 'variates';
import { expect, it } from 'vitest';

const sample = (text, params, outputs = ['y']) => createRng(1).sample(model(text, { params, outputs }), 2000);
const START = 'u ~ uniform(); z ~ normal(); k ~ poisson(3); y = 0\n';

it.each([
  ['s ~ normal(0, u - 0.01)', /the sd of normal/],
  ['b ~ bernoulli(u + 0.01)', /the prob of bernoulli/],
  ['b ~ bernoulli(exp(u - 0.99))', /the prob of bernoulli/],
  ['b ~ bernoulli(abs(u - 1.01))', /the prob of bernoulli/],
  ['b ~ bernoulli(max(u, z))', /the prob of bernoulli/],
  ['b ~ bernoulli(1 / (u + 0.99))', /the prob of bernoulli/],
  ['b ~ binomial(k / 2, 0.5)', /the size of binomial/],
  ['b ~ binomial(3, 0.9); y = x[b + 1]', /an index of x/],
  ['y = x[ceil(3.01 * u)]', /an index of x/],
  ['y = x[x[1 + (u < 0.5) + (z < 0)]]', /an index of x/],
  ['y = x[u < 0.99 ? 1 : 1.5]', /an index of x/],
  ['for (i in 1:k) y += x[i]', /an index of x/],
  ['for (i in 1:3) y += x[i + (u < 0.1)]', /an index of x/],
  ['p = u / 2; for (i in 1:40) { b ~ bernoulli(p); p += 0.02 * u }', /the prob of bernoulli/],
  ['a = u; b = u; c = u; for (i in 1:4) { d ~ bernoulli(a); a = b; b = c; c = z }', /the prob of bernoulli/],
  ['if (k / k > 0) y = 1', /this test is NaN/],
  ['if (k * exp(1000 * z) > 0) y = 1', /this test is NaN/],
  ['if (exp(2000 * z) - exp(2000 * u) > 0) y = 1', /this test is NaN/],
  ['if (sqrt(z) > 0) y = 1', /this test is NaN/],
])('still stops %s', (text, message) => {
  expect(() => sample(START + text, { x: [1, 2, 4] })).toThrow(message);
});

it.each(['k < 3', 'k <= 3', 'k > 3', 'k >= 3', '3 < k', 'k == 3', 'k != 3', 'k - 3', '!(k < 3)'])(
  'sends the right runs into a branch and out of a loop at %s',
  (test) => {
    const text = `${START}
      if (${test}) { b ~ uniform(); y = 1 }
      turns = 0
      while ((${test}) && turns < 2) turns += 1
      for (i in 1:5) { last = i; if ((${test}) || i > 3) break }`;
    const rows = sample(text, {}, ['k', 'y', 'turns', 'last']);
    const holds = new Function('k', `return ${test}`);
    const expected = [...rows.filter((_, i) => i % 4 === 0)].flatMap((k) =>
      holds(k) ? [k, 1, 2, 1] : [k, 0, 0, 4],
    );
    expect([...rows]).toEqual(expected);
  },
);

it.each([9, 16, 63, 64, 65, 203])('sums %i products in order', (length) => {
  const x = Array.from({ length }, (_, i) => 1 / (i + 1));
  const rows = sample('u ~ uniform(); y = sum(u * x)', { x }, ['u', 'y']);
  for (let i = 0; i < 20; i += 2) expect(rows[i + 1]).toBe(x.reduce((sum, own) => sum + rows[i] * own, 0));
});

it('never starts a vast sum that no run reaches', () => {
  const rows = sample('u ~ uniform(); w[1:3] ~ normal(); y = u > 2 ? sum(w[1:3e12]) : 1');
  expect(new Set(rows)).toEqual(new Set([1]));
});
