// What a model's runs need besides arithmetic and draws. A block has a lane for each run. A list holds 32-bit lane
// numbers, and a block of origins holds one in the low half of each lane. Counts may exceed BLOCK.
import { Block, bytesOf, wholeAt } from './block';
import { splat } from './lanes';

/** For each set of four lanes, as a mask, their numbers. */
const MEMBERS = memory.data(16 * 16, 16);

function tabulateMembers(): void {
  for (let mask = 0; mask < 16; mask++) {
    let at = MEMBERS + 16 * mask;
    for (let rest = mask; rest !== 0; rest &= rest - 1, at += 4) store<i32>(at, ctz(rest));
  }
}

/** @inline */
function listed(list: usize, j: i32): usize {
  return bytesOf(load<i32>(list + 4 * j));
}

/** Lists the lanes that are not 0, or with `zeros` those that are, and returns how many. */
export function listLanes(list: Block, x: Block, count: i32, zeros: i32): i32 {
  if (load<i32>(MEMBERS + 32) === 0) tabulateMembers();
  const flip = zeros ? 0 : 15;
  const zero = splat(0);
  const four = i32x4.splat(4);
  let firsts = i32x4.splat(0);
  let end = list;
  for (const last = x + bytesOf(count); x < last; x += 32) {
    const equal = i32x4.shuffle(f64x2.eq(v128.load(x), zero), f64x2.eq(v128.load(x, 16), zero), 0, 2, 4, 6);
    const mask = i32x4.bitmask(equal) ^ flip;
    v128.store(end, i32x4.add(firsts, v128.load(mask << 4, MEMBERS)));
    end += popcnt(mask) << 2;
    firsts = i32x4.add(firsts, four);
  }
  while (end > list && load<i32>(end - 4) >= count) end -= 4;
  return ((end - list) >> 2) as i32;
}

export function listAllLanes(list: Block, count: i32): void {
  for (let i = 0; i < count; i++) store<i32>(list + 4 * i, i);
}

/** Makes each lane its own origin. */
export function numberLanes(origins: Block, count: i32): void {
  const step = i64x2.splat(2);
  let lanes = i64x2(0, 1);
  for (const end = origins + bytesOf(count); origins < end; origins += 16) {
    v128.store(origins, lanes);
    lanes = i64x2.add(lanes, step);
  }
}

export function fillLanes(out: Block, count: i32, value: f64): void {
  const values = splat(value);
  for (const end = out + bytesOf(count); out < end; out += 32) {
    v128.store(out, values);
    v128.store(out, values, 16);
  }
}

/** out[j] = x[list[j]]. */
export function gatherLanes(out: Block, x: Block, list: Block, count: i32): void {
  for (let j = 0; j < count; j++) store<u64>(out + bytesOf(j), load<u64>(x + listed(list, j)));
}

/** out[list[j]] = x[j]; or x[0], unless `varies`. */
export function scatterLanes(out: Block, x: Block, varies: i32, list: Block, count: i32): void {
  const step: usize = varies ? 8 : 0;
  for (let j = 0; j < count; j++, x += step) store<u64>(out + listed(list, j), load<u64>(x));
}

/** For each listed lane, out[origins[lane]] = x[lane]; or x[0], unless `varies`. */
export function returnLanes(
  out: Block,
  x: Block,
  varies: i32,
  origins: Block,
  list: Block,
  count: i32,
): void {
  const mask: usize = varies ? ~0 : 0;
  for (let j = 0; j < count; j++) {
    const lane = listed(list, j);
    store<u64>(out + bytesOf(load<i32>(origins + lane)), load<u64>(x + (lane & mask)));
  }
}

/**
 * Of `count` lanes, the `leaving` listed ones leave. Lists in `fillers` the lanes that stay but are beyond the new
 * count, and returns how many: as many as the first lanes of the list, whose places they take.
 */
export function listFillers(fillers: Block, list: Block, leaving: i32, count: i32): i32 {
  const staying = count - leaving;
  let next = list + 4 * leaving;
  let end = fillers;
  for (let lane = count - 1; lane >= staying; lane--) {
    const leaves = usize(load<i32>(next - 4) === lane) << 2;
    store<i32>(end, lane);
    next -= leaves;
    end += 4 - leaves;
  }
  return ((end - fillers) >> 2) as i32;
}

/** x[list[j]] = x[fillers[j]]. */
export function moveLanes(x: Block, list: Block, fillers: Block, count: i32): void {
  for (let j = 0; j < count; j++) store<u64>(x + listed(list, j), load<u64>(x + listed(fillers, j)));
}

/** The offset of an element's row. An index outside 1 to `length`, which only a lane that is not used has, reads as 1. @inline */
function rowOffset(index: usize, length: i32, stride: i32): usize {
  const row = wholeAt(index) - 1;
  return bytesOf(select<i32>(row, 0, (row as u32) < (length as u32)) * stride);
}

/** out[j] = table[index[j]], counting from 1. */
export function gatherTable(out: Block, table: Block, length: i32, index: Block, count: i32): void {
  for (let i: usize = 0; i < bytesOf(count); i += 8)
    store<u64>(out + i, load<u64>(table + rowOffset(index + i, length, 1)));
}

/**
 * An array has a row of `stride` lanes for each element. out[j] = cells[index[j]][origins[j]]; or with index[0],
 * unless `varies`.
 */
export function gatherCells(
  out: Block,
  cells: Block,
  length: i32,
  stride: i32,
  index: Block,
  varies: i32,
  origins: Block,
  count: i32,
): void {
  const step: usize = varies ? 8 : 0;
  for (let i: usize = 0; i < bytesOf(count); i += 8, index += step)
    store<u64>(
      out + i,
      load<u64>(cells + rowOffset(index, length, stride) + bytesOf(load<i32>(origins + i))),
    );
}

/** The reverse of gatherCells. */
export function scatterCells(
  x: Block,
  cells: Block,
  length: i32,
  stride: i32,
  index: Block,
  varies: i32,
  origins: Block,
  count: i32,
): void {
  const step: usize = varies ? 8 : 0;
  for (let i: usize = 0; i < bytesOf(count); i += 8, index += step)
    store<u64>(cells + rowOffset(index, length, stride) + bytesOf(load<i32>(origins + i)), load<u64>(x + i));
}
