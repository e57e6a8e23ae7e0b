// `variates sample`.
import { histogram, summary } from '../diagnostics/index.js';
import { fromDensity } from '../index.js';
import { quantiles } from '../numerics/selection.js';
import type { Rng } from '../rng/rng.js';
import type { Sampler } from '../rng/sampler.js';
import { readDistribution } from './distribution-text.js';
import {
  announceSeed,
  type CommonFlags,
  grouped,
  openRng,
  refuseTerminal,
  table,
  write,
  writeJson,
} from './output.js';
import { badArgument, readCount, readInterval, readNumber, readParams, splitList } from './values.js';

export const FORMATS = ['lines', 'csv', 'raw', 'npy', 'summary'] as const;

export interface SampleFlags extends CommonFlags {
  readonly count: string;
  readonly format: (typeof FORMATS)[number];
  readonly summary?: boolean;
  readonly density?: string;
  readonly logDensity?: string;
  readonly support?: string;
  readonly center?: string[];
  readonly param?: string[];
}

/** A summary holds its values in memory. */
const MOST_SUMMARIZED = 1e8;
const WRITE_BYTES = 1 << 16;
const BINS = 20;
const BAR_WIDTH = 48;

function readSampler(text: string | undefined, flags: SampleFlags): Sampler {
  const params = readParams(flags.param);
  const [density, logDensity] = [flags.density?.trim(), flags.logDensity?.trim()];
  if ((text === undefined) === (density === undefined && logDensity === undefined)) {
    throw new TypeError('give either a distribution, such as "gamma(shape=2)", or --density.');
  }
  if (text !== undefined) {
    if (flags.support === undefined && !flags.center) return readDistribution('sample', text, params);
    throw new TypeError(
      '--support and --center go with --density. To cut a distribution, write "truncated(normal(), min=0)".',
    );
  }
  const support = flags.support === undefined ? undefined : readInterval('--support', flags.support, params);
  const center = flags.center?.flatMap(splitList).map((each) => readNumber('--center', each, params));
  return fromDensity({ density, logDensity, support, center, params } as Parameters<typeof fromDensity>[0]);
}

