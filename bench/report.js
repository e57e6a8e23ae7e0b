// Results as tables.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { inBench, OURS } from './contenders.js';
import { CASES } from './groups.js';
import { parseTable } from './markdown.js';

/** @typedef {import('./contenders.js').Contender} Contender */
/** @typedef {import('./race.js').Race} Race */
/** @typedef {import('./markdown.js').Table} Table */

export const OUR_TIME = 'variates, ns';
export const FOOTPRINT = 'Start-up, size, memory, scale and other engines';

/** @param {string} heading @param {string[]} columns @param {string[][]} rows @returns {Table} */
const table = (heading, columns, rows) => ({ heading, columns, rows });

/** @param {number} value @returns {string} */
const figure = (value) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

/** @param {import('./race.js').Result} result @returns {number} */
const bestRound = ({ rounds }) => Math.min(...rounds);

/**
 * Our time, and each peer's as a multiple of it.
 * @param {import('./groups.js').Group} group @param {Map<string, Race>} races @param {Contender[]} peers
 * @returns {Table}
 */
export function groupTable({ heading, cases }, races, peers) {
  const own = [...races].filter(([name, { best }]) => name in cases && best.has(OURS.name));
  const present = peers.filter(({ name }) => own.some(([, { best }]) => best.has(name)));
  const rows = own.map(([name, { best }]) => {
    const ours = bestRound(best.get(OURS.name));
    const cells = present.map((peer) =>
      best.has(peer.name) ? figure(bestRound(best.get(peer.name)) / ours) : '',
    );
    return [cases[name].title, figure(ours), ...cells];
  });
  return table(heading, ['Case', OUR_TIME, ...present.map(({ title }) => title)], rows);
}

/** @param {Map<string, Race>} races @param {Contender[]} contenders @returns {Table} */
export function roundsTable(races, contenders) {
  const rows = [...races].flatMap(([name, { best }]) =>
    contenders
      .filter((contender) => best.has(contender.name))
      .map((contender) => {
        const { variant, rounds } = best.get(contender.name);
        const range = [Math.min(...rounds), Math.max(...rounds)].map(figure);
        return [CASES[name].title, `${contender.title} (${variant})`, ...range];
      }),
  );
  return table('Variants and rounds', ['Case', 'Fastest variant', 'Best round, ns', 'Worst round, ns'], rows);
}

/** @param {import('./footprint.js').Footprint[]} footprints @returns {Table} */
export function footprintTable(footprints) {
  const rows = footprints.map(({ title, measured }) => [title, measured]);
  return table(FOOTPRINT, ['Case', 'Measured'], rows);
}

/** Runs formulas.js. @param {{ against: string, rounds: number }} options @returns {Table} */
export function formulaTable({ against, rounds }) {
  const env = { ...process.env, ROUNDS: String(rounds) };
  const text = execFileSync(process.execPath, [inBench('formulas.js'), against], { env, encoding: 'utf8' });
  return { heading: 'Formulas against another build', ...parseTable(text) };
}

/**
 * @param {string[][]} versions each contender's title and version, or why it was skipped
 * @param {{ rounds: number, milliseconds: number }} length @returns {Table}
 */
export function setupTable(versions, { rounds, milliseconds }) {
  const rows = [
    ['Processor', `${cpus()[0]?.model}, ${availableParallelism()} cores, one thread used`],
    ['Node', `${process.versions.node} on ${process.platform} ${process.arch}`],
    ['Timing', `the best of ${rounds} alternating rounds of ${milliseconds} ms`],
  ];
  return table('Setup', ['Item', 'Detail'], [...rows, ...versions]);
}
