import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import * as variates from 'variates';
import { createCluster } from 'variates/bullmq';
import { createPool } from 'variates/parallel';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Dispatcher } from '../src/parallel/dispatcher.js';
import { pack, unpack } from '../src/parallel/packed.js';
import { encode } from '../src/parallel/wire.js';
import work from '../src/parallel/work.js';
import { eventually, untimed } from './support/cluster/jobs.js';
import { freeAddress, kill, launch, REDIS, startRedis } from './support/cluster/redis.js';
import { modelJobs, modelsOf, storedJobs } from './support/model-jobs.js';
import { sampleInChunks, timeless } from './support/pages/pool-cases.js';
import { describeWith } from './support/programs.js';

const { claims, table, failing } = modelsOf(variates);
const JOBS = modelJobs(variates);
const STORED = JSON.parse(readFileSync(new URL('data/checkpoints-with-data.json', import.meta.url), 'utf8'));

/** What every executor does. */
function behaves(executor) {
  it.each(storedJobs(variates))(
    'gives the bits of the synchronous call for %s, also from a stored checkpoint',
    async (name, kind, args, options) => {
      const { checkpoint, result } = STORED[name];
      const expected = variates[kind](...args, options);
      // If a model's streams or summaries change before a release, test/oracles/checkpoints-with-data.js renews a row.
      expect(expected.estimates?.[0] ?? expected.outputs?.total.mean ?? expected).toMatchObject(result);
      const runs = [options, { ...options, resume: JSON.stringify(checkpoint) }].map((own) =>
        executor()[kind](...args, own),
      );
      expect((await Promise.all(runs)).map(timeless)).toEqual([expected, expected].map(timeless));
    },
  );

  it('reports on a long run, and aborts it', async () => {
    const controller = new AbortController();
    let first;
    const onProgress = (progress) => {
      first = progress;
      controller.abort();
    };
    const stopped = executor().expectation('total', claims, {
      n: 1e13,
      seed: 1,
      onProgress,
      signal: controller.signal,
    });
    await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
    expect(first.total).toBe(1e13);
    expect(timeless(first.estimate)).toBe(
      timeless(variates.expectation('total', claims, { n: first.done, seed: 1 })),
    );
  });

  it('summarises zeros of both signs, infinities and data, and goes on from a checkpoint read late', async () => {
    const odd = variates.model(
      'x ~ normal(); zero = -0 * x; cut = min(x, 0) * (x < -1); ratio = 1 / (x > -2)',
    );
    for (const model of [odd, table]) {
      const options = { n: 100_000, seed: 2, quantiles: [0.01, 0.5, 0.99] };
      const expected = untimed(variates.simulate(model, options));
      const reports = [];
      const onProgress = (progress) => reports.push(progress);
      expect(await executor().simulate(model, { ...options, onProgress })).toEqual(expected);
      expect(reports.at(-1).estimate).toEqual(expected);
      const [{ done, estimate, checkpoint }] = reports;
      expect(estimate.n).toBe(done);
      const resume = JSON.stringify(checkpoint);
      expect(await executor().simulate(model, { ...options, resume })).toEqual(expected);
    }
  });

  it("passes on a run's error, with its line and caret", async () => {
    const call = ['x', failing, { n: 1e7, seed: 1 }];
    const error = await executor()
      .expectation(...call)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RangeError);
    expect(error.message).toMatch(/line 2.*\n {2}x ~ normal\(0, s\)\n +\^/);
    expect(() => variates.expectation(...call)).toThrow(error);
    await expect(executor().simulate(...call.slice(1))).rejects.toThrow(/line 2.*\n.*\n +\^/);
  });
}

describe('a pool', () => {
  const pool = createPool({ threads: 2 });
  afterAll(() => pool.close());
  behaves(() => pool);

  it.each(Object.entries({ claims, table }))('samples %s', async (_, model) => {
    const values = await pool.sample(model, 140_001, { seed: 1 });
    const expected = sampleInChunks(variates, variates.createRng(1), model, 140_001);
    expect(values.length).toBe(140_001 * model.outputs.length);
    expect(expected.findIndex((value, i) => value !== values[i])).toBe(-1);
  });

  it('knows the data of a checkpoint by a hash alone', async () => {
    const [, kind, args, options] = JOBS[2];
    const { checkpoint } = STORED['Sobol points on data'];
    expect(JSON.stringify(checkpoint).length).toBeLessThan(2000);
    const params = { w: options.params.w.with(77_777, 0.5) };
    await expect(pool[kind](...args, { ...options, params, resume: checkpoint })).rejects.toThrow(
      /another job/,
    );
  });

  it('refuses a checkpoint of other quantiles, or a damaged one', async () => {
    const [, kind, args, options] = JOBS[3];
    const resume = structuredClone(STORED.summaries.checkpoint);
    await expect(pool[kind](...args, { ...options, quantiles: [0.9], resume })).rejects.toThrow(
      /another job/,
    );
    resume.state.summary[1].moments[1] += 1e-9;
    await expect(pool[kind](...args, { ...options, resume })).rejects.toThrow(/damaged/);
  });

  it('runs more long jobs at once than a thread keeps', async () => {
    const calls = Array.from({ length: 12 }, (_, i) => [
      'w[count + 1]',
      claims,
      { n: 140_000, seed: 1, params: { w: Array.from({ length: 1000 }, (_, k) => i + Math.sqrt(k)) } },
    ]);
    const results = await Promise.all(calls.map((call) => pool.expectation(...call)));
    expect(timeless(results)).toBe(timeless(calls.map((call) => variates.expectation(...call))));
  });
});

