// Results go to standard output, and everything else to standard error.
import { once } from 'node:events';
import type { Algorithm } from '../rng/algorithms.js';
import { createRng, type Rng } from '../rng/rng.js';
import { badArgument, readSeed } from './values.js';

export interface CommonFlags {
  readonly seed?: string;
  readonly algorithm?: string;
  readonly json?: boolean;
}

const LIKE_A_NUMBER = /^\s*[-+−]?(?:\.?\d[\d_.,'^*/ ]*(?:e[-+]?\d+)?[Ln]?|0x[\da-f]+)\s*$/i;

/** Waits while the reader is behind, so that memory stays constant. */
export async function write(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** Text with no character that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '?');
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function writeJson(value: object): Promise<void> {
  const plain = (_: string, item: unknown): unknown =>
    typeof item === 'bigint' ? String(item) : item instanceof Float64Array ? Array.from(item) : item;
  return write(`${JSON.stringify(value, plain)}\n`);
}

export function refuseTerminal(what: string): void {
  if (process.stdout.isTTY) throw badArgument('the output', `a pipe or a file for ${what}`, 'a terminal');
}

export function openRng({ seed, algorithm }: CommonFlags): Rng {
  return createRng({
    seed: seed === undefined ? undefined : readSeed(seed),
    algorithm: algorithm as Algorithm,
  });
}

/** Prints a seed that the user did not give, so that the run can be repeated, or one that is not what it seems. */
export function announceSeed(flags: CommonFlags, { seed }: Rng): void {
  if (flags.seed === undefined) say(`seed ${seed}`);
  else if (typeof seed === 'string' && LIKE_A_NUMBER.test(seed))
    say(`note: the seed "${seed}" is taken as text. Only digits, as in --seed 1000, make a number.`);
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Rows of cells, with each column as wide as its widest. */
export function table(
  rows: readonly (readonly string[])[],
  isRightAligned: (column: number) => boolean = () => false,
): string {
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, row[j]?.length ?? 0), 0));
  const pad = (cell: string, j: number): string =>
    isRightAligned(j) ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  return rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
