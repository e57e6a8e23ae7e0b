import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as variates from 'variates';
import { describe, expect, it } from 'vitest';
import { CATALOG } from '../src/parallel/catalog.js';
import { writeCheckpoint } from '../src/parallel/checkpoint.js';
import { Estimators } from '../src/parallel/estimators.js';
import { runTask } from '../src/parallel/task.js';
import { decode, encode } from '../src/parallel/wire.js';
import { FAMILIES } from './support/families.js';

const { createRng, exponential, normal, uniform } = variates;
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const timeless = (result) => JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value));

/** Runs tasks on this thread, as JSON, and answers out of order. */
function scrambling({ capacity = 5, resultBudget, change = (result) => result, log = [] } = {}) {
  const rng = createRng(1);
  return new Estimators({
    allowsModules: false,
    taskMilliseconds: 2,
    resultBudget,
    capacity: () => capacity,
    async run(task) {
      log.push(task);
      await new Promise((resolve) => setTimeout(resolve, 4 * rng.random()));
      return change(throughJson(await runTask(throughJson(task), { allowsModules: false })), task);
    },
  });
}

const square = { x: [0, 1], y: [0, 1] };
const walk = {
  init: { s: uniform() },
  noise: { z: normal() },
  steps: 20,
  step: 's = s + z',
  value: ['s', 's^2'],
};
const JOBS = [
  ['integrate', 'exp(-x^2)', { x: [-Infinity, Infinity] }, { n: 2e7, trace: true }],
  [
    'integrate',
    'exp((x+y)^2)',
    square,
    { tolerance: 0.003, antithetic: true, controls: { f: 'x * y', mean: 0.25 } },
  ],
  ['integrate', ['x * y', 'x'], square, { n: 2 ** 21, method: 'sobol', trace: true }],
  ['expectation', 'x^2', { x: variates.cauchy() }, { n: 1e6, logDensity: '-x^2 / 2', method: 'latin' }],
  ['simulate', walk, { n: 1e5, paths: 2 }],
].map(([kind, ...args]) => ({ kind, args: args.slice(0, -1), options: { ...args.at(-1), seed: 1 } }));

/** The first checkpoint of a run, which is then aborted. */
async function interrupt({ kind, args, options }) {
  const controller = new AbortController();
  let saved;
  const onProgress = ({ checkpoint }) => {
    saved = throughJson(checkpoint);
    controller.abort();
  };
  await expect(
    scrambling({ capacity: 1 })[kind](...args, { ...options, onProgress, signal: controller.signal }),
  ).rejects.toThrow(/abort/i);
  return saved;
}

it.each(JOBS)('gives the synchronous bits for job %#, also when resumed', async (job) => {
  const { kind, args, options } = job;
  const expected = timeless(variates[kind](...args, options));
  const reports = [];
  expect(
    timeless(await scrambling()[kind](...args, { ...options, onProgress: (report) => reports.push(report) })),
  ).toBe(expected);
  expect(reports.at(-1).done).toBe(JSON.parse(expected).n);
  for (const resume of [await interrupt(job), JSON.stringify(reports.at(-1).checkpoint)]) {
    expect(timeless(await scrambling()[kind](...args, { ...options, resume }))).toBe(expected);
  }
});

it('sends every kind of distribution', async () => {
  const samplers = [
    ...FAMILIES.map(({ family, options }) => variates[family](options)),
    normal({ mean: -Infinity }),
    variates.dirichlet({ alpha: [0.1, 2] }),
    variates.multivariateT({ location: [1], scale: [[2]], df: 3 }),
    variates.copula({ marginals: [exponential()], rankCorrelation: [[1]], df: 3 }),
    variates.multinomial({ size: 9, weights: [1, 2, 0.3] }),
    variates.multivariateNormal({
      mean: [1, 2],
      covariance: [
        [4, -3],
        [-3, 9],
      ],
      factor: 'svd',
    }),
    variates.mixture({
      components: [variates.truncated(normal(), { min: 5 }), variates.sumOf(exponential(), 3)],
      weights: [1, 7],
    }),
    variates.rejection({ density: 'a * x', proposal: uniform(), params: { a: 2 } }),
    variates.transform('a / b', { b: normal(), a: variates.inverseTransform({ quantile: 'u^2' }) }),
    variates.inverseTransform({ pmf: '0.5^x' }),
    variates.fromDensity({ logDensity: '-x^4' }),
    variates.model('x ~ law; y = x * w', { params: { law: normal(), w: [1, 2] }, outputs: ['y'] }),
  ];
  expect(new Set(JSON.stringify(encode('test', samplers, false)).match(/(?<=\$family":")\w+/g))).toEqual(
    new Set(CATALOG.keys()),
  );
  for (const sampler of samplers) {
    const copy = decode(throughJson(encode('test', sampler, false)));
    expect(createRng(1).sample(copy, 300), sampler.family).toEqual(createRng(1).sample(sampler, 300));
  }
});

