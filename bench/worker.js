// Talks to a contender's program, which is the same in every language:
//
// - With `--list` it prints its cases, each with its variants (ways to do that work), as JSON.
// - Otherwise it reads requests, a line each: group, case, variant, size, view and milliseconds, between tabs. It
//   repeats the work for that long, and answers with a line of JSON: the median time of a call, and the moments of
//   the last call's `values`, of their `steps` or of their `atan`, as the view says.
//
// A JavaScript process is asked for only one variant of one case, so no loop's inline caches see another's types.
import { execFileSync, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** @typedef {{ nanoseconds: number, mean: number, variance: number }} Timing */
/** @typedef {{ time: (request: (string | number)[]) => Promise<Timing>, stop: () => void }} Worker */

/** Every contender gets one thread; NumPy's BLAS would take more. */
const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** @param {string[]} command @returns {Record<string, string[]>} */
export function listVariants([program, ...args]) {
  return JSON.parse(execFileSync(program, [...args, '--list'], { env, encoding: 'utf8' }));
}

/** @param {string[]} command @returns {Worker} */
export function startWorker([program, ...args]) {
  const child = spawn(program, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A program that has died is reported by `time`, which finds its output closed.
  child.stdin.on('error', () => {});
  return {
    async time(request) {
      child.stdin.write(`${request.join('\t')}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error('its process ended without an answer');
      return JSON.parse(value);
    },
    stop: () => child.kill(),
  };
}
