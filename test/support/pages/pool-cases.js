// What the pool's tests do in a page. It takes the package as arguments, so any way of loading it will do.

export const timeless = (result) =>
  JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value));

/** The synchronous equivalent of `pool.sample`, as docs/parallel.md gives it. */
export function sampleInChunks({ createRng }, rng, dist, n) {
  const [high, low] = rng.words(2);
  const key = createRng({ seed: (high << 64n) | low, algorithm: rng.algorithm });
  const out = new Float64Array(n * dist.dimension);
  const size = 65_536 * dist.dimension;
  for (let k = 0; k * size < out.length; k++)
    key.stream(k).fill(dist, out.subarray(k * size, (k + 1) * size));
  return out;
}

export const JOB = ['exp((x+y)^2)', { x: [0, 1], y: [0, 1] }, { tolerance: 0.005, seed: 1, trace: true }];

/** A job whose data are too long to go with each task. */
export function modelJob({ model }) {
  const x = Array.from({ length: 100_000 }, (_, i) => Math.sqrt(i));
  const picked = model('k ~ integers(1, length(x)); y ~ normal(x[k], 1)', { params: { x } });
  return ['y > 100', picked, { n: 1e6, seed: 1 }];
}

export function fitJob({ model }, options) {
  const line = model('a ~ normal(0, 10); s ~ exponential(1); y ~ normal(a * x, s); next ~ poisson(exp(a))', {
    params: { x: [1, 2, 3, 4] },
  });
  return [line, { observed: { y: [0.9, 2.3, 2.8, 4.4] }, warmup: 200, draws: 100, seed: 1, ...options }];
}

/** Aborts a chain that would take many minutes, at its first report. */
export function abortedFit(variates, pool) {
  const controller = new AbortController();
  const onProgress = ({ done, total }) => controller.abort(done > 0 && done < total ? 'under way' : done);
  const options = { chains: 1, warmup: 1e8, signal: controller.signal, onProgress };
  return pool.posterior(...fitJob(variates, options)).catch(String);
}

/** Aborts a run that would take hours, once 30 frames have been drawn since it began to report. */
function framesDuringLongRun(pool) {
  const controller = new AbortController();
  let frames = 0;
  let done = 0;
  let reports = 0;
  const onFrame = () => {
    if (done > 0) frames++;
    if (frames >= 30 && reports >= 3) controller.abort();
    else requestAnimationFrame(onFrame);
  };
  const onProgress = (progress) => {
    if (progress.done > done) reports++;
    done = progress.done;
  };
  requestAnimationFrame(onFrame);
  return pool
    .integrate('exp(x^2)', { x: [0, 1] }, { n: 1e13, signal: controller.signal, onProgress })
    .catch(({ name }) => ({ frames, name }));
}

async function exercise(variates, pool) {
  const named = (name, options) =>
    pool
      .integrate({ module: 'model.js', export: name }, { x: [0, 1] }, { seed: 1, ...options })
      .then(timeless, String);
  const estimate = timeless(await pool.integrate(...JOB));
  const values = await pool.sample(variates.normal(), 500_001, { seed: 1 });
  const expected = sampleInChunks(variates, variates.createRng(1), variates.normal(), 500_001);
  return {
    estimate,
    model: timeless(await pool.expectation(...modelJob(variates))),
    fit: timeless(await pool.posterior(...fitJob(variates))),
    abortedFit: await abortedFit(variates, pool),
    sampleMatches: expected.every((value, i) => value === values[i]),
    memory: values.buffer.constructor.name,
    longRun: await framesDuringLongRun(pool),
    fails: await named('fails'),
    closes: await named('closes'),
    endless: await named('endless', { signal: AbortSignal.timeout(300) }),
    square: await named('square'),
  };
}

export async function showPool(variates, createPool) {
  const pool = createPool({ threads: 2 });
  const outcome = await exercise(variates, pool).catch((error) => ({ error: error.message }));
  await pool.close();
  document.body.append(Object.assign(document.createElement('output'), { value: JSON.stringify(outcome) }));
}
