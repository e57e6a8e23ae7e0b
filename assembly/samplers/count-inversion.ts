// Inversion for counts: a value is the first, in a fixed order, at which the running sum of probabilities reaches
// u. The order is 0, 1, 2, ... for a small mean, and otherwise outward from the mean, above before below (Kemp, 1986).
// A table holds the very sums of that search, so no value depends on whether there is one.
import { bytesOf } from '../block';
import { toUniform } from '../generators/uniforms';
import { add, div, first, mul, second, splat } from '../lanes';
import { hasKey, KEY_BYTES, mean, ratioAbove, ratioBelow, startingMass, writeKey } from './count-law';
import { MISSES, noteMisses } from './misses';
import { sideUniform, startSideStream } from './side-stream';

/** Below this mean the search starts at 0, whose probability is the cheapest. It affects the values. */
export const SMALL_MEAN = 16;

const TABLES = 8;
const ROWS = 512;
export const GUIDE_BITS = 12;
export const CELLS = 1 << GUIDE_BITS;
/** Building a table costs about as much as this many searches. */
const WORTH_A_TABLE = 64;

// Offsets in a table. The sums end with Infinity, whose value is NOT_FOUND. The guide has a cell for each
// pattern of a word's top bits: the value, if all such words share it, or else ~(the first row to try).
const SUMS = 0;
const VALUES = SUMS + 8 * ROWS;
const GUIDE = VALUES + 2 * ROWS;
const TABLE_BYTES = GUIDE + 2 * CELLS;
const NOT_FOUND = -1;

const KEYS = memory.data(TABLES * KEY_BYTES, 16);
const STORE = memory.data(TABLES * TABLE_BYTES, 16);
let oldest = 0;

/** The latest law, how many values in a row it has given, and its table or 0. */
const LATEST = memory.data(KEY_BYTES, 16);
let demand = 0;
let latestTable: usize = 0;

/** @inline */
function record(table: usize, row: i32, sum: f64, value: f64): void {
  store<f64>(table + 8 * row, sum, SUMS);
  store<i16>(table + 2 * row, value as i32, VALUES);
}

/** @inline */
function pairOf(x: f64, y: f64): v128 {
  return f64x2.replace_lane(splat(x), 1, y);
}

/**
 * The value for u, or NOT_FOUND. Given a table, it records its steps and returns their number. It takes two
 * values at a time, which share a division and a branch.
 * @inline */
function walk(u: f64, table: usize, records: bool): f64 {
  const isOutward = mean >= SMALL_MEAN;
  const start = isOutward ? floor(mean) : 0;
  let sum = startingMass(start);
  let rows = 0;
  if (records) record(table, rows++, sum, start);
  else if (u <= sum) return start;
  const ones = splat(1);
  const stride = isOutward ? f64x2(1, -1) : splat(2);
  // Each lane holds the lower of the two values whose ratio it needs.
  let lower = pairOf(start, isOutward ? start - 1 : 1);
  let masses = splat(sum);
  let before: f64;
  do {
    const upper = add(lower, ones);
    const above = ratioAbove(lower);
    const below = ratioBelow(upper);
    if (isOutward) {
      masses = mul(masses, div(i64x2.shuffle(above, below, 0, 3), i64x2.shuffle(below, above, 0, 3)));
    } else {
      const ratios = div(above, below);
      masses = mul(splat(second(masses)), mul(ratios, i64x2.shuffle(ones, ratios, 0, 2)));
    }
    before = sum;
    const between = sum + first(masses);
    sum = between + second(masses);
    if (records || u <= sum) {
      const later = second(isOutward ? lower : upper);
      if (!records) return u <= between ? first(upper) : later;
      record(table, rows++, between, first(upper));
      record(table, rows++, sum, later);
    }
    // The downward lane rests at -1, where its probability is 0.
    lower = f64x2.pmax(add(lower, stride), f64x2.neg(ones));
  } while (sum > before && rows < ROWS - 2);
  return records ? rows : NOT_FOUND;
}

