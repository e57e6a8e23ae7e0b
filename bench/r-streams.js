// `variates/r` beside R itself. Both allocate their results.
import { execFileSync, spawnSync } from 'node:child_process';
import { setSeed } from '../dist/r.js';

const ROUNDS = 3;
/** Each is a function, its argument, and the calls in a turn: enough for R's clock, which counts milliseconds. */
const CALLS = [
  ['runif', 1e6, 10],
  ['rnorm', 1e6, 5],
  ['rexp', 1e6, 5],
  ['sample', 1e6, 3],
  ['rnorm', 1, 1e5],
];

/** @param {string} name @param {number} n @param {number} calls @returns {number} seconds */
function timeR(name, n, calls) {
  const script = `turn <- function() for (i in 1:${calls}) ${name}(${n}); turn(); cat(system.time(turn())[[3]])`;
  return Number(execFileSync('Rscript', ['-e', script], { encoding: 'utf8' }));
}

/** @param {string} name @param {number} n @param {number} calls @returns {number} seconds */
function timeOurs(name, n, calls) {
  const draw = setSeed(1)[name];
  const start = performance.now();
  for (let i = 0; i < calls; i++) draw(n);
  return (performance.now() - start) / 1000;
}

/** @returns {import('./footprint.js').Footprint[]} */
export function rStreams() {
  if (spawnSync('Rscript', ['--version']).error)
    return [{ title: '`variates/r`', measured: 'skipped: Rscript was not found' }];
  return CALLS.map(([name, n, calls]) => {
    const rounds = Array.from({ length: ROUNDS }, () => [timeOurs(name, n, calls), timeR(name, n, calls)]);
    const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
    const nanoseconds = (1e9 * ours) / (n * calls);
    const multiple = theirs / ours;
    return {
      title: `\`${name}(${n})\` of \`variates/r\``,
      measured: `${nanoseconds.toFixed(1)} ns a value, ${multiple.toFixed(1)} times as fast as R`,
    };
  });
}
