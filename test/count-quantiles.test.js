// The counts drawn by word are quantiles, so each is checked against the laws' own cdf, which mpmath vouches for and
// which shares no method with the kernels. Words are placed on both sides of every step, where a bound that is too
// tight would show.
import { binomial, createRng, hypergeometric, poisson } from 'variates';
import * as reference from 'variates/reference';
import { describe, expect, it } from 'vitest';
import { BINOMIAL, HYPERGEOMETRIC, POISSON } from '../src/distributions/count-noise.js';
import { allocate, BLOCK, view } from '../src/engine/memory.js';

const [out, words, ...blocks] = Array.from({ length: 5 }, () => allocate(BLOCK));
const FAMILIES = {
  poisson: [POISSON, (lambda) => poisson({ lambda })],
  binomial: [BINOMIAL, (size, prob) => binomial({ size, prob })],
  hypergeometric: [
    HYPERGEOMETRIC,
    (successes, failures, draws) => hypergeometric({ successes, failures, draws }),
  ],
};
const UNIT = 2 ** -52;
const nearestUniform = (u) => (Math.min(Math.max(Math.floor(u / UNIT), 0), 2 ** 52 - 1) + 0.5) * UNIT;

/** Uniforms beside the steps of a law and at both ends, each with its quantile. */
function probesOf(family, args, rng) {
  const law = FAMILIES[family][1](...args);
  const sd = Math.sqrt(law.variance);
  const probes = [true, false].map((lowerTail) => ({
    args,
    u: lowerTail ? UNIT / 2 : 1 - UNIT / 2,
    k: law.quantile(UNIT / 2, { lowerTail }),
  }));
  // In a very wide law, which value an end falls on is a matter of rounding.
  if (sd > 1e4) probes.length = 0;
  const stride = Math.floor(sd / 3) + 1;
  for (let k = Math.floor(law.mean - 8 * sd - 2); k < law.mean + 8 * sd + 20; k += stride) {
    const [below, mass, next] = [law.cdf(k), law.pdf(k), law.pdf(k + 1)];
    const least = 1e-12 * Math.min(below, 1 - below) + 4 * UNIT;
    for (const [room, side] of [
      [mass, -1],
      [next, 1],
    ]) {
      // The mean of a huge law is rounded, which moves its steps.
      const nearest = Math.max(least, room * law.mean * 1e-15);
      if (room < 4 * nearest) continue;
      const between = nearest * (room / 2 / nearest) ** rng.random();
      for (const gap of [nearest, between, room / 2])
        probes.push({ args, u: nearestUniform(below + side * gap), k: side < 0 ? k : k + 1 });
    }
  }
  return probes;
}

/** The probes that `fill` gets wrong, in blocks of `length`. Lanes past the count hold NaN. */
function wrongAmong(probes, length, fill) {
  const wrong = [];
  for (let start = 0; start < probes.length; start += length) {
    const part = probes.slice(start, start + length);
    const { buffer, byteOffset } = view(words, BLOCK);
    new BigUint64Array(buffer, byteOffset, BLOCK).set(
      part.map(({ u }) => BigInt(Math.floor(u / UNIT)) << 12n),
    );
    for (const j of part[0].args.keys())
      view(blocks[j], BLOCK)
        .fill(NaN)
        .set(part.map(({ args }) => args[j]));
    fill(part.length);
    const values = view(out, part.length);
    for (const [i, probe] of part.entries())
      if (!Object.is(values[i], probe.k)) wrong.push({ ...probe, got: values[i] });
  }
  return wrong.slice(0, 3);
}

const rng = createRng('count quantiles');
const between = (low, high) => low * (high / low) ** rng.random();
const whole = (low, high) => Math.floor(between(low, high));
const many = (n, make) => Array.from({ length: n * Number(process.env.COUNT_LAWS ?? 1) }, make);
const eitherWay = (p) => (rng.random() < 0.5 ? p : 1 - p);

