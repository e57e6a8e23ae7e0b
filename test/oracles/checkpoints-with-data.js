// Writes test/data/checkpoints-with-data.json: unfinished runs of jobs that hold models or long arrays, and their results.
// It adds the rows that are missing. To make a row anew, which is right only until it is released, name it.
// Usage: node test/oracles/checkpoints-with-data.js path/to/dist [name ...]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { storedJobs } from '../support/model-jobs.js';

const [dist, ...renewed] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(resolve(dist, file)));
const [variates, { createPool }] = await Promise.all([load('index.js'), load('parallel.js')]);
const file = new URL('../data/checkpoints-with-data.json', import.meta.url);
const rows = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
const pool = createPool({ threads: 1 });
for (const [name, kind, args, options] of storedJobs(variates)) {
  if (name in rows && !renewed.includes(name)) continue;
  let checkpoint;
  const onProgress = (progress) => {
    if (progress.done > 0 && progress.done < progress.total) checkpoint ??= progress.checkpoint;
  };
  const result = await pool[kind](...args, { ...options, onProgress });
  if (!checkpoint) throw new Error(`${name} ended before its first checkpoint.`);
  const { value, standardError } = result.estimates?.[0] ?? result.outputs?.total.mean ?? result;
  rows[name] = { checkpoint, result: { value, standardError } };
}
await pool.close();
writeFileSync(file, `${JSON.stringify(rows)}\n`);