/** Rounding leaves the total about 1e-15 from 1. A u that passes it is drawn again. */
export function invert(word: u64): f64 {
  startSideStream(word);
  let u = toUniform(word);
  // By Markov's inequality f(0) is at least 1 - mean. The margin covers rounding.
  if (u < 0.999999 - mean) return 0;
  while (true) {
    const value = walk(u, 0, false);
    if (value >= 0) return value;
    u = sideUniform();
  }
}

function build(table: usize): void {
  const rows = walk(0, table, true) as i32;
  record(table, rows, Infinity, NOT_FOUND);
  for (let row = 0, cell = 0; cell < CELLS; row++) {
    const edge = min(load<f64>(table + 8 * row, SUMS), 1) * CELLS;
    const value = row < rows ? load<i16>(table + 2 * row, VALUES) : ~row;
    for (; cell < (edge as i32); cell++) store<i16>(table + 2 * cell, value, GUIDE);
    if (cell < edge) store<i16>(table + 2 * cell++, ~row, GUIDE);
  }
}

/** The place of the law's table, which is built over the oldest if there is none. */
function placeOfTable(): i32 {
  for (let i = 0; i < TABLES; i++) if (hasKey(KEYS + i * KEY_BYTES)) return i;
  oldest = (oldest + 1) % TABLES;
  writeKey(KEYS + oldest * KEY_BYTES);
  build(STORE + oldest * TABLE_BYTES);
  return oldest;
}

/** The law's table, if `count` more values make one pay; otherwise 0. @inline */
export function findTable(count: i32): usize {
  if (!hasKey(LATEST)) {
    writeKey(LATEST);
    demand = 0;
  }
  if (demand < WORTH_A_TABLE) {
    demand += count;
    latestTable = demand < WORTH_A_TABLE ? 0 : STORE + placeOfTable() * TABLE_BYTES;
  }
  return latestTable;
}

export function lookUp(table: usize, word: u64): f64 {
  const entry: i32 = load<i16>(table + 2 * ((word >> (64 - GUIDE_BITS)) as usize), GUIDE);
  if (entry >= 0) return entry;
  const u = toUniform(word);
  let row = ~entry;
  while (u > load<f64>(table + 8 * row, SUMS)) row++;
  const value = load<i16>(table + 2 * row, VALUES);
  return value === NOT_FOUND ? invert(word) : value;
}

/** Where a guide's cell for the word at `at` is. @inline */
function cellOf(guide: usize, at: usize): usize {
  return guide + 2 * ((load<u16>(at, 6) as usize) >> (16 - GUIDE_BITS));
}

/** A guide's entries for the four words at `at`. @inline */
export function entriesOf(guide: usize, at: usize): v128 {
  let cells = v128.load32_zero(cellOf(guide, at));
  cells = v128.load16_lane(cellOf(guide, at + 8), cells, 1);
  cells = v128.load16_lane(cellOf(guide, at + 16), cells, 2);
  cells = v128.load16_lane(cellOf(guide, at + 24), cells, 3);
  return i32x4.extend_low_i16x8_s(cells);
}

export function lookUpBlock(table: usize, out: usize, words: usize, count: i32): void {
  let misses = MISSES;
  let i: usize = 0;
  do {
    const entries = entriesOf(table + GUIDE, words + i);
    v128.store(out + i, f64x2.convert_low_i32x4_s(entries));
    v128.store(out + i, f64x2.convert_low_i32x4_s(i64x2.shuffle(entries, entries, 1, 1)), 16);
    misses = noteMisses(misses, i, i32x4.bitmask(entries));
    i += 32;
  } while (i < bytesOf(count));
  for (let miss = MISSES; miss < misses; miss += 4) {
    const at = load<usize>(miss);
    store<f64>(out + at, lookUp(table, load<u64>(words + at)));
  }
}
