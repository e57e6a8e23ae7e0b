// Writes test/data/checkpoints-1.json: unfinished runs of each method, saved by release 0.1.0, and its results.
// Usage: node test/oracles/checkpoints-1.js path/to/variates-0.1.0/dist
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { savedJobs } from '../support/saved-jobs.js';

const load = (file) => import(pathToFileURL(resolve(process.argv[2], file)));
const [variates, { createPool }] = await Promise.all([load('index.js'), load('parallel.js')]);
const pool = createPool({ threads: 1 });
const rows = [];
for (const [kind, args, options] of savedJobs(variates)) {
  let checkpoint;
  const onProgress = (progress) => {
    if (progress.done > 0 && progress.done < progress.total) checkpoint ??= progress.checkpoint;
  };
  const { value, standardError, n } = await pool[kind](...args, { ...options, onProgress });
  if (!checkpoint) throw new Error(`${kind} ended before its first checkpoint.`);
  rows.push({ checkpoint, result: { value, standardError, n } });
}
await pool.close();
writeFileSync(new URL('../data/checkpoints-1.json', import.meta.url), `${JSON.stringify(rows)}\n`);
