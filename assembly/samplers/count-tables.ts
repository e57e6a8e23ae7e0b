// The values of count-noise.ts where a whole block has one law. A law that keeps being asked for gets a table of its cdf.
import { BLOCK_BYTES, Block, bytesOf } from '../block';
import { toUniform } from '../generators/uniforms';
import { add, splat } from '../lanes';
import { exp } from '../math';
import { CELLS, entriesOf, GUIDE_BITS } from './count-inversion';
import { BINOMIAL, greatest, HYPERGEOMETRIC, logMass, mean, POISSON } from './count-law';
import { binomialsFromWords, hypergeometricsFromWords, poissonsFromWords } from './count-noise';
import { countAt, isFlipped, origin, SUM_MARGIN, stepUp, useCount, variance } from './count-quantile';
import { dropSpareLanes, MISSES, noteMisses } from './misses';

const SLOTS = 16;
const ROWS = 512;
/** ROWS hold all but 1e-14 of a law with a smaller variance. */
const WIDEST: f64 = 900;
/** Building a table costs about as much as it saves on this many values. */
const WORTH_A_TABLE = 2048;

// Offsets in a slot, which starts with the parameters a, b and c.
const FAMILY = 24;
/** How many values the law has given without a table, or one of the next two. */
const DEMAND = 28;
const HAS_TABLE = -1;
const TOO_WIDE = -2;
/** The value of row 0. */
const FIRST = 32;
const TABLE = 40;
const SLOT_BYTES = 48;

// Offsets in a table. The cdf ends with Infinity. The guide has a cell for each pattern of a word's top bits: the row,
// if all such words are sure to have it, or else ~(the first row to try).
const CDF = 0;
const GUIDE = CDF + 8 * (ROWS + 2);
const TABLE_BYTES = GUIDE + 2 * CELLS;

const LAWS = memory.data(SLOTS * SLOT_BYTES, 16);
const TABLES = memory.data(SLOTS * TABLE_BYTES, 16);
const MASSES = memory.data(8 * ROWS, 16);
const ARGUMENTS = memory.data(3 * BLOCK_BYTES, 16);
let oldest = 0;

/** The law's slot. A new law takes the oldest. @inline */
function slotOf(family: i32, a: f64, b: f64, c: f64): usize {
  for (let at = LAWS; at < LAWS + SLOTS * SLOT_BYTES; at += SLOT_BYTES)
    if (
      load<f64>(at) === a &&
      load<f64>(at, 8) === b &&
      load<f64>(at, 16) === c &&
      load<i32>(at, FAMILY) === family
    )
      return at;
  oldest = (oldest + 1) % SLOTS;
  const slot = LAWS + oldest * SLOT_BYTES;
  store<f64>(slot, a);
  store<f64>(slot, b, 8);
  store<f64>(slot, c, 16);
  store<i32>(slot, family, FAMILY);
  store<i32>(slot, 0, DEMAND);
  store<usize>(slot, TABLES + oldest * TABLE_BYTES, TABLE);
  return slot;
}

/** Writes the cdf of the law in use, in the order of its values, and returns the first of them. */
function writeCdf(table: usize): f64 {
  const start = max(floor(mean - 8 * sqrt(variance)), 0);
  const rows = min(greatest - start + 1, min(ceil(mean + 8 * sqrt(variance) + 16 - start), ROWS)) as i32;
  let mass = mean > 0 ? exp(logMass(start)) : 1;
  for (let row = 0; row < rows; row++) {
    store<f64>(8 * (isFlipped ? rows - 1 - row : row), mass, MASSES);
    mass *= stepUp(start + row);
  }
  let sum: f64 = 0;
  for (let row = 0; row < rows; row++) {
    sum += load<f64>(8 * row, MASSES);
    store<f64>(table + 8 * row, sum, CDF);
  }
  store<f64>(table + 8 * rows, Infinity, CDF);
  return abs(origin - (isFlipped ? start + (rows - 1) : start));
}

