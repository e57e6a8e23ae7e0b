// Makes saved generators and a checkpoint in format 1 with release 0.1.0, as in test/data/saved-rng-1.json and
// checkpoint-1.json. Those files are never replaced, so this writes to a folder of your choice. How far the
// checkpoint's run has gone depends on timing.
// Usage: node test/oracles/saved-1.js path/to/variates-0.1.0/dist folder
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [dist, folder] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(resolve(dist, file)));
const [{ createRng }, { createPool }] = await Promise.all([load('index.js'), load('parallel.js')]);

const moved = ['pcg64', 'sfc64', 'philox', 'mt19937'].map((algorithm) =>
  createRng({ seed: 'π', algorithm }).stream(3).advance(1001),
);
const saved = [...moved, createRng(42)].map((rng) => rng.save());
writeFileSync(resolve(folder, 'saved-rng-1.json'), `${JSON.stringify(saved, null, 2)}\n`);

const pool = createPool({ threads: 1 });
let checkpoint;
const onProgress = (progress) => {
  checkpoint ??= progress.checkpoint;
};
const options = { n: 2 ** 21, method: 'sobol', trace: true, seed: 1, onProgress };
await pool.integrate(['x * y', 'x'], { x: [0, 1], y: [0, 1] }, options);
await pool.close();
writeFileSync(resolve(folder, 'checkpoint-1.json'), `${JSON.stringify(checkpoint)}\n`);
