import * as variates from '../../../dist/index.js';
import { createPool } from '../../../dist/parallel-web.js';
import { abortedFit, fitJob, JOB, sampleInChunks, timeless } from './pool-cases.js';

export default async () => {
  const pool = createPool({ threads: 2 });
  const dist = variates.gamma({ shape: 2.5 });
  const values = await pool.sample(dist, 200_001, { seed: 1 });
  const expected = sampleInChunks(variates, variates.createRng(1), dist, 200_001);
  const named = { module: '/test/support/pages/square.js' };
  const endless = { n: 1e13, signal: AbortSignal.timeout(200) };
  return {
    aborted: await pool.integrate('x', { x: [0, 1] }, endless).catch(({ name }) => name),
    estimate: timeless(await pool.integrate(...JOB)),
    square: timeless(await pool.integrate(named, { x: [0, 1] }, { seed: 1 })),
    fit: timeless(await pool.posterior(...fitJob(variates))),
    abortedFit: await abortedFit(variates, pool),
    sampleMatches: expected.every((value, i) => value === values[i]),
    memory: values.buffer.constructor.name,
  };
};
