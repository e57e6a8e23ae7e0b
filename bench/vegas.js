// Races method 'vegas' against GSL's and Cuba's, and against 'sobol', and counts how often its intervals cover:
// `node bench/vegas.js [--write]`. It needs a C compiler, and Debian's libgsl-dev and r-cran-cubature.
// SEEDS sets the runs behind each error. With --write, the tables replace those in docs/adaptive-integration.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { integrate } from '../dist/index.js';
import { formatTable, replaceTable } from './markdown.js';
import { AWKWARD, cube, PEAKED, SMOOTH } from './vegas/integrands.js';

/** @typedef {import('./vegas/integrands.js').Case} Case @typedef {import('./markdown.js').Table} Table */
/** @typedef {{ value: number, n: number, seconds: number }} Outcome */

const N = 1e6;
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 12) }, (_, i) => i + 1);
const COVERAGE = { n: 50_000, runs: 200 };

/** @param {string} path @returns {string} */
const local = (path) => fileURLToPath(new URL(path, import.meta.url));

/** R's cubature package holds the whole of Cuba, which is called here from C. @returns {string} the program */
function buildPeers() {
  const cubature = execFileSync('Rscript', ['-e', 'cat(system.file(package = "cubature", mustWork = TRUE))']);
  const program = local('../build/vegas-peers');
  mkdirSync(local('../build'), { recursive: true });
  const libraries = [
    `${cubature}/libs/cubature.so`,
    `-Wl,-rpath,${cubature}/libs`,
    '-lgsl',
    '-lgslcblas',
    '-lm',
  ];
  execFileSync('cc', [
    '-O3',
    '-march=native',
    `-I${cubature}/include`,
    '-o',
    program,
    local('vegas/peers.c'),
    ...libraries,
  ]);
  return program;
}

/** @param {string} program @param {string} peer @param {Case} job @param {number} seed @returns {Outcome} */
function runPeer(program, peer, { shape, dimensions }, seed) {
  const env = { ...process.env, CUBACORES: '0' };
  const output = execFileSync(program, [peer, shape, dimensions, N, seed].map(String), { env });
  const [value, n, seconds] = String(output).split(' ').map(Number);
  return { value, n, seconds };
}

/** @param {string} method @param {Case} job @param {number} seed @returns {Outcome} */
function runOurs(method, { formula, dimensions }, seed) {
  const start = process.cpuUsage();
  const { value, n } = integrate(formula, cube(dimensions), { method, n: N, seed });
  const { user, system } = process.cpuUsage(start);
  return { value, n, seconds: (user + system) / 1e6 };
}

/** @param {Outcome[]} runs @param {Case} job @returns {number} the relative root mean square error */
const errorOf = (runs, { exact }) =>
  Math.hypot(...runs.map(({ value }) => value / exact - 1)) / Math.sqrt(runs.length);

/** @param {Outcome[]} runs @returns {string} the least nanoseconds an evaluation */
const timeOf = (runs) => Math.min(...runs.map(({ n, seconds }) => (1e9 * seconds) / n)).toFixed(0);

/** @param {number} error @returns {string} */
const brief = (error) => error.toExponential(1);

/** @returns {Table} */
function againstPeers() {
  const program = buildPeers();
  const gains = [];
  const rows = Object.entries(PEAKED).map(([name, job]) => {
    const rounds = SEEDS.map((seed) => [
      runOurs('vegas', job, seed),
      ...['gsl', 'cuba'].map((peer) => runPeer(program, peer, job, seed)),
    ]);
    const runs = [0, 1, 2].map((side) => rounds.map((round) => round[side]));
    const errors = runs.map((each) => errorOf(each, job));
    gains.push(Math.min(errors[1], errors[2]) / errors[0]);
    const fixed = errorOf([runPeer(program, 'cuba', job, 0)], job);
    return [name, ...errors.map(brief), gains.at(-1).toFixed(0), brief(fixed), runs.map(timeOf).join(', ')];
  });
  const mean = Math.exp(gains.reduce((sum, gain) => sum + Math.log(gain), 0) / gains.length);
  return {
    heading: 'Against GSL and Cuba',
    columns: ['Integrand', "`'vegas'`", 'GSL', 'Cuba', 'Gain', 'Cuba, Sobol', 'ns: ours, GSL, Cuba'],
    rows: [...rows, ['Geometric mean', '', '', '', mean.toFixed(0), '', '']],
  };
}

/** @returns {Table} */
function againstSobol() {
  const rows = Object.entries(SMOOTH).map(([name, job]) => {
    const rounds = SEEDS.map((seed) => ['vegas', 'sobol'].map((method) => runOurs(method, job, seed)));
    const runs = [0, 1].map((side) => rounds.map((round) => round[side]));
    return [name, ...runs.map((each) => brief(errorOf(each, job))), runs.map(timeOf).join(', ')];
  });
  return {
    heading: 'Against Sobol points',
    columns: ['Integrand', "`'vegas'`", "`'sobol'`", 'ns of each'],
    rows,
  };
}

/** @returns {Table} */
function coverage() {
  const rows = Object.entries({ ...PEAKED, ...AWKWARD }).map(([name, { formula, dimensions, exact }]) => {
    const results = Array.from({ length: COVERAGE.runs }, (_, seed) =>
      integrate(formula, cube(dimensions), { method: 'vegas', n: COVERAGE.n, seed }),
    );
    const covered = results.filter(({ interval: [low, high] }) => low <= exact && exact <= high);
    const warned = results.filter(({ warnings }) => warnings.length > 0);
    return [
      name,
      ...[covered, warned].map(({ length }) => `${((100 * length) / COVERAGE.runs).toFixed(1)}%`),
    ];
  });
  return { heading: 'Coverage', columns: ['Integrand', 'Covered', 'Warned'], rows };
}

const page = local('../docs/adaptive-integration.md');
for (const measure of [againstPeers, againstSobol, coverage]) {
  const table = measure();
  console.log(`${table.heading}\n\n${formatTable(table)}\n`);
  if (process.argv.includes('--write')) writeFileSync(page, replaceTable(readFileSync(page, 'utf8'), table));
}
