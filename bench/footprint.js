// What the package costs besides time a value. Every reading comes from a new process.
import { execFileSync, spawnSync } from 'node:child_process';
import { browsers } from './browsers.js';
import { inBench } from './contenders.js';
import { rStreams } from './r-streams.js';
import { median } from './statistics.js';

/** @typedef {{ title: string, measured: string }} Footprint */

const COLD_STARTS = 11;
const THREAD_ROUNDS = 5;
const MEGABYTE = 1e6;

/** @param {string} name a file in probes/ @param {...(number | string)} args @returns {Record<string, number>} */
function probe(name, ...args) {
  const command = ['--expose-gc', inBench(`probes/${name}.js`), ...args.map(String)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

/** @returns {Footprint} */
function startup() {
  const time = median(Array.from({ length: COLD_STARTS }, () => probe('startup').milliseconds));
  return {
    title: `import to first value, median of ${COLD_STARTS} cold processes`,
    measured: `${time.toFixed(1)} ms`,
  };
}

/** @returns {Footprint[]} */
function bundle() {
  const apps = [
    ['draws normals', '../test/support/consumer/normals.js'],
    ['calls `integrate`', 'apps/integral.js'],
    ['calls `integrate` on a pool', 'apps/pool.js'],
  ];
  return apps.map(([purpose, app]) => {
    const { vite, esbuild } = probe('bundle', inBench(app));
    return {
      title: `an app that ${purpose}, minified and gzipped`,
      measured: `${(vite / 1000).toFixed(1)} KB with Vite, ${(esbuild / 1000).toFixed(1)} KB with esbuild`,
    };
  });
}

/** @returns {Footprint} */
function densitySetup() {
  const readings = Array.from({ length: COLD_STARTS }, () => probe('density'));
  const [first, later] = ['first', 'later'].map((key) => median(readings.map((reading) => reading[key])));
  return {
    title: `set-up of a smooth density, median of ${COLD_STARTS} cold processes`,
    measured: `${first.toFixed(1)} ms the first time, ${later.toFixed(1)} ms later`,
  };
}

/** @returns {Footprint} */
function memory() {
  const [small, large] = [1e6, 1e9].map((n) => probe('memory', n).peakBytes / MEGABYTE);
  return {
    title: 'peak resident memory of an estimate',
    measured: `${small.toFixed(1)} MB for 10^6 draws, ${large.toFixed(1)} MB for 10^9`,
  };
}

/** @returns {Footprint} */
function generators() {
  const { heapBytes, engineBytes } = probe('generators', 1e6);
  return {
    title: 'growth after a million generators made, used and dropped',
    measured: `heap ${Math.round(heapBytes / 1000)} KB, engine ${engineBytes} bytes`,
  };
}

/** @returns {Footprint} */
function cluster() {
  const row = { title: 'CPU time of a cluster task' };
  const server = process.env.VARIATES_REDIS_SERVER ?? 'redis-server';
  if (spawnSync(server, ['--version']).error) return { ...row, measured: `skipped: ${server} was not found` };
  const { coordinator, redis, worker } = probe('cluster');
  const feeds = (cost) => `${cost.toFixed(2)} ms (feeds ${Math.floor(worker / cost)} threads)`;
  return {
    ...row,
    measured: `worker ${worker.toFixed(0)} ms, coordinator ${feeds(coordinator)}, Redis ${feeds(redis)}`,
  };
}

/** @returns {Footprint} */
function threads() {
  const { one, two } = probe('threads', 2e8, THREAD_ROUNDS);
  return {
    title: `two threads against one on 2 * 10^8 draws, best of ${THREAD_ROUNDS} alternating rounds`,
    measured: `${(one / two).toFixed(2)} times as fast, ${two.toFixed(2)} s against ${one.toFixed(2)} s`,
  };
}

/** @type {Record<string, () => Footprint | Footprint[] | Promise<Footprint[]>>} */
export const FOOTPRINTS = {
  startup,
  bundle,
  'density-setup': densitySetup,
  memory,
  growth: generators,
  threads,
  cluster,
  browsers,
  'r-streams': rStreams,
};