describe('a checkpoint', () => {
  const [job] = JOBS;
  const resumeWith = (resume, more = {}, args = job.args) =>
    scrambling().integrate(...args, { ...job.options, resume, ...more });

  it('of format 1 still opens', async () => {
    const stored = readFileSync(new URL('data/checkpoint-1.json', import.meta.url), 'utf8');
    const { kind, args, options } = JOBS[2];
    expect(timeless(await scrambling()[kind](...args, { ...options, resume: stored }))).toBe(
      timeless(variates[kind](...args, options)),
    );
  });

  it('is refused by any other job', async () => {
    const saved = await interrupt(job);
    for (const more of [{ n: 1e7 }, { seed: 2 }, { seed: '1' }, { method: 'latin' }, { params: { a: 1 } }]) {
      await expect(resumeWith(saved, more)).rejects.toThrow(/another job/);
    }
    await expect(resumeWith(saved, {}, ['exp(-x^4)', job.args[1]])).rejects.toThrow(/another job/);
    await expect(resumeWith({ ...saved, version: 2 })).rejects.toThrow(/Upgrade/);
    await expect(resumeWith({ ...saved, state: { ...saved.state, chunks: 2 } })).rejects.toThrow(/damaged/);
    await expect(resumeWith('{"for')).rejects.toThrow(/not JSON/);
  });

  it('brings its seed, and leaves a generator where the first run did', async () => {
    const saved = await interrupt(job);
    const [first, again] = [createRng(1), createRng(1)];
    const { value } = variates.integrate(...job.args, { ...job.options, seed: undefined, rng: first });
    for (const rng of [undefined, again, again])
      expect((await resumeWith(saved, { seed: undefined, rng })).value).toBe(value);
    expect(again.random()).toBe(first.random());
  });

  it('gives a clear error for any state, even with a right checksum', async () => {
    const saved = await interrupt(job);
    const part = (key) => fc.jsonValue().map((value) => ({ ...saved.state, [key]: value }));
    const tallies = fc.jsonValue().map((value) => ({ ...saved.state, summary: { tallies: [value] } }));
    const property = fc.asyncProperty(
      fc.oneof(fc.jsonValue(), part('chunks'), part('summary'), tallies),
      async (state) => {
        fc.pre(state?.chunks !== saved.state.chunks || state.summary !== saved.state.summary);
        await expect(resumeWith(writeCheckpoint(saved.job, saved.origin, saved.key, state))).rejects.toThrow(
          /damaged/,
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('failures', () => {
  it('rethrows the first error in the order of the chunks', async () => {
    const args = ['sqrt(4.5 - x)', { x: normal() }, { n: 1e7, seed: 1 }];
    const error = await scrambling()
      .expectation(...args)
      .catch((caught) => caught);
    expect(error).toBeInstanceOf(RangeError);
    expect(() => variates.expectation(...args)).toThrow(error.message);
  });

  it('shows both ways out for a closure, wherever it is', async () => {
    const inside = { x: variates.inverseTransform({ quantile: (u) => u }) };
    for (const args of [
      [(x) => x, { x: normal() }],
      ['x', inside],
      [{ module: './f.js', export: 'f' }, { x: normal() }],
    ]) {
      await expect(scrambling().expectation(...args)).rejects.toThrow(/formula.*\{ module/);
    }
  });

  it('does not take a result that does not fit', async () => {
    for (const change of [
      () => null,
      (result) => ({ ...result, summaries: [] }),
      (result) => ({ ...result, summaries: [{ tallies: [[7, 0, 0, 0, 0]] }] }),
    ]) {
      await expect(scrambling({ change }).integrate('x', square)).rejects.toThrow(/does not fit/);
    }
  });

  it('looks only a little way past a task that is stuck', async () => {
    const log = [];
    const change = (result, { from }) => (from === 0 ? new Promise(() => {}) : result);
    await expect(
      scrambling({ change, log }).integrate('x', square, { n: 1e14, signal: AbortSignal.timeout(600) }),
    ).rejects.toThrow(/timeout/);
    expect(log.length).toBeLessThanOrEqual(25);
  });

  it('has a worker answer any task with a result or an error', async () => {
    const log = [];
    await scrambling({ log }).integrate('x', square, { n: 100 });
    const [task] = log;
    const changed = fc
      .tuple(fc.constantFrom('version', 'job', 'key', 'from'), fc.jsonValue())
      .filter(([key, value]) => value !== task[key]);
    const tasks = fc.oneof(
      fc.jsonValue(),
      changed.map(([key, value]) => ({ ...task, [key]: value })),
      fc.jsonValue().map((args) => ({ ...task, job: { kind: 'simulate', args } })),
    );
    const property = fc.asyncProperty(tasks, async (bad) => {
      expect((await runTask(bad, { allowsModules: false })).error.message).toMatch(
        /not valid|version|must be|unknown/,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
    const named = {
      ...task,
      job: { kind: 'integrate', args: [{ $module: 'node:os', export: 'uptime' }, square, {}] },
    };
    expect((await runTask(named, { allowsModules: false })).error.message).toMatch(/runs no code/);
  });
});

it("keeps the results in flight within an executor's budget", async () => {
  const call = [variates.model('x ~ normal()'), { n: 1e6, seed: 1 }];
  const log = [];
  const change = (result) => ({ ...result, milliseconds: 1e-3 });
  const result = await scrambling({ capacity: 1, resultBudget: 1000, change, log }).simulate(...call);
  expect(timeless(result)).toBe(timeless(variates.simulate(...call)));
  expect(log.map(({ from, to }) => to - from)).toEqual(log.map(() => 1));
  expect(log.length).toBeGreaterThan(4);
});