function urn(low, high) {
  const population = whole(low, high);
  const [successes, draws] = [0, 1].map(() => Math.round(population * eitherWay(between(0.02, 0.5))));
  return [successes, population - successes, draws];
}

describe.each([
  ['poisson', 'small', [[0], [5e-324], [1e-300], [1e-9], [24], ...many(60, () => [between(0.01, 24)])]],
  ['poisson', 'middling', [[4], [64], [256], [899.9], ...many(100, () => [between(2, 2000)])]],
  ['poisson', 'large', [[0.02], [4e9], [2 ** 30], [1e14], ...many(12, () => [between(2e3, 1e10)])]],
  [
    'binomial',
    'small',
    [
      [0, 0.3],
      [5, 0],
      [5, 1],
      [48, 0.5],
      [2 ** 53 - 1, 1e-15],
      [1e15, 1 - 2 ** -50],
      [3, 5e-324],
      ...many(60, () => [whole(1, 48), rng.random()]),
      ...many(30, () => [whole(100, 1e4), eitherWay(between(1e-6, 2e-3))]),
    ],
  ],
  ['binomial', 'middling', many(150, () => [whole(16, 5000), eitherWay(between(0.02, 0.5))])],
  ['binomial', 'large', many(12, () => [whole(1e4, 1e12), eitherWay(between(0.01, 0.5))])],
  [
    'hypergeometric',
    'small',
    [[0, 0, 0], [1, 0, 1], [0, 3, 2], [1, 1, 1], [2, 1, 2], ...many(40, () => urn(2, 100))],
  ],
  ['hypergeometric', 'middling', many(100, () => urn(64, 2e4))],
  ['hypergeometric', 'large', [[1e15, 3e15, 20], ...many(5, () => urn(1e5, 1e8))]],
])('%s, %s', (family, _, laws) => {
  const [noise] = FAMILIES[family];
  const byLaw = laws.map((args) => probesOf(family, args, rng));

  it('gives the quantile on both sides of each step, whatever the neighbours', () => {
    const mixed = rng.shuffle(byLaw.flat());
    const fill = (count) => noise.fill(out, words, count, blocks);
    expect(mixed.length).toBeGreaterThan(500);
    for (const length of [BLOCK, 7]) expect(wrongAmong(mixed, length, fill)).toEqual([]);
  });

  it('gives the same for a block of one law, before and after it has a table', () => {
    for (const [i, probes] of byLaw.entries()) {
      const fill = (count) => noise.fillAlike(out, words, count, laws[i]);
      expect(wrongAmong(probes, BLOCK, fill)).toEqual([]);
      const { buffer, byteOffset } = view(words, BLOCK);
      new BigUint64Array(buffer, byteOffset, BLOCK).fill(0x6789abcdef012345n);
      for (let j = 0; j < 5; j++) fill(BLOCK);
      expect(wrongAmong(probes, BLOCK, fill)).toEqual([]);
    }
  });
});

it.each([
  ['poisson', poisson({ lambda: [0.02, 4e9, 2 ** 52, 3] })],
  ['binomial', binomial({ size: [2 ** 53 - 1, 1e10, 2 ** 53 - 1], prob: [0.5, 0.7, 1e-15] })],
  [
    'hypergeometric',
    hypergeometric({ successes: [4e15, 1e11], failures: [5e15, 3e10], draws: [6e15, 5e10] }),
  ],
])('follows the twin of the %s at the ends of its range', (name, dist) => {
  expect(createRng(name).sample(dist, 500)).toEqual(reference.createRng(name).sample(dist, 500));
});

it.each([
  ['poisson', () => poisson({ lambda: between(12, 600) })],
  ['binomial', () => binomial({ size: whole(30, 3000), prob: eitherWay(between(0.1, 0.5)) })],
])('draws a %s with new parameters each time as it samples one', (name, make) => {
  const [single, bulk] = [createRng(name), createRng(name)];
  const value = new Float64Array(1);
  const differing = many(1e5, make).filter((law) => single.draw(law) !== bulk.fill(law, value)[0]);
  expect(differing).toEqual([]);
});
