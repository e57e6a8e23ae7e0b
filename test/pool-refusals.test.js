import { readFileSync } from 'node:fs';
import { createRng, integrate, normal } from 'variates';
import { createCluster } from 'variates/bullmq';
import { createPool } from 'variates/parallel';
import { afterAll, describe, expect, test } from 'vitest';
import { Estimators } from '../src/parallel/estimators.js';
import { RELEASE } from '../src/parallel/release.js';
import { runTask } from '../src/parallel/task.js';
import { freeAddress } from './support/cluster/redis.js';

const UNIT = { x: [0, 1] };
const SQUARE = { module: 'data:text/javascript,export default (x) => x * x' };
const pool = createPool({ threads: 1 });
afterAll(() => pool.close());

describe('a refused call', () => {
  const calls = [
    (rng) => pool.integrate('x +', UNIT, { rng }),
    (rng) => pool.integrate('x', UNIT, { rng, n: -1 }),
    (rng) => pool.expectation('y', { x: normal() }, { rng }),
    (rng) => pool.simulate({ steps: 0 }, { rng }),
    (rng) => pool.integrate('x', UNIT, { rng, resume: '{}' }),
    (rng) => pool.integrate(SQUARE, UNIT, { rng, tolerence: 1 }),
    (rng) => pool.integrate({ ...SQUARE, export: 'cube' }, UNIT, { rng }),
    (rng) => pool.sample(normal(), -1, { rng }),
  ];

  test.each(['xoshiro256++', 'pcg64', 'sfc64', 'philox', 'mt19937'])(
    'leaves %s where it was',
    async (algorithm) => {
      const [rng, twin] = [1, 1].map((seed) => createRng({ seed, algorithm }));
      for (const call of calls) {
        await expect(call(rng)).rejects.toThrow();
        expect(rng.random()).toBe(twin.random());
      }
      await Promise.allSettled([...calls, ...calls].map((call) => call(rng)));
      expect(rng.save()).toEqual(twin.save());
    },
  );

  test('on a closed pool or cluster takes nothing, even for a moment', async () => {
    const closed = [createPool(), createCluster({ connection: await freeAddress() })];
    for (const executor of closed) {
      await executor.close();
      const rng = createRng(1);
      const call = executor.integrate('x', UNIT, { rng });
      expect(rng.random()).toBe(createRng(1).random());
      await expect(call).rejects.toThrow(/is closed/);
    }
  });

  test('leaves its key to the next call, made at once', async () => {
    const [rng, twin] = [createRng(1), createRng(1)];
    const results = await Promise.allSettled(
      ['x +', SQUARE, 'x'].map((f) => pool.integrate(f, UNIT, { rng, n: 100 })),
    );
    expect(results.slice(1).map(({ value }) => value.value)).toEqual(
      ['x * x', 'x'].map((f) => integrate(f, UNIT, { rng: twin, n: 100 }).value),
    );
  });

  test('never makes a generator repeat a value', async () => {
    const rng = createRng(1);
    const call = pool.integrate({ ...SQUARE, export: 'cube' }, UNIT, { rng });
    rng.random();
    const position = rng.save();
    await expect(call).rejects.toThrow(/no function named/);
    expect(rng.save()).toEqual(position);
  });
});

test('an integrand that fails moves the generator as the synchronous call does', async () => {
  const [rng, twin] = [createRng(1), createRng(1)];
  await expect(pool.integrate('log(x - 0.5)', UNIT, { rng })).rejects.toThrow(/NaN/);
  expect(() => integrate('log(x - 0.5)', UNIT, { rng: twin })).toThrow(/NaN/);
  expect(rng.save()).toEqual(twin.save());
});

describe('a release', () => {
  const sending = (change) =>
    new Estimators({
      allowsModules: false,
      taskMilliseconds: 10,
      capacity: () => 1,
      run: (task) => runTask({ ...task, ...change }, { allowsModules: false }),
    });

  test('is the version of the package', () => {
    expect(RELEASE).toBe(JSON.parse(readFileSync(new URL('../package.json', import.meta.url))).version);
  });

  test.each([
    [{ version: 1 }, /version 0\.1\.0 .* Upgrade variates on the coordinator/],
    [{ version: '0.1.10' }, /Upgrade variates on the coordinator/],
    [{ version: `${RELEASE}1` }, /Upgrade variates on the workers/],
    [{ version: '100.0.0', job: { kind: 'new' } }, /Upgrade variates on the workers/],
  ])('computes no task with %j, and says which side is old', async (change, advice) => {
    const rng = createRng(1);
    await expect(sending(change).integrate('x', UNIT, { rng })).rejects.toThrow(advice);
    expect(rng.random()).toBe(createRng(1).random());
  });
});
