// Races this build's formulas against another build's: `node bench/formulas.js OTHER/dist/index.js [part of a name ...]`.
// ROUNDS sets the rounds, and COLUMNS_WANTED the titles of the columns, with ; between. On a busy Linux machine,
// CLOCK=thread counts only the time for which the main thread ran.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FORMULA_CASES } from './formula-cases.js';
import { formatTable } from './markdown.js';

const ROUNDS = Number(process.env.ROUNDS ?? 9);

/** @returns {number} milliseconds */
function threadTime() {
  // Asking for the process's time makes the kernel bring the thread's up to date.
  process.cpuUsage();
  return Number.parseInt(readFileSync('/proc/thread-self/schedstat', 'latin1'), 10) / 1e6;
}

const now = process.env.CLOCK === 'thread' ? threadTime : () => performance.now();

/** @param {() => void} work @param {number} calls @returns {number} milliseconds a call */
function time(work, calls) {
  const start = now();
  for (let i = 0; i < calls; i++) work();
  return (now() - start) / calls;
}

/** @param {(side: number) => number} measure @returns {number} the other's best time over ours */
function race(measure) {
  const best = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of round % 2 ? [0, 1] : [1, 0]) best[side] = Math.min(best[side], measure(side));
  }
  return best[1] / best[0];
}

/** @param {string[]} builds @param {string} name @returns {Promise<Record<string, () => number>>} */
async function contests(builds, name) {
  const packages = await Promise.all(builds.map((build) => import(build)));
  const run = FORMULA_CASES[name];
  const [ours, theirs] = packages.map((variates) => run(variates, 3).value);
  if (ours !== theirs) throw new Error(`${name}: ${ours} is not ${theirs}.`);
  const warm = (scale, calls) => () => race((side) => time(() => run(packages[side], scale), calls));
  const cold = (scale) => () =>
    race((side) =>
      Number(
        execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--cold', builds[side], name, scale]),
      ),
    );
  return { warm: warm(3, 1), 'n = 100': warm(1e-4, 300), 'cold, 10^6': cold(1), 'cold, 10^7': cold(10) };
}

const [first, ...rest] = process.argv.slice(2);
if (first === '--cold') {
  const [build, name, scale] = rest;
  now();
  const start = now();
  FORMULA_CASES[name](await import(build), Number(scale));
  const elapsed = now() - start;
  console.log(elapsed);
} else if (first === undefined) {
  console.error('Give the dist/index.js of the build to race against.');
  process.exitCode = 2;
} else {
  const wanted = (name) => rest.length === 0 || rest.some((part) => name.includes(part));
  const columns = process.env.COLUMNS_WANTED?.split(';');
  const ours = createRequire(new URL('../package.json', import.meta.url)).resolve('variates');
  const builds = [ours, resolve(first)].map((path) => pathToFileURL(path).href);
  const table = {};
  for (const name of Object.keys(FORMULA_CASES).filter(wanted)) {
    const all = Object.entries(await contests(builds, name));
    const chosen = all.filter(([title]) => columns?.includes(title) ?? true);
    table[name] = Object.fromEntries(chosen.map(([title, contest]) => [title, +contest().toFixed(2)]));
  }
  const rows = Object.values(table);
  const geometricMean = (title) =>
    Math.exp(rows.reduce((sum, row) => sum + Math.log(row[title]), 0) / rows.length);
  table['geometric mean'] = Object.fromEntries(
    Object.keys(rows[0]).map((title) => [title, +geometricMean(title).toFixed(2)]),
  );
  const lines = Object.entries(table).map(([name, row]) => [
    name,
    ...Object.values(row).map((ratio) => ratio.toFixed(2)),
  ]);
  console.log(formatTable({ columns: ['Formula', ...Object.keys(rows[0])], rows: lines }));
}
