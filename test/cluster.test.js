import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expectation, gamma, integrate, normal, simulate } from 'variates';
import { createCluster, startWorker } from 'variates/bullmq';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { RELEASE } from '../src/parallel/release.js';
import { adding, ENDLESS, eventually, LONG, SHORT, underWay, untimed } from './support/cluster/jobs.js';
import { freeAddress, kill, launch, REDIS, runProgram, startRedis } from './support/cluster/redis.js';
import { describeWith } from './support/programs.js';
import { VEGAS_JOB } from './support/vegas-job.js';

const SLOW_PATHS = { init: { s: 0 }, noise: { z: normal() }, steps: 1e6, step: 's = s + sin(z)', value: 's' };

describeWith(REDIS, 'a cluster', (program) => {
  let connection, server, client, steady, expected;
  let queues = 0;

  async function addWorker(queue, options) {
    const { child } = await launch('worker.js', {
      connection,
      queue,
      threads: 1,
      lockDuration: 600,
      ...options,
    });
    onTestFinished(() => kill(child));
    return child;
  }

  function open(queue = 'variates', options = {}) {
    const cluster = createCluster({ connection, queue, ...options });
    onTestFinished(() => cluster.close());
    return cluster;
  }

  async function overhear(pattern, listener) {
    const subscriber = new Redis(connection).on('pmessage', (_, channel, text) => listener(channel, text));
    onTestFinished(() => subscriber.disconnect());
    await subscriber.psubscribe(pattern);
  }

  const newQueue = () => `queue${queues++}`;
  const tasksIn = async (queue) => (await client.keys(`bull:${queue}:*`)).filter((key) => /-\d+$/.test(key));
  const eventsOf = async (queue) => (await client.xrange(`bull:${queue}:events`, '-', '+')).flat(2);
  const expectClean = (queue) => eventually(async () => expect(await tasksIn(queue)).toEqual([]));

  beforeAll(async () => {
    connection = await freeAddress();
    server = await startRedis(program, connection);
    client = new Redis({ ...connection, maxRetriesPerRequest: null }).on('error', () => {});
    steady = (await launch('worker.js', { connection, threads: 2 })).child;
    expected = untimed(integrate(...LONG));
  });
  afterAll(async () => {
    client.disconnect();
    await Promise.all([steady, server].map(kill));
  });

  test('gives the bits of an adaptive integral, whose map each thread trains', async () => {
    const job = adding(VEGAS_JOB, { n: 2e6 });
    expect(await open().integrate(...job)).toEqual(untimed(integrate(...job)));
  });

  test('gives the bits of the synchronous estimators, with jobs and coordinators at once', async () => {
    const clusters = [
      open(),
      open('variates', { connection: `redis://${connection.host}:${connection.port}` }),
    ];
    const stopping = ['x * y', { x: normal(), y: gamma({ shape: 2 }) }, { tolerance: 3e-3, seed: 2 }];
    const paths = [
      { ...SLOW_PATHS, steps: 20 },
      { n: 1e5, seed: 3 },
    ];
    const results = clusters.flatMap((cluster, seed) => [
      cluster.integrate(...adding(SHORT, { seed })),
      cluster.expectation(...stopping),
      cluster.simulate(...paths),
    ]);
    const wanted = [0, 1].flatMap((seed) => [
      integrate(...adding(SHORT, { seed })),
      expectation(...stopping),
      simulate(...paths),
    ]);
    expect(await Promise.all(results)).toEqual(wanted.map(untimed));
    expect(wanted[1].n).toBeLessThan(1e8);
    await expectClean('variates');
  });

  test("passes on an integrand's error, and refuses code", async () => {
    const cluster = open();
    const failing = ['log(x)', { x: [-1, 1] }, { n: 1e6, seed: 1 }];
    const error = await cluster.integrate(...failing).catch((thrown) => thrown);
    expect(error.message).toMatch(/NaN/);
    expect(() => integrate(...failing)).toThrow(error);
    await expect(cluster.integrate({ module: 'node:os' }, SHORT[1])).rejects.toThrow(/runs no code/);
    expect(await cluster.integrate(...SHORT)).toEqual(untimed(integrate(...SHORT)));
  });

  test('answers a malformed or module-naming task with an error, and goes on', async () => {
    const replies = {};
    await overhear('variates:variates:results:odd', (_, text) => {
      const { id, result } = JSON.parse(text);
      replies[id] = result.error.message;
    });
    const task = (f, to) => ({
      version: RELEASE,
      job: { kind: 'integrate', args: [f, { x: [0, 1] }, { n: 1e14 }] },
      key: { algorithm: 'xoshiro256++', seed: '1' },
      from: 0,
      to,
    });
    const queue = new Queue('variates', { connection: client });
    await queue.add('odd', 'text', { jobId: 'odd-1' });
    await queue.add('odd', task({ $module: 'node:os', export: 'uptime' }, 1), { jobId: 'odd-2' });
    await queue.add('odd', task('x', 1e9), { jobId: 'odd-3' });
    await queue.close();
    await eventually(() => expect(Object.keys(replies)).toHaveLength(3));
    expect(replies['odd-1']).toMatch(/not valid/);
    expect(replies['odd-2']).toMatch(/runs no code/);
    expect(replies['odd-3']).toMatch(/asks for chunks 0 to 1000000000/);
    await expectClean('variates');
  });

  test('counts a result once when it is delivered twice', async () => {
    const seen = new Set();
    let heardAgain = 0;
    await overhear('variates:variates:results:*', (channel, text) => {
      if (seen.has(text)) return;
      seen.add(text);
      // The listeners are this test and the coordinator.
      client.publish(channel, text).then((listeners) => (heardAgain += listeners - 1));
    });
    expect(await open().integrate(...LONG)).toEqual(expected);
    expect(heardAgain).toBeGreaterThan(2);
  });

  test('keeps the queue at two tasks a thread, and empties it on an abort or a close', async () => {
    const cluster = open();
    const controller = new AbortController();
    const { result } = await underWay(cluster, ENDLESS, { signal: controller.signal });
    const lengths = [];
    for (const end = Date.now() + 700; Date.now() < end; )
      lengths.push(await client.llen('bull:variates:wait'));
    expect(lengths.reduce((a, b) => Math.max(a, b))).toBeOneOf([2, 3, 4]);
    controller.abort(new Error('enough'));
    await expect(result).rejects.toThrow('enough');
    await expectClean('variates');

    const second = await underWay(cluster, ENDLESS);
    await cluster.close();
    await expect(second.result).rejects.toThrow(/was closed/);
    await expect(cluster.integrate(...SHORT)).rejects.toThrow(/is closed/);
    expect(await client.llen('bull:variates:wait')).toBe(0);
    await expectClean('variates');
  });

  test('redoes the task of a killed worker', async () => {
    const queue = newQueue();
    const doomed = await addWorker(queue);
    const { result } = await underWay(open(queue), LONG);
    // Frozen first, or it could finish its task between the check and the kill.
    await eventually(async () => {
      doomed.kill('SIGSTOP');
      await setTimeout(50);
      const held = await client.llen(`bull:${queue}:active`);
      if (held === 0) doomed.kill('SIGCONT');
      expect(held).toBe(1);
    });
    await kill(doomed);
    await addWorker(queue);
    expect(await result).toEqual(expected);
    await expectClean(queue);
    expect(await eventsOf(queue)).toContain('stalled');
  });

  test('resumes from the checkpoint of a killed coordinator, which leaves nothing behind', async () => {
    const { child, message } = await launch('coordinator.js', { cluster: { connection }, args: LONG });
    await kill(child);
    expect(message.done).toBeGreaterThan(0);
    expect(message.done).toBeLessThan(message.total);
    expect(await open().integrate(...adding(LONG, { resume: message.checkpoint }))).toEqual(expected);
    await expectClean('variates');
  });

  test('keeps its lock through a long task, and ends the task at taskTimeout', async () => {
    const queue = newQueue();
    await addWorker(queue, { taskTimeout: 1500 });
    const cluster = open(queue);
    await expect(cluster.simulate(SLOW_PATHS, { n: 1e5 })).rejects.toThrow(/taskTimeout, 1500 ms/);
    expect(await eventsOf(queue)).not.toContain('stalled');
    expect(await cluster.integrate(...SHORT)).toEqual(untimed(integrate(...SHORT)));
  });

  test('drops a long task whose job was aborted', async () => {
    const signal = AbortSignal.timeout(300);
    await expect(open().simulate(SLOW_PATHS, { n: 1e5, signal })).rejects.toThrow(/timeout/);
    await expectClean('variates');
  });

  test('reports a queue with no worker, at the start and in mid-job', async () => {
    const queue = newQueue();
    const cluster = open(queue, { startTimeout: 500, outageTimeout: 600 });
    await expect(cluster.integrate(...SHORT)).rejects.toThrow(/no worker .* "queue\d+" .* 500 ms/);
    expect(await tasksIn(queue)).toEqual([]);
    const worker = await addWorker(queue);
    const { result } = await underWay(cluster, ENDLESS);
    worker.disconnect();
    expect(await once(worker, 'exit')).toEqual([0, null]);
    await expect(result).rejects.toThrow(/no worker .* 600 ms/);
    await expectClean(queue);
  });

  test('outlasts a restart of Redis that loses everything, or reports it', async () => {
    const impatient = await underWay(open('variates', { outageTimeout: 500 }), ENDLESS);
    const { result } = await underWay(open(), LONG);
    await kill(server);
    await expect(impatient.result).rejects.toThrow(/could not reach Redis .* 500 ms/);
    server = await startRedis(program, connection);
    expect(await result).toEqual(expected);
    await expectClean('variates');
  });

  test('lets the process end in silence when Redis goes away under a worker and a coordinator', async () => {
    const address = await freeAddress();
    const own = await startRedis(program, address, '--requirepass', 'sesame');
    onTestFinished(() => kill(own));
    const { stdout, stderr } = await runProgram(`
      import { createCluster, startWorker } from 'variates/bullmq';
      const connection = { ...${JSON.stringify(address)}, password: 'sesame' };
      await startWorker({ connection: { ...connection, password: 'barley' }, startTimeout: 300 }).catch(console.log);
      const onError = (error) => { console.log(error.message); worker.close(); };
      const worker = startWorker({ connection, threads: 1, outageTimeout: 300, onError });
      const cluster = createCluster({ connection, outageTimeout: 300 });
      let isUp = true;
      const onProgress = () => { if (isUp) process.kill(${own.pid}, 'SIGKILL'); isUp = false; };
      await cluster.integrate('x', { x: [0, 1] }, { n: 1e14, onProgress }).catch(console.log);
      await cluster.close();`);
    expect(stdout).toMatch(/WRONGPASS/);
    expect(stdout).toMatch(/integrate: could not reach Redis/);
    expect(stdout.match(/startWorker: could not reach Redis/g)).toHaveLength(2);
    expect(stdout).not.toMatch(/sesame|barley/);
    expect(stderr).toBe('');
  });
});

