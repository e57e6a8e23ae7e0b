// `npm run bench`: Markdown on standard output, progress on standard error. See `npm run bench -- --help`.
// A crash or a wrong answer of ours fails the run.
import { Missing, OURS, PEERS } from './contenders.js';
import { updateDocuments } from './documents.js';
import { FOOTPRINTS } from './footprint.js';
import { CASES, GROUPS } from './groups.js';
import { formatSection } from './markdown.js';
import { readOptions } from './options.js';
import { posteriorTables } from './posteriors.js';
import { race } from './race.js';
import { footprintTable, formulaTable, groupTable, roundsTable, setupTable } from './report.js';
import { listVariants, startWorker } from './worker.js';

const options = readOptions();
const timed = options.cases.some((name) => name in CASES);
const peers = PEERS.filter(({ name }) => timed && options.peers.includes(name));

const entrants = [];
const versions = [];
for (const contender of [OURS, ...peers]) {
  try {
    versions.push([contender.title, contender.prepare()]);
    entrants.push({ ...contender, variants: listVariants(contender.command) });
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    versions.push([contender.title, `**skipped**: ${error.message}`]);
  }
}

// A row written without an absent peer would say that it lacks the algorithm.
if (options.write && entrants.length <= peers.length) {
  const skipped = versions.filter(([title]) => !entrants.some((entrant) => entrant.title === title));
  console.error(`--write needs every peer.\n${skipped.map((row) => row.join(' was ')).join('\n')}`);
  process.exit(2);
}

for (const entrant of entrants) if (!entrant.isJavaScript) entrant.worker = startWorker(entrant.command);
const races = new Map();
const footprints = [];
const others = [];
for (const name of options.cases) {
  console.error(`Measuring ${name}...`);
  if (name in CASES) races.set(name, await race(name, entrants, options));
  else if (name in FOOTPRINTS) footprints.push(await FOOTPRINTS[name]());
  else if (name === 'posteriors') others.push(...(await posteriorTables(options)));
  else others.push(formulaTable(options));
}
for (const { worker } of entrants) worker?.stop();

const tables = [
  ...(timed ? [setupTable(versions, options)] : []),
  ...GROUPS.map((group) => groupTable(group, races, entrants.slice(1))),
  footprintTable(footprints.flat()),
  ...others,
].filter(({ rows }) => rows.length > 0);
for (const table of tables) console.log(formatSection(table));
if (timed) console.log(formatSection(roundsTable(races, entrants)));
for (const { text, isFatal } of [...races.values()].flatMap(({ failures }) => failures)) {
  console.log(`- ${isFatal ? '**Failed**' : 'Left out for a wrong answer'}: ${text}`);
  if (isFatal) process.exitCode = 1;
}
if (options.write && !process.exitCode) updateDocuments(tables);
