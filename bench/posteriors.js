// The group `posteriors`: effective draws a second, against rstan. docs/benchmarks.md gives the method.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { inBench } from './contenders.js';
import { median } from './statistics.js';

/** @typedef {{ seconds: number, ess: number, divergences: number, elapsed?: number }} Run */
/** @typedef {import('./markdown.js').Table} Table */

const TITLES = {
  linear: 'Linear regression, 47 rows',
  logistic: 'Logistic regression, 248 rows',
  poisson: 'Poisson regression, 1,000 rows',
  autoregression: 'Autoregression, 98 years',
  randomEffects: 'Random effects, 50 groups',
  mixture: 'Mixture of two normals, 272 rows',
  schools: 'Eight schools',
};
/** Rows and groups. */
const SIZES = [
  [10_000, 0],
  [100_000, 0],
  [800, 100],
  [8000, 1000],
];
/** A case takes rounds, each with a new seed, until it has had this many or has taken this long. */
const [MOST_ROUNDS, ENOUGH_SECONDS] = [5, 2];
const COLD_STARTS = 7;

/** @param {string} name @param {number} seed @returns {Run} */
const ours = (name, seed) =>
  JSON.parse(
    execFileSync(process.execPath, [inBench('probes/posterior.js'), name, String(seed)], {
      encoding: 'utf8',
    }),
  );

/** @returns {{ fit: (name: string, seed: number) => Promise<Run>, stop: () => void } | undefined} */
function startStan() {
  const test =
    'stopifnot(all(nzchar(sapply(c("rstan", "posterior"), function(x) system.file(package = x)))))';
  if (spawnSync('Rscript', ['-e', test]).status !== 0) return undefined;
  const child = spawn('Rscript', ['bench/stan.R'], {
    cwd: inBench('..'),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async fit(name, seed) {
      child.stdin.write(`${name} ${seed}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next())
        if (line.value.startsWith('{')) return JSON.parse(line.value);
      throw new Error(`rstan ended without fitting ${name}.`);
    },
    stop: () => child.stdin.end(),
  };
}

/** @param {Run[]} runs @param {keyof Run} key @returns {number} */
const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);
/** @param {Run[]} runs @returns {number} */
const rate = (runs) => total(runs, 'ess') / total(runs, 'seconds');
/** @param {number} value @returns {string} */
const figure = (value) => (Number.isNaN(value) ? '' : Number(value.toPrecision(3)).toLocaleString('en'));

/** @param {boolean} needsStan @returns {Promise<Table>} */
async function raceTable(needsStan) {
  const stan = startStan();
  if (!stan && needsStan) throw new Error("--write needs R's packages rstan and posterior.");
  const rows = [];
  const logs = [];
  for (const name of Object.keys(JSON.parse(readFileSync(inBench('../test/data/posteriors.json'), 'utf8')))) {
    const [own, theirs] = [[], []];
    while (own.length < MOST_ROUNDS && total([...own, ...theirs], 'seconds') < ENOUGH_SECONDS) {
      own.push(ours(name, own.length + 1));
      if (stan) theirs.push(await stan.fit(name, own.length));
    }
    const ratio = rate(own) / rate(theirs);
    const divergences = [own, theirs].map((runs) => total(runs, 'divergences') / runs.length);
    logs.push(Math.log(ratio));
    rows.push([TITLES[name], ...[rate(own), rate(theirs), ratio, ...divergences].map(figure)]);
    console.error(rows.at(-1).join('; '));
  }
  stan?.stop();
  const mean = Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
  return {
    heading: 'Posteriors',
    columns: ['Model', 'ESS a second', 'rstan', 'Ratio', 'Divergences', "rstan's"],
    rows: [...rows, ['Geometric mean', '', '', figure(mean), '', '']],
  };
}

/** @returns {Table} */
function scaleTable() {
  const cold = Array.from({ length: COLD_STARTS }, (_, k) => ours('schools', k + 1));
  const rows = SIZES.map(([length, groups]) => {
    const { seconds, ess } = ours(`${length},${groups}`, 1);
    const title = `A line through ${figure(length)} rows${groups ? ` in ${figure(groups)} groups` : ''}`;
    return [title, figure(seconds), figure(ess)];
  });
  const first = ['elapsed', 'ess'].map((key) => figure(median(cold.map((run) => run[key]))));
  return {
    heading: 'Posteriors, small and large',
    columns: ['Model', 'Seconds', 'Least ESS'],
    rows: [[`Eight schools, import to summary, median of ${COLD_STARTS} by the clock`, ...first], ...rows],
  };
}

/** @param {{ write: boolean }} options @returns {Promise<Table[]>} */
export const posteriorTables = async ({ write }) => [await raceTable(write), scaleTable()];
