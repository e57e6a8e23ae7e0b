// Resamples, side by side. Each is first a list of 32-bit row numbers, and then a lane of some cells: rows of `stride`
// values. Counts may exceed BLOCK.
import { BLOCK, Block, bytesOf, Stream } from './block';
import { takeWords } from './generators/stream';
import { integerFromWord } from './samplers/finite';
import { WORDS } from './samplers/scratch';

/**
 * The values of fillIntegers from `low` to `rows - 1`, as 32-bit numbers. Each follows from its word's high half,
 * unless the low half could carry or be rejected. @inline
 */
function fillRows(stream: Stream, out: usize, count: i32, low: i32, rows: i32, rise: i32): void {
  takeWords(stream, WORDS, count);
  let lows = i32x4.add(i32x4.splat(low), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(rise)));
  for (let i = 0; i < count; i += 4) {
    const halves = i32x4.shuffle(v128.load(bytesOf(i), WORDS), v128.load(bytesOf(i), WORDS + 16), 1, 3, 5, 7);
    const ranges = i32x4.sub(i32x4.splat(rows), lows);
    const a = i64x2.extmul_low_i32x4_u(halves, ranges);
    const b = i64x2.extmul_high_i32x4_u(halves, ranges);
    v128.store(out + 4 * i, i32x4.add(i32x4.shuffle(a, b, 1, 3, 5, 7), lows));
    if (v128.any_true(i32x4.le_u(i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), ranges), ranges)))
      settleRows(out, i, min(i + 4, count), low, rows, rise);
    if (rise) lows = i32x4.add(lows, i32x4.splat(4));
  }
}

function settleRows(out: usize, from: i32, to: i32, low: i32, rows: i32, rise: i32): void {
  for (let i = from; i < to; i++)
    store<i32>(out + 4 * i, integerFromWord(load<u64>(bytesOf(i), WORDS), low + i * rise, rows - 1) as i32);
}

const PARTNERS = memory.data(4 * BLOCK, 16);

/** The rows that rng.choice takes with replacement. */
export function drawRows(stream: Stream, list: Block, count: i32, rows: i32): void {
  for (let done = 0; done < count; done += BLOCK)
    fillRows(stream, list + 4 * done, min(BLOCK, count - done), 0, rows, 0);
}

/** Shuffles a deck as rng.shuffle does, once for each lane, and lists it each time. */
export function dealRows(stream: Stream, lists: Block, lanes: i32, deck: Block, rows: i32): void {
  for (let lane = 0; lane < lanes; lane++) {
    for (let done = 0; done < rows; done += BLOCK) {
      const size = min(BLOCK, rows - done);
      fillRows(stream, PARTNERS, size, done, rows, 1);
      let top = deck + 4 * done;
      for (let i = 0; i < size; i++, top += 4) {
        const partner = deck + 4 * load<i32>(4 * i, PARTNERS);
        const card = load<i32>(partner);
        store<i32>(partner, load<i32>(top));
        store<i32>(top, card);
      }
    }
    memory.copy(lists + 4 * lane * rows, deck, 4 * rows);
  }
}

/** For each lane, lists the rows whose 32-bit label is not `group + lane`. */
export function listRowsOutside(lists: Block, lanes: i32, labels: Block, rows: i32, group: i32): void {
  for (let label = group; label < group + lanes; label++) {
    let numbers = i32x4(0, 1, 2, 3);
    for (let first = 0; first < rows; first += 4, numbers = i32x4.add(numbers, i32x4.splat(4))) {
      if (first + 4 <= rows && i32x4.all_true(i32x4.ne(v128.load(labels + 4 * first), i32x4.splat(label)))) {
        v128.store(lists, numbers);
        lists += 16;
        continue;
      }
      for (let row = first; row < min(first + 4, rows); row++) {
        store<i32>(lists, row);
        lists += usize(load<i32>(labels + 4 * row) !== label) << 2;
      }
    }
  }
}

/** @inline */
function gatherPair(out: usize, values: usize, list: usize, span: usize): void {
  const first = v128.load64_zero(values + bytesOf(load<i32>(list)));
  v128.store(out, v128.load64_lane(values + bytesOf(load<i32>(list + span)), first, 1));
}