function writeGuide(table: usize): void {
  // The first cell is never sure, as the table leaves out the far tails.
  store<i16>(table, ~0, GUIDE);
  for (let row = 0, cell = 1; cell < CELLS; row++) {
    const sum = min(load<f64>(table + 8 * row, CDF), 1);
    for (const end = ((sum - SUM_MARGIN) * CELLS) as i32; cell < end; cell++)
      store<i16>(table + 2 * cell, row, GUIDE);
    for (; cell < CELLS && cell <= (sum + SUM_MARGIN) * CELLS; cell++)
      store<i16>(table + 2 * cell, ~row, GUIDE);
  }
}

/** Puts a slot's law in use. */
function useSlot(slot: usize): void {
  useCount(load<i32>(slot, FAMILY), load<f64>(slot), load<f64>(slot, 8), load<f64>(slot, 16));
}

/** Whether the law has a table, which is built if `count` more values make it pay. @inline */
function hasTable(slot: usize, count: i32): bool {
  const demand = load<i32>(slot, DEMAND);
  if (demand < 0) return demand === HAS_TABLE;
  store<i32>(slot, demand + count, DEMAND);
  if (demand < WORTH_A_TABLE) return false;
  useSlot(slot);
  const fits = variance < WIDEST;
  store<i32>(slot, fits ? HAS_TABLE : TOO_WIDE, DEMAND);
  if (fits) {
    store<f64>(slot, writeCdf(load<usize>(slot, TABLE)), FIRST);
    writeGuide(load<usize>(slot, TABLE));
  }
  return fits;
}

/** The value of a word whose cell is not sure. @inline */
function searchTable(slot: usize, table: usize, word: u64): f64 {
  const u = toUniform(word);
  let row = ~(load<i16>(table + 2 * ((word >> (64 - GUIDE_BITS)) as usize), GUIDE) as i32);
  while (u > load<f64>(table + 8 * row, CDF) + SUM_MARGIN) row++;
  if (u > SUM_MARGIN && u < load<f64>(table + 8 * row, CDF) - SUM_MARGIN) return load<f64>(slot, FIRST) + row;
  useSlot(slot);
  return countAt(u);
}

function readTable(slot: usize, out: usize, words: usize, count: i32): void {
  const table = load<usize>(slot, TABLE);
  const firsts = splat(load<f64>(slot, FIRST));
  let misses = MISSES;
  let i: usize = 0;
  do {
    const rows = entriesOf(table + GUIDE, words + i);
    v128.store(out + i, add(f64x2.convert_low_i32x4_s(rows), firsts));
    v128.store(out + i, add(f64x2.convert_low_i32x4_s(i64x2.shuffle(rows, rows, 1, 1)), firsts), 16);
    misses = noteMisses(misses, i, i32x4.bitmask(rows));
    i += 32;
  } while (i < bytesOf(count));
  misses = dropSpareLanes(misses, count);
  for (let miss = MISSES; miss < misses; miss += 4) {
    const at = load<usize>(miss);
    store<f64>(out + at, searchTable(slot, table, load<u64>(words + at)));
  }
}

/** Block j of the arguments, filled with one value. */
function repeated(j: i32, value: f64, count: i32): usize {
  const block = ARGUMENTS + j * BLOCK_BYTES;
  for (let i: usize = 0; i < bytesOf(count); i += 32) {
    v128.store(block + i, splat(value));
    v128.store(block + i, splat(value), 16);
  }
  return block;
}

export function poissonsAlike(out: Block, words: Block, count: i32, lambda: f64): void {
  const slot = slotOf(POISSON, lambda, 0, 0);
  if (hasTable(slot, count)) readTable(slot, out, words, count);
  else poissonsFromWords(out, words, count, repeated(0, lambda, count));
}

export function binomialsAlike(out: Block, words: Block, count: i32, size: f64, prob: f64): void {
  const slot = slotOf(BINOMIAL, size, prob, 0);
  if (hasTable(slot, count)) readTable(slot, out, words, count);
  else binomialsFromWords(out, words, count, repeated(0, size, count), repeated(1, prob, count));
}

export function hypergeometricsAlike(
  out: Block,
  words: Block,
  count: i32,
  successes: f64,
  failures: f64,
  draws: f64,
): void {
  const slot = slotOf(HYPERGEOMETRIC, successes, failures, draws);
  if (hasTable(slot, count)) readTable(slot, out, words, count);
  else
    hypergeometricsFromWords(
      out,
      words,
      count,
      repeated(0, successes, count),
      repeated(1, failures, count),
      repeated(2, draws, count),
    );
}