describe('variates/bullmq without Redis', () => {
  test('reports an unreachable Redis without its password, and lets the process end', async () => {
    const { host, port } = await freeAddress();
    const { stdout, stderr } = await runProgram(`
      import { createCluster, startWorker } from 'variates/bullmq';
      const options = { connection: 'redis://:sesame@${host}:${port}', startTimeout: 300 };
      const cluster = createCluster(options);
      const unawaited = startWorker({ ...options, onError: console.log });
      await Promise.all([cluster.integrate('x', { x: [0, 1] }).catch(console.log), startWorker(options).catch(console.log)]);
      await Promise.all([cluster.close(), unawaited.close(), startWorker(options).close(), createCluster(options).close()]);`);
    expect(
      stdout.split(`could not reach Redis at ${host}:${port} for 300 ms (connect ECONNREFUSED`),
    ).toHaveLength(4);
    expect(stdout).not.toContain('sesame');
    expect(stderr).toBe('');
  });

  test('checks its options, and never shows a connection', async () => {
    const connection = await freeAddress();
    for (const start of [createCluster, startWorker]) {
      for (const options of [undefined, {}, 'redis://:sesame@x', { connection: 'http://:sesame@x' }]) {
        expect(() => start(options)).toThrow(/^(?!.*sesame).*connection/);
      }
      expect(() => start({ connection, queue: 'a:b' })).toThrow(/queue must be/);
      expect(() => start({ connection, startTimeout: -1 })).toThrow(RangeError);
      expect(() => start({ connection, queu: 'a' })).toThrow(/Did you mean "queue"/);
    }
    expect(() => startWorker({ connection, threads: 0 })).toThrow(/threads must be/);
  });

  test('says what to install, while the main entry point needs nothing', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'variates-bare-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    cpSync('dist', folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    const code =
      "await import('./index.js'); await import('./bullmq.js').catch((e) => console.log(e.message));";
    expect((await runProgram(code, folder)).stdout).toContain('npm install bullmq ioredis');
  });
});
