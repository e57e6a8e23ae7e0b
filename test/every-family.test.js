// Whatever is exported with a descriptor must work everywhere, with no list to add it to.
import { execFileSync } from 'node:child_process';
import * as variates from 'variates';
import { createCluster } from 'variates/bullmq';
import { createPool } from 'variates/parallel';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readDistribution } from '../src/cli/distribution-text.js';
import { families } from '../src/distributions/families.js';
import { positionalNames } from '../src/distributions/family.js';
import { untimed } from './support/cluster/jobs.js';
import { freeAddress, kill, launch, REDIS, startRedis } from './support/cluster/redis.js';
import { column, misfit, REJECT } from './support/fit.js';
import { PER_VALUE } from './support/per-value.js';
import { describeWith } from './support/programs.js';

const { createRng, expectation, integrate, mixture, normal, sumOf, truncated, uniform } = variates;

/** A family's examples as options: the usual parameters, and then with each variant. */
function examplesOf({ parameters, variants = {} }) {
  return [undefined, ...Object.keys(variants)].map((chosen) => {
    const kept = parameters.filter(({ name }) =>
      name in variants ? name === chosen : name !== variants[chosen]?.replaces,
    );
    return Object.fromEntries(kept.map(({ name, example }) => [name, example]));
  });
}

function caseOf(family, options) {
  const items = Object.entries(options).map(([key, x]) => `${key} = ${Array.isArray(x) ? `[${x}]` : x}`);
  return { text: `${family}(${items.join(', ')})`, dist: variates[family](options) };
}

const DESCRIPTORS = [...families().values()];
const SCALARS = DESCRIPTORS.flatMap((family) => examplesOf(family).map((own) => caseOf(family.name, own)));
const CASES = [...SCALARS, ...PER_VALUE.map(({ family, options }) => caseOf(family, options))];

/** A job that depends on every value of a draw, and stays finite. */
function jobOf(dist) {
  const names = Array.from({ length: dist.dimension }, (_, j) => `x${j}`);
  return [names.map((name) => `atan(${name})`).join(' + '), { [names]: dist }, { n: 1000, seed: 1 }];
}

const command = (...args) => String(execFileSync(process.execPath, ['dist/cli.js', ...args]));

const pool = createPool({ threads: 1 });
afterAll(() => pool.close());

it('has a row of arrays for each family', () => {
  expect(new Set(PER_VALUE.map(({ family }) => family))).toEqual(new Set(families().keys()));
});

it.each(CASES)('sends $text to a thread, and reads it as a command does', async ({ text, dist }) => {
  const job = jobOf(dist);
  expect(untimed(await pool.expectation(...job))).toEqual(untimed(expectation(...job)));
  expect(createRng(1).sample(readDistribution('test', text), 50)).toEqual(createRng(1).sample(dist, 50));
});

it.each(SCALARS)('truncates $text', ({ dist }) => {
  // A narrow interval is drawn from a table, which is slow to make for a density that is itself an integral.
  const start = families().get(dist.family).logDensity ? 0.7 : 0.3;
  const [min, max] = [dist.quantile(start), dist.quantile(0.95)];
  const cut = truncated(dist, { min, max });
  const below = dist.cdf(dist.discrete ? min - 1 : min);
  const middle = dist.quantile(0.8);
  expect(cut.cdf(middle)).toBeCloseTo((dist.cdf(middle) - below) / (dist.cdf(max) - below), 9);
  const values = createRng(1).sample(cut, 2000);
  expect(values.every((x) => x >= min && x <= max)).toBe(true);
  const share = values.filter((x) => x <= middle).length / 2000;
  expect(Math.abs(share - cut.cdf(middle))).toBeLessThan((REJECT * 0.5) / Math.sqrt(2000));
});

describe('the command', () => {
  it('lists every family in its help, and takes the parameters in that order', () => {
    const help = command('help', 'sample');
    for (const family of DESCRIPTORS) {
      const names = positionalNames(family);
      expect(help).toContain(`  ${family.name}(${names.join(', ')})\n`);
      const [usual] = examplesOf(family);
      const given = names.filter((name) => name in usual);
      const read = readDistribution('test', `${family.name}(${given.map((name) => usual[name])})`);
      const options = Object.fromEntries(given.map((name) => [name, usual[name]]));
      expect(read.parameters).toEqual(variates[family.name](options).parameters);
    }
  });

  it('prints a row for each draw of arrays', () => {
    const { values } = JSON.parse(
      command('sample', 'normal([1, 2, 3], 2)', '-n', '2', '--seed', '1', '--json'),
    );
    const rows = [...createRng(1).sample(normal({ mean: [1, 2, 3], sd: 2 }), 2)];
    expect(values).toEqual([rows.slice(0, 3), rows.slice(3)]);
  });
});

