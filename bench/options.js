// The benchmark's command line.
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { PEERS } from './contenders.js';
import { FOOTPRINTS } from './footprint.js';
import { GROUPS } from './groups.js';

/** @typedef {{ cases: string[], peers: string[], rounds: number, milliseconds: number, write: boolean, against?: string }} Options */

/** @type {Record<string, string[]>} */
const MEMBERS = {
  ...Object.fromEntries(GROUPS.map(({ name, cases }) => [name, Object.keys(cases)])),
  footprint: Object.keys(FOOTPRINTS),
};
const NAMES = [...Object.keys(MEMBERS), ...Object.values(MEMBERS).flat(), 'posteriors', 'formulas'];
const repeated = NAMES.find((name, place) => NAMES.indexOf(name) < place);
if (repeated) throw new Error(`Two cases or groups are named '${repeated}'.`);

const PEER_NAMES = PEERS.map(({ name }) => name);

const FLAGS = {
  peers: { type: 'string', default: PEER_NAMES.join(',') },
  rounds: { type: 'string', default: '5' },
  time: { type: 'string', default: '15' },
  against: { type: 'string' },
  write: { type: 'boolean', default: false },
  help: { type: 'boolean' },
};

const USAGE = `Usage: npm run bench -- [group or case ...] [--peers a,b] [--rounds n] [--time ms] [--against file] [--write]

  --peers    none, or any of ${PEER_NAMES.join(', ')} (default: all)
  --rounds   turns that each contender takes at a case (default: ${FLAGS.rounds.default})
  --time     milliseconds a turn (default: ${FLAGS.time.default})
  --against  another build's dist/index.js, for the group 'formulas'
  --write    also puts the rows measured into docs/benchmarks.md, and the headline figures into README.md

The groups and their cases (default: all):
${Object.entries(MEMBERS)
  .map(([group, names]) => `  ${group}: ${names.join(', ')}`)
  .join('\n')}
  posteriors (only when named)
  formulas`;

/** @param {string} kind @param {string[]} names @param {string[]} known @returns {string[]} */
function among(kind, names, known) {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new RangeError(`There is no ${kind} named '${unknown}'.`);
  return names;
}

/** @param {string} flag @param {string} text @returns {number} */
function count(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new RangeError(`${flag} must be a whole number from 1, not '${text}'.`);
  return Number(text);
}

/** Ends the process with the usage on `--help` or a mistake. @returns {Options} */
export function readOptions() {
  try {
    const { values, positionals } = parseArgs({ options: FLAGS, allowPositionals: true });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    if (values.write && values.peers !== FLAGS.peers.default) {
      throw new RangeError('--write replaces whole rows, so it cannot go with --peers.');
    }
    const { against } = values;
    if (against === undefined ? positionals.includes('formulas') : !existsSync(against)) {
      throw new RangeError("The group 'formulas' needs --against, with the dist/index.js of another build.");
    }
    const all = [...Object.keys(MEMBERS), ...(against ? ['formulas'] : [])];
    const names = positionals.length > 0 ? among('group or case', positionals, NAMES) : all;
    return {
      cases: [...new Set(names.flatMap((name) => MEMBERS[name] ?? name))],
      against,
      peers: values.peers === 'none' ? [] : among('peer', values.peers.split(','), PEER_NAMES),
      rounds: count('--rounds', values.rounds),
      milliseconds: count('--time', values.time),
      write: values.write,
    };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}