/** cells[i][lane] = values[lists[lane][start + i]], for i below `length`. Each list has `listed` rows. */
export function gatherRows(
  cells: Block,
  stride: i32,
  lanes: i32,
  values: Block,
  lists: Block,
  listed: i32,
  start: i32,
  length: i32,
): void {
  const span: usize = 4 * listed;
  const step = bytesOf(stride);
  for (let lane = 0; lane < lanes; lane += lanes - lane < 8 ? 1 : 8) {
    let out = cells + bytesOf(lane);
    let list = lists + 4 * (lane * listed + start);
    const end = list + 4 * length;
    if (lanes - lane < 8)
      for (; list < end; list += 4, out += step)
        store<u64>(out, load<u64>(values + bytesOf(load<i32>(list))));
    for (; list < end; list += 4, out += step) {
      gatherPair(out, values, list, span);
      gatherPair(out + 16, values, list + 2 * span, span);
      gatherPair(out + 32, values, list + 4 * span, span);
      gatherPair(out + 48, values, list + 6 * span, span);
    }
  }
}

/** @inline */
function splitPairs(first: usize, second: usize, pairs: usize, list: usize, span: usize): void {
  const a = v128.load(pairs + (load<u32>(list) << 4));
  const b = v128.load(pairs + (load<u32>(list + span) << 4));
  v128.store(first, f64x2.shuffle(a, b, 0, 2));
  v128.store(second, f64x2.shuffle(a, b, 1, 3));
}

/** gatherRows for two columns, whose values alternate in `pairs`. The lanes are a multiple of 8. */
export function gatherRowsOfTwo(
  first: Block,
  second: Block,
  stride: i32,
  lanes: i32,
  pairs: Block,
  lists: Block,
  listed: i32,
  length: i32,
): void {
  const span: usize = 4 * listed;
  for (let lane = 0; lane < lanes; lane += 8) {
    let at = bytesOf(lane);
    let list = lists + 4 * lane * listed;
    for (const end = list + 4 * length; list < end; list += 4, at += bytesOf(stride)) {
      splitPairs(first + at, second + at, pairs, list, span);
      splitPairs(first + at + 16, second + at + 16, pairs, list + 2 * span, span);
      splitPairs(first + at + 32, second + at + 32, pairs, list + 4 * span, span);
      splitPairs(first + at + 48, second + at + 48, pairs, list + 6 * span, span);
    }
  }
}

/** @inline */
function combine(op: i32, a: v128, b: v128): v128 {
  if (op === 0) return f64x2.add(a, b);
  if (op === 1) return f64x2.mul(a, b);
  return op === 2 ? f64x2.min(a, b) : f64x2.max(a, b);
}

/** @inline */
function foldEight(op: i32, totals: usize, row: usize, end: usize, step: usize): void {
  let a = v128.load(totals);
  let b = v128.load(totals, 16);
  let c = v128.load(totals, 32);
  let d = v128.load(totals, 48);
  for (; row < end; row += step) {
    a = combine(op, a, v128.load(row));
    b = combine(op, b, v128.load(row, 16));
    c = combine(op, c, v128.load(row, 32));
    d = combine(op, d, v128.load(row, 48));
  }
  v128.store(totals, a);
  v128.store(totals, b, 16);
  v128.store(totals, c, 32);
  v128.store(totals, d, 48);
}

/** Takes `length` rows, in order, into each lane's sum, product, least or greatest: `op` is 0, 1, 2 or 3. */
export function foldRows(totals: Block, cells: Block, length: i32, stride: i32, op: i32): void {
  const step = bytesOf(stride);
  const end = cells + bytesOf(length * stride);
  for (let i: usize = 0; i < step; i += 64) {
    if (op === 0) foldEight(0, totals + i, cells + i, end, step);
    else foldEight(op, totals + i, cells + i, end, step);
  }
}

/** As foldRows, and it writes each lane's total so far to each row of `out`. */
export function scanRows(out: Block, totals: Block, cells: Block, length: i32, stride: i32, op: i32): void {
  const step = bytesOf(stride);
  for (let lane: usize = 0; lane < step; lane += 32) {
    let a = v128.load(totals + lane);
    let b = v128.load(totals + lane, 16);
    for (let i = lane; i < bytesOf(length * stride); i += step) {
      a = combine(op, a, v128.load(cells + i));
      b = combine(op, b, v128.load(cells + i, 16));
      v128.store(out + i, a);
      v128.store(out + i, b, 16);
    }
    v128.store(totals + lane, a);
    v128.store(totals + lane, b, 16);
  }
}
