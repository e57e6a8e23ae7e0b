// `--write`: puts a run's rows into docs/benchmarks.md, and the headline figures into the README.
import { readFileSync, writeFileSync } from 'node:fs';
import { inBench, PEERS } from './contenders.js';
import { CASES, GROUPS } from './groups.js';
import { formatSection, readTable, replaceTable } from './markdown.js';
import { FOOTPRINT, OUR_TIME } from './report.js';

/** @typedef {import('./markdown.js').Table} Table */

const PAGE = inBench('../docs/benchmarks.md');
const README = inBench('../README.md');

/** The README's rows, by case. */
const HEADLINES = {
  uniform: 'Uniform',
  normal: 'Normal',
  huge: 'Normal, 10^7 in a new array',
  exponential: 'Exponential',
  gamma: 'Gamma',
  'poisson-large': 'Poisson(150)',
  rejection: 'Rejection',
  integral: 'An integral, a draw',
  asian: 'An Asian option, a path of 252 steps',
};
const PEER_TITLES = PEERS.map(({ title }) => title);

/**
 * A row is known by its first cell, and those not measured stay. A group's rows are those of its cases, in their order.
 * @param {Table} old @param {Table} fresh @returns {Table}
 */
function merge(old, fresh) {
  const columns = [...new Set([...old.columns, ...fresh.columns])].sort(
    (a, b) => PEER_TITLES.indexOf(a) - PEER_TITLES.indexOf(b),
  );
  const byTitle = new Map(
    [old, fresh].flatMap((source) =>
      source.rows.map((row) => [row[0], columns.map((column) => row[source.columns.indexOf(column)] ?? '')]),
    ),
  );
  const group = GROUPS.find(({ heading }) => heading === fresh.heading);
  const titles = group ? Object.values(group.cases).map(({ title }) => title) : [...byTitle.keys()];
  return { ...fresh, columns, rows: titles.map((title) => byTitle.get(title)).filter(Boolean) };
}

/** @param {string} page @param {Table} fresh @returns {string} */
function withTable(page, fresh) {
  const old = readTable(page, fresh.heading);
  if (!old) return page.replace(`## ${FOOTPRINT}\n`, (next) => `${formatSection(fresh)}\n${next}`);
  // Only a group and the footprint can be measured in part.
  const canBePartial = fresh.columns[0] === 'Case';
  return replaceTable(page, canBePartial ? merge(old, fresh) : fresh);
}

/** @param {string} page @returns {Table} */
function headlines(page) {
  const cell = (name, column) => {
    const table = readTable(page, GROUPS.find((group) => name in group.cases).heading);
    return table?.rows.find(([title]) => title === CASES[name].title)?.[table.columns.indexOf(column)] ?? '';
  };
  const short = (text) => text && Number(text).toFixed(text < 10 ? 1 : 0);
  const rows = Object.entries(HEADLINES).map(([name, title]) => [
    title,
    ...[OUR_TIME, 'NumPy', 'Numba'].map((column) => short(cell(name, column))),
  ]);
  // Over every case that a peer runs, the ones that it wins too.
  const means = ['NumPy', 'Numba'].map((peer) => {
    const logs = Object.keys(CASES)
      .map((name) => cell(name, peer))
      .filter(Boolean)
      .map(Math.log);
    const mean = Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
    return `${mean.toFixed(1)} in ${logs.length} cases`;
  });
  return {
    heading: 'Speed and accuracy',
    columns: ['Case', 'Nanoseconds', 'Against NumPy', 'Against Numba'],
    rows: [...rows, ['Geometric mean', '', ...means]],
  };
}

/** @param {Table[]} tables @returns {void} */
export function updateDocuments(tables) {
  const page = tables.reduce(withTable, readFileSync(PAGE, 'utf8'));
  const readme = replaceTable(readFileSync(README, 'utf8'), headlines(page));
  writeFileSync(PAGE, page);
  writeFileSync(README, readme);
}
