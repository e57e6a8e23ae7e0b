import { createRng, model, normal } from 'variates';
import { posterior } from 'variates/mcmc';
import { createPool } from 'variates/parallel';
import { afterAll, expect, test } from 'vitest';
import { abortedFit, fitJob, timeless } from './support/pages/pool-cases.js';

const pool = createPool({ threads: 2 });
afterAll(() => pool.close());
const job = (options) => fitJob({ model }, options);

test('gives the bits of the synchronous call, and takes the same words from a generator', async () => {
  const [here, there] = [createRng(3), createRng(3)];
  const options = { seed: undefined, chains: 3, quantiles: [0.1] };
  const fits = await Promise.all([1, 2].map(() => pool.posterior(...job({ ...options, rng: there }))));
  for (const fit of fits) expect(timeless(fit)).toBe(timeless(posterior(...job({ ...options, rng: here }))));
  expect(there.words(1)).toEqual(here.words(1));
});

test('sends long data', async () => {
  const y = createRng(1).sample(normal(), 5000);
  const call = [model('m ~ normal(); y ~ normal(m)'), { observed: { y }, warmup: 50, draws: 50, seed: 1 }];
  expect((await pool.posterior(...call)).draws).toEqual(posterior(...call).draws);
});

test('reports progress that rises to the total, and changes no draw', async () => {
  const reports = [];
  const fit = await pool.posterior(...job({ onProgress: (progress) => reports.push(progress) }));
  expect(timeless(fit)).toBe(timeless(posterior(...job())));
  expect(reports.at(-1)).toEqual({ done: 1200, total: 1200 });
  expect(reports.filter(({ done }, i) => done <= (reports[i - 1]?.done ?? 0))).toEqual([]);
});

test('reports from inside a chain, aborts, and goes on working', async () => {
  expect(await abortedFit({ model }, pool)).toBe('under way');
  expect((await pool.posterior(...job())).draws).toEqual(posterior(...job()).draws);
});

test("rejects with the error of a listener, or of a thread's chain", async () => {
  const onProgress = () => {
    throw new Error('from the listener');
  };
  await expect(pool.posterior(...job({ onProgress }))).rejects.toThrow('from the listener');
  const impossible = model('m ~ uniform(0, 1); y ~ uniform(0, m)');
  await expect(pool.posterior(impossible, { observed: { y: 2 } })).rejects.toThrow(
    /no finite starting point/,
  );
});

test('a bad call takes no words', async () => {
  const rng = createRng(1);
  const refused = (options) => expect(pool.posterior(...job({ seed: undefined, rng, ...options }))).rejects;
  await refused({ chains: 0 }).toThrow(/chains must be/);
  await refused({ resume: '{}' }).toThrow(/unknown option "resume"/);
  await refused({ signal: AbortSignal.abort(new Error('too late')) }).toThrow('too late');
  expect(rng.words(1)).toEqual(createRng(1).words(1));
});