describeWith(REDIS, 'a cluster', (program) => {
  let server, worker, cluster;

  beforeAll(async () => {
    const connection = await freeAddress();
    server = await startRedis(program, connection);
    worker = (await launch('worker.js', { connection, threads: 1 })).child;
    cluster = createCluster({ connection });
  });
  afterAll(async () => {
    await cluster.close();
    await Promise.all([worker, server].map(kill));
  });

  it.each(CASES)('runs $text', async ({ dist }) => {
    const job = jobOf(dist);
    expect(untimed(await cluster.expectation(...job))).toEqual(untimed(expectation(...job)));
  });
});

describe('arrays of parameters, where a sampler is taken', () => {
  const pair = normal({ mean: [1, 20], sd: [1, 3] });
  const long = uniform({ min: Float64Array.from({ length: 1e6 }, (_, i) => -i - 1), max: 0 });
  const misfits = (sampler, laws) => {
    const rows = createRng(1).sample(sampler, 2e4);
    return Math.max(...laws.map((law, j) => misfit(column(rows, laws.length, j), law)));
  };

  it('are summed, mixed and transformed', () => {
    expect(misfits(sumOf(pair, 4), [normal({ mean: 4, sd: 2 }), normal({ mean: 80, sd: 6 })])).toBeLessThan(
      REJECT,
    );
    const other = uniform({ max: [1, 2] });
    const margins = [0, 1].map((j) => mixture({ components: [pair.at(j), other.at(j)] }));
    expect(misfits(mixture({ components: [pair, other] }), margins)).toBeLessThan(REJECT);
    const difference = variates.transform('b - a', { 'a, b': pair });
    expect(misfits(difference, [normal({ mean: 19, sd: Math.sqrt(10) })])).toBeLessThan(REJECT);
  });

  it('propose for rejection, importance sampling and integrals', () => {
    const density = 'dnorm(a, 1, 0.5) * dnorm(b, 20, 2)';
    const sampler = variates.rejection({ density, proposal: { 'a, b': pair }, bound: 3.001 });
    expect(misfits(sampler, [normal({ mean: 1, sd: 0.5 }), normal({ mean: 20, sd: 2 })])).toBeLessThan(
      REJECT,
    );
    const options = { proposal: { 'a, b': normal({ mean: [1, 20], sd: [2, 4] }) }, n: 2e4, seed: 1 };
    const mean = expectation('a * b', { 'a, b': pair }, options);
    expect(Math.abs(mean.value - 20)).toBeLessThan(REJECT * mean.standardError);
    const mass = integrate(density, { a: [1, Infinity], b: [-Infinity, Infinity] }, options);
    expect(Math.abs(mass.value - 0.5)).toBeLessThan(REJECT * mass.standardError);
  });

  it('let rejection search for a bound within the support of each value', () => {
    const sampler = variates.rejection({ density: 'a * b', proposal: { 'a, b': uniform({ max: [1, 2] }) } });
    const laws = [1, 2].map((max) => variates.triangular({ min: 0, mode: max, max }));
    expect(misfits(sampler, laws)).toBeLessThan(REJECT);
  });

  it('warn of a proposal that misses part of one value, and refuse one with no density', () => {
    const run = (proposal) =>
      expectation(
        'a + b',
        { 'a, b': uniform({ max: [1, 2] }) },
        { proposal: { 'a, b': proposal }, n: 1000, seed: 1 },
      );
    expect(run(uniform({ max: [1, 1.999] })).warnings.join()).toContain('for b reaches only [0, 1.999]');
    expect(() => run(normal({ sd: [1, 0] }))).toThrow('for b must have a density, and this one is always 0');
  });

  it('go to a pool with a million values', async () => {
    const values = await pool.sample(long, 1, { seed: 1 });
    expect(
      misfit(
        values.map((x, i) => x / (-i - 1)),
        uniform(),
      ),
    ).toBeLessThan(REJECT);
  });

  it.each([
    [() => truncated(pair, { min: 0 }), 'Truncate the law of one value, dist.at(i)'],
    [() => sumOf(long, 2), 'sumOf: the dimension of dist must be at most 4096'],
    [() => mixture({ components: [long] }), 'mixture: the dimension of components[0] must be at most 4096'],
    [() => variates.transform('x', { x: long }), 'the dimension of variables.x must be at most 4096'],
    [() => variates.rejection({ density: '1', proposal: long }), 'must be at most 4096'],
    [() => variates.transform('x', { x: pair }), 'must be 2 name(s) with commas between'],
  ])('refuse %#: $1', (call, message) => {
    expect(call).toThrow(message);
  });
});
