// The program of every JavaScript contender (see ../worker.js). Its first argument is the contender's name.
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Bench } from 'tinybench';
import { GROUP_NAMES } from '../group-names.js';
import { momentsOf } from '../statistics.js';

/** @typedef {() => Float64Array | import('../statistics.js').Moments} Work one timed call */
/** @typedef {(size: number) => Work} Setup */
/** @typedef {Record<string, Record<string, Setup>>} Table by case, then by variant */

/** @param {Work} work @param {string} view @param {number} time in ms @returns {import('../worker.js').Timing} */
function measure(work, view, time) {
  let output;
  const bench = new Bench({ time, iterations: 1, warmup: false, throws: true });
  const call = () => {
    output = work();
  };
  const [{ result }] = bench.add('work', call, { async: false }).runSync();
  const tame = { values: Number, steps: (x, i) => x - (output[i - 1] ?? 0), atan: Math.atan }[view];
  const moments = ArrayBuffer.isView(output) ? momentsOf(output, tame) : output;
  return { nanoseconds: result.latency.p50 * 1e6, ...moments };
}

const [contender, flag] = process.argv.slice(2);

/** @param {string[]} groups @returns {Promise<Table>} the contender's cases in this folder and in those groups' */
async function load(groups) {
  const files = ['.', ...groups.map((group) => `../groups/${group}`)]
    .map((folder) => new URL(`${folder}/${contender}.js`, import.meta.url))
    .filter((file) => existsSync(file));
  const modules = await Promise.all(files.map((file) => import(file)));
  return Object.assign({}, ...modules.map(({ cases }) => cases));
}

if (flag === '--list') {
  const variants = Object.entries(await load(GROUP_NAMES)).map(([name, setups]) => [
    name,
    Object.keys(setups),
  ]);
  console.log(JSON.stringify(Object.fromEntries(variants)));
} else {
  let work;
  for await (const line of createInterface({ input: process.stdin })) {
    const [group, name, variant, size, view, milliseconds] = line.split('\t');
    work ??= (await load([group]))[name][variant](Number(size));
    console.log(JSON.stringify(measure(work, view, Number(milliseconds))));
  }
}