/** Version 1.0 of NumPy's format: a magic string, a length, and a description padded to 64 bytes. */
function npyHeader(n: number, width: number): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${width > 1 ? `${n}, ${width}` : `${n},`}), }`;
  const length = Math.ceil((description.length + 11) / 64) * 64 - 10;
  return Buffer.from(
    `\x93NUMPY\x01\x00${String.fromCharCode(length, 0)}${description.padEnd(length - 1)}\n`,
    'latin1',
  );
}

async function writeDoubles(blocks: Iterable<Float64Array>): Promise<void> {
  let pieces: Uint8Array[] = [];
  for (const block of blocks) {
    if (pieces.push(new Uint8Array(block.slice().buffer)) * block.byteLength < WRITE_BYTES) continue;
    await write(Buffer.concat(pieces));
    pieces = [];
  }
  await write(Buffer.concat(pieces));
}

async function writeRows(
  blocks: Iterable<Float64Array>,
  width: number,
  toText: (row: number[], isFirst: boolean) => string,
): Promise<void> {
  const row = new Array<number>(width).fill(0);
  let text = '';
  let isFirst = true;
  for (const block of blocks) {
    for (let i = 0; i < block.length; i += width, isFirst = false) {
      for (let j = 0; j < width; j++) row[j] = block[i + j];
      text += toText(row, isFirst);
    }
    if (text.length < WRITE_BYTES) continue;
    await write(text);
    text = '';
  }
  await write(text);
}

/** JSON has no Infinity, but every reader takes 1e999 for it. */
const jsonNumber = (x: number): string => (Number.isFinite(x) ? String(x) : `${Math.sign(x)}e999`);
const short = (x: number): string => String(Number(x.toPrecision(6)));

function describeColumn(values: Float64Array): {
  summary: ReturnType<typeof summary>;
  histogram: ReturnType<typeof histogram>;
} {
  const facts = summary(values);
  // A far tail would leave nearly everything in one bar.
  const [low, high] = values.length >= 1000 ? quantiles(values, [0.005, 0.995]) : [facts.min, facts.max];
  if (low === high) return { summary: facts, histogram: histogram(values) };
  const isCounts = high - low < 2 * BINS && values.every(Number.isInteger);
  const options = isCounts
    ? {
        breaks: Array.from(
          { length: Math.ceil(high) - Math.floor(low) + 2 },
          (_, i) => Math.floor(low) - 0.5 + i,
        ),
      }
    : { range: [low, high] as const, bins: Math.min(BINS, values.length) };
  return { summary: facts, histogram: histogram(values, options) };
}

function drawColumn({
  summary: facts,
  histogram: { mids, counts, below, above },
}: ReturnType<typeof describeColumn>): string {
  const tallest = Math.max(...counts);
  const bar = (count: number): string => '█'.repeat(Math.round((BAR_WIDTH * count) / tallest));
  const label = (mid: number): string =>
    Math.abs(mids[1] - mids[0]) > Math.abs(mid) / 100 ? String(Number(mid.toPrecision(3))) : short(mid);
  const bars = [
    ['bin centre', 'count', ''],
    ...(below > 0 ? [['lower', grouped(below), '']] : []),
    ...counts.map((count, i) => [
      Number.isInteger(mids[i]) ? String(mids[i]) : label(mids[i]),
      grouped(count),
      bar(count),
    ]),
    ...(above > 0 ? [['higher', grouped(above), '']] : []),
  ];
  return `${table(Object.entries(facts).map(([name, value]) => [name, name === 'n' ? grouped(value) : short(value)]))}\n${table(bars)}`;
}

function writeSummary(rng: Rng, sampler: Sampler, n: number, asJson: boolean): Promise<void> {
  const width = sampler.dimension;
  const values = rng.sample(sampler, n);
  const columns = Array.from({ length: width }, (_, j) =>
    describeColumn(width === 1 ? values : new Float64Array(n).map((_, i) => values[i * width + j])),
  );
  if (!asJson)
    return write(
      columns.map((column, j) => (width > 1 ? `x${j + 1}\n` : '') + drawColumn(column)).join('\n'),
    );
  const flat = columns.map((column) => ({ ...column.summary, histogram: column.histogram }));
  return writeJson({ ...(width > 1 ? { columns: flat } : flat[0]), seed: rng.seed });
}

export async function sampleCommand(text: string | undefined, flags: SampleFlags): Promise<void> {
  const sampler = readSampler(text, flags);
  const n = readCount('-n', flags.count);
  const format = flags.summary ? 'summary' : flags.format;
  const width = sampler.dimension;
  if (flags.json && format !== 'lines' && format !== 'summary')
    throw new TypeError(`give --json or --format ${format}, but not both.`);
  if (format === 'raw' || format === 'npy') refuseTerminal(`--format ${format}`);
  if (format === 'summary' && !(n >= 2 && n * width <= MOST_SUMMARIZED)) {
    throw badArgument(
      '-n',
      `from 2 to ${grouped(Math.floor(MOST_SUMMARIZED / width))} for a summary`,
      flags.count,
    );
  }
  const rng = openRng(flags);
  announceSeed(flags, rng);
  if (format === 'summary') return writeSummary(rng, sampler, n, flags.json ?? false);
  const blocks = rng.blocks(sampler, n);
  if (format === 'npy') await write(npyHeader(n, width));
  if (format === 'npy' || format === 'raw') return writeDoubles(blocks);
  if (flags.json) {
    await write(
      `{"seed":${JSON.stringify(typeof rng.seed === 'bigint' ? String(rng.seed) : rng.seed)},"values":[`,
    );
    await writeRows(
      blocks,
      width,
      (row, isFirst) => (isFirst ? '' : ',') + (width > 1 ? `[${row.map(jsonNumber)}]` : jsonNumber(row[0])),
    );
    return write(']}\n');
  }
  if (format === 'csv')
    await write(`${width > 1 ? Array.from({ length: width }, (_, j) => `x${j + 1}`) : 'x'}\n`);
  return writeRows(
    blocks,
    width,
    (row) => `${width > 1 ? row.join(format === 'csv' ? ',' : ' ') : row[0]}\n`,
  );
}
