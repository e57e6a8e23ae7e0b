// An operator's ordinary faults. Each test has a Redis of its own, and they run at once, as they mostly wait.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { createRng, integrate, normal } from 'variates';
import { createCluster, startWorker } from 'variates/bullmq';
import { expect, test } from 'vitest';
import { announce } from '../src/bullmq/protocol.js';
import { adding, eventually, SHORT, underWay, untimed } from './support/cluster/jobs.js';
import { startProxy } from './support/cluster/proxy.js';
import { freeAddress, kill, launch, REDIS, startRedis } from './support/cluster/redis.js';
import { describeWith } from './support/programs.js';

const EXPECTED = untimed(integrate(...SHORT));
/** With a tolerance, the first tasks are of one chunk each, so this takes many round trips and little work. */
const MANY_TASKS = adding(SHORT, { n: 3e6, tolerance: 1e-9 });
/** One task of it outlasts any test. */
const SLOW_PATHS = { init: { s: 0 }, noise: { z: normal() }, steps: 1e7, step: 's = s + sin(z)', value: 's' };
/** Long enough to connect on a loaded machine, for a test that waits for it to pass. */
const TIMEOUT = 2500;
const PATIENT = { startTimeout: 30_000, outageTimeout: 30_000 };

const DOCUMENTED = readFileSync(new URL('../docs/parallel.md', import.meta.url), 'utf8')
  .match(/ACL SETUSER variates ([^`]+)/)[1]
  .trim()
  .split(/\s+/);
const USER = { username: 'variates', password: 'password' };
const without = (start) => DOCUMENTED.filter((rule) => !rule.startsWith(start));

describeWith(REDIS, 'a cluster with a fault', (program) => {
  /** A server, and the means to start things that end with the test. */
  async function setUp({ onTestFinished }) {
    const connection = await freeAddress();
    const server = await startRedis(program, connection);
    const admin = new Redis(connection);
    const queue = new Queue('variates', { connection: admin, skipMetasUpdate: true });
    onTestFinished(async () => {
      await queue.close();
      admin.disconnect();
      await kill(server);
    });
    return {
      connection,
      admin,
      queue,
      open(options) {
        const cluster = createCluster({ connection, ...PATIENT, ...options });
        onTestFinished(() => cluster.close());
        return cluster;
      },
      async addWorker(options) {
        const { child } = await launch('worker.js', { connection, threads: 1, ...PATIENT, ...options });
        onTestFinished(() => kill(child));
        const errors = [];
        child.on('message', (message) => errors.push(message));
        return { child, errors };
      },
      async addProxy(delay) {
        const proxy = await startProxy(connection, delay);
        onTestFinished(() => proxy.close());
        return proxy;
      },
      async addUser(rules) {
        await admin.acl('SETUSER', 'variates', ...rules);
        return { ...connection, ...USER };
      },
      holding: (count) => eventually(async () => expect(await queue.getActiveCount()).toBe(count)),
    };
  }

  const fault = (title, body) =>
    test.concurrent(title, async (context) => body(await setUp(context), context));

  async function closeWorker(child) {
    child.disconnect();
    expect(await once(child, 'exit')).toEqual([0, null]);
  }

  async function countErrors(admin) {
    return Number((await admin.info('stats')).match(/total_error_replies:(\d+)/)[1]);
  }

  fault('needs only the documented permissions', async ({ admin, addUser, addWorker, open, holding }) => {
    const connection = { ...(await addUser(DOCUMENTED)), db: 2 };
    const [cluster, first] = [open({ connection }), await addWorker({ connection, lockDuration: 1000 })];
    expect(await cluster.integrate(...SHORT)).toEqual(EXPECTED);
    await admin.select(2);
    // A task whose lock is renewed, which stalls, is handed back, and is removed.
    const controller = new AbortController();
    const slow = cluster.simulate(SLOW_PATHS, { n: 100, signal: controller.signal }).catch((error) => error);
    await holding(1);
    await setTimeout(1200);
    await kill(first.child);
    const second = await addWorker({ connection });
    const events = async () => (await admin.xrange('bull:variates:events', '-', '+')).flat(2).join();
    await eventually(async () => expect(await events()).toMatch(/stalled.*active/));
    await closeWorker(second.child);
    controller.abort(new Error('enough'));
    expect((await slow).message).toBe('enough');
    await eventually(async () => expect(await admin.keys('bull:variates:*-*-*')).toEqual([]));
    expect(await admin.acl('LOG')).toEqual([]);
    expect([...first.errors, ...second.errors]).toEqual([]);
  });

  fault('quotes what Redis refuses at the start', async ({ connection, admin, open }) => {
    const user = async (username, rules) => {
      await admin.acl('SETUSER', username, ...rules);
      return { ...connection, ...USER, username };
    };
    const cases = [
      [await user('a', without('&')), /NOPERM.*channel/],
      [await user('b', without('~bull')), /NOPERM.*key/],
      [await user('c', without('~variates')), /NOPERM.*key/],
      [await user('d', without('+eval')), /NOPERM.*eval/],
      [{ ...(await user('e', [...DOCUMENTED, '-select'])), db: 1 }, /NOPERM.*select/],
      [{ ...(await user('f', DOCUMENTED)), password: 'barley' }, /WRONGPASS/],
      [`redis://${connection.host}:${connection.port}/99`, /DB index is out of range/],
      [{ ...connection, db: 99, enableReadyCheck: false }, /DB index is out of range/],
    ];
    await Promise.all(
      cases.map(async ([connection, words]) => {
        const options = { connection, startTimeout: TIMEOUT };
        const rng = createRng(1);
        const told = [];
        const unawaited = startWorker({ ...options, onError: ({ message }) => told.push(message) });
        await Promise.all([
          expect(open(options).integrate('x', { x: [0, 1] }, { rng })).rejects.toThrow(words),
          expect(Promise.resolve(startWorker(options))).rejects.toThrow(words),
        ]);
        await unawaited.close();
        expect(told).toEqual([expect.stringMatching(words)]);
        expect(rng.random()).toBe(createRng(1).random());
      }),
    );
    expect(await admin.keys('*:workers')).toEqual([]);
  });

  for (const [lost, restored] of [
    ['resetchannels', 'allchannels'],
    ['-rpoplpush', '+rpoplpush'],
    ['-hgetall', '+hgetall'],
  ]) {
    fault(`tells both sides of a worker's ${lost}`, async ({ addUser, addWorker, open }) => {
      const { errors } = await addWorker({ connection: await addUser(DOCUMENTED), lockDuration: 1000 });
      await addUser([lost]);
      const words = /NOPERM|can't run this command/;
      await expect(open({ startTimeout: TIMEOUT }).integrate(...SHORT)).rejects.toThrow(words);
      expect(errors[0]).toMatch(words);
      await addUser([restored]);
      expect(await open().integrate(...SHORT)).toEqual(EXPECTED);
    });
  }

  fault('backs off from a replica, and goes on with a master', async ({ admin, addWorker, open }) => {
    const { errors } = await addWorker({ threads: 2 });
    const { result } = await underWay(open(), MANY_TASKS);
    // A master that is not there, so the data stays.
    await admin.replicaof(...Object.values(await freeAddress()));
    const start = performance.now();
    await expect(open({ startTimeout: TIMEOUT }).integrate(...SHORT)).rejects.toThrow(/refused .*READONLY/);
    expect((await countErrors(admin)) / ((performance.now() - start) / 1000)).toBeLessThan(100);
    expect(errors.filter((message) => message.includes('READONLY'))).toHaveLength(1);
    await admin.replicaof('NO', 'ONE');
    expect(await result).toEqual(untimed(integrate(...MANY_TASKS)));
  });

  fault('follows a failover behind one address', async ({ admin, addProxy, addWorker, open }, context) => {
    const [proxy, next] = [await addProxy(10), await setUp(context)];
    await addWorker({ connection: proxy.address });
    const { result } = await underWay(open({ connection: proxy.address }), MANY_TASKS);
    proxy.target = next.connection;
    await admin.replicaof(...Object.values(await freeAddress()));
    expect(await result).toEqual(untimed(integrate(...MANY_TASKS)));
    expect(await next.admin.exists('bull:variates:events')).toBe(1);
  });

  fault('quotes a full Redis, and waits for room', async ({ admin, addWorker, open }) => {
    await addWorker();
    await admin.config('SET', 'maxmemory', 1);
    const waiting = open().integrate(...SHORT);
    await expect(open({ startTimeout: TIMEOUT }).integrate(...SHORT)).rejects.toThrow(
      /OOM command not allowed/,
    );
    await admin.config('SET', 'maxmemory', 0);
    expect(await waiting).toEqual(EXPECTED);
  });

  fault(
    'reports a paused queue, and goes on when it is resumed',
    async ({ queue, addProxy, addWorker, open }) => {
      await addWorker({ connection: (await addProxy(20)).address });
      const { result } = await underWay(open({ outageTimeout: TIMEOUT }), adding(MANY_TASKS, { n: 1e14 }));
      await queue.pause();
      const waiting = open().integrate(...SHORT);
      const paused = /"variates" .* has been paused for 2500 ms/;
      await Promise.all([
        expect(result).rejects.toThrow(paused),
        expect(open({ startTimeout: TIMEOUT }).integrate(...SHORT)).rejects.toThrow(paused),
      ]);
      await queue.resume();
      expect(await waiting).toEqual(EXPECTED);
    },
  );

  fault('does not take a heartbeat for service', async ({ admin, open }, { onTestFinished }) => {
    let beat;
    const heart = setInterval(() => {
      beat = announce(admin, 'variates', '1:idle');
    }, 200);
    onTestFinished(() => {
      clearInterval(heart);
      return beat;
    });
    await expect(open({ startTimeout: TIMEOUT }).integrate(...SHORT)).rejects.toThrow(
      /none has taken a task/,
    );
  });

  fault("recovers a dead worker's task whatever another's lockDuration", async (bench) => {
    const { admin, addWorker, open, holding } = bench;
    await closeWorker((await addWorker({ lockDuration: 600_000 })).child);
    expect(await admin.pttl('bull:variates:stalled-check')).toBeLessThanOrEqual(1000);
    // As a worker of release 0.1.0 with that lockDuration leaves it.
    await admin.set('bull:variates:stalled-check', 1, 'PX', 150_000);
    const doomed = await addWorker({ lockDuration: 600 });
    const slow = open().simulate(SLOW_PATHS, { n: 100 });
    await holding(1);
    await kill(doomed.child);
    await addWorker({ taskTimeout: 100, lockDuration: 600_000 });
    await expect(slow).rejects.toThrow(/taskTimeout, 100 ms/);
  });

  fault('hands back a task that arrives while a worker closes', async (bench) => {
    const { admin, queue, addProxy, addWorker } = bench;
    const { address } = await addProxy(30);
    for (const wait of [0, 30, 70]) {
      const { child } = await addWorker({ connection: address, lockDuration: 600_000 });
      await eventually(async () => expect(await admin.info('clients')).toContain('blocked_clients:1'));
      const closed = closeWorker(child);
      await setTimeout(wait);
      await queue.add('late', {});
      await closed;
      expect(await admin.keys('*:lock')).toEqual([]);
      expect(await queue.getActiveCount()).toBe(0);
      await queue.drain();
    }
  });

  for (const [outage, begin] of [
    ['gone', (proxy) => proxy.close()],
    ['silent', (proxy) => proxy.silence(/./)],
  ]) {
    fault(`lets a worker end while Redis is ${outage}`, async ({ admin, addProxy, addWorker }) => {
      const proxy = await addProxy();
      const { child } = await addWorker({ connection: proxy.address });
      await eventually(async () => expect(await admin.info('clients')).toContain('blocked_clients:1'));
      begin(proxy);
      // BullMQ gives up its blocking connection after two seconds.
      await setTimeout(2500);
      await closeWorker(child);
    });
  }

  for (const [side, pattern] of [
    ["the subscriber's", /subscribe/],
    ['every', /./],
  ]) {
    fault(`replaces ${side} connection when it goes silent`, async ({ addProxy, addWorker, open }) => {
      const proxy = await addProxy(10);
      await addWorker({ connection: proxy.address });
      const cluster = open({ connection: proxy.address });
      const { result } = await underWay(cluster, MANY_TASKS);
      expect(proxy.silence(pattern)).toBeGreaterThan(0);
      expect(await result).toEqual(untimed(integrate(...MANY_TASKS)));
      expect(await cluster.integrate(...SHORT)).toEqual(EXPECTED);
    });
  }

  fault("refuses a URL's keyPrefix or odd database, and overrides its retries", async ({ connection }) => {
    const url = `redis://${connection.host}:${connection.port}`;
    for (const start of [createCluster, startWorker]) {
      expect(() => start({ connection: `${url}?keyPrefix=a` })).toThrow(/no connection.keyPrefix/);
      for (const odd of [`${url}/jobs`, `${url}/1.5`, `${url}?db=one`, { ...connection, db: NaN }])
        expect(() => start({ connection: odd })).toThrow(/database must be a whole number/);
    }
    await (await startWorker({ connection: `${url}/3?maxRetriesPerRequest=2` })).close();
  });
});