it('sends a thread the data with one task', async () => {
  const lengths = [];
  const run = (order) => {
    lengths.push(JSON.stringify(order).length);
    return work(structuredClone(order));
  };
  const dispatcher = new Dispatcher({ openThreads: () => ({ run }) }, 1);
  const weights = Array.from({ length: 100_000 }, (_, i) => Math.sqrt(i));
  const job = {
    kind: 'sample',
    args: { $family: 'categorical', parameters: encode('test', { weights }, false) },
  };
  const key = { algorithm: 'xoshiro256++', seed: '1' };
  for (let task = 0; task < 5; task++) {
    const sample = { job, key, from: 0, rows: 3 };
    expect((await dispatcher.submit({ sample }, new AbortController().signal)).values.length).toBe(3);
  }
  expect(lengths.filter((length) => length > 300)).toEqual([expect.closeTo((100_000 * 8 * 4) / 3, -3)]);
});

it.each([
  ['i8', -128],
  ['i16', 128],
  ['i32', 2 ** 31 - 1],
  ['f32', -0],
  ['f32', -Infinity],
  ['f32', NaN],
  ['f64', 0.1],
])('packs an array as %s for %d', (type, last) => {
  const list = [...Array.from({ length: 4000 }, (_, i) => i % 100), last];
  const rows = [list, list.toReversed()];
  expect(pack(list).$packed).toBe(type);
  expect(unpack(pack(list))).toEqual(list);
  expect(unpack(pack(rows))).toEqual(rows);
  expect([pack([...list, '1']), pack([list, list.slice(1)])]).toEqual([undefined, undefined]);
});

describeWith(REDIS, 'a cluster', (program) => {
  let connection, server, worker, cluster, client;
  const texts = () => client.keys('variates:*:job:*');

  beforeAll(async () => {
    connection = await freeAddress();
    server = await startRedis(program, connection);
    client = new Redis(connection).on('error', () => {});
    worker = (await launch('worker.js', { connection, threads: 2 })).child;
    cluster = createCluster({ connection });
  });
  afterAll(async () => {
    await cluster.close();
    client.disconnect();
    await Promise.all([worker, server].map(kill));
  });
  behaves(() => cluster);

  it('moves the data through Redis once, and leaves none', async () => {
    await client.config('RESETSTAT');
    const call = ['y', table, { n: 1e7, seed: 1 }];
    expect(timeless(await cluster.expectation(...call))).toBe(timeless(variates.expectation(...call)));
    const stats = await client.info('all');
    const read = (pattern) => Number(pattern.exec(stats)[1]);
    const dataBytes = (200_000 * 8 * 4) / 3;
    expect(read(/cmdstat_publish:calls=(\d+)/)).toBeGreaterThan(3);
    for (const way of [/total_net_input_bytes:(\d+)/, /total_net_output_bytes:(\d+)/])
      expect(read(way) / dataBytes).toSatisfy((times) => times > 1 && times < 1.2);
    await eventually(async () => expect(await texts()).toEqual([]));
  });

  it('stores the data again if Redis loses them before a worker has come', async () => {
    const queue = 'late';
    const own = createCluster({ connection, queue, startTimeout: 20_000 });
    onTestFinished(() => own.close());
    // A worker that is listed but takes no task has the job stored and its first task queued.
    await client.zadd(`variates:${queue}:workers`, Date.now() + 60_000, '1:absent');
    const call = ['y', table, { n: 2e5, seed: 1 }];
    const result = own.expectation(...call);
    await eventually(async () => expect(await client.llen(`bull:${queue}:wait`)).toBe(1));
    const [key] = await client.keys(`variates:${queue}:job:*`);
    expect(await client.pttl(key)).toBeGreaterThan(0);
    await client.del(key);
    const { child } = await launch('worker.js', { connection, queue, threads: 1 });
    onTestFinished(() => kill(child));
    expect(timeless(await result)).toBe(timeless(variates.expectation(...call)));
  });
});
