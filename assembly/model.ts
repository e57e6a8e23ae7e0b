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

/** In the order of src/model/run/conditions.ts. A NaN stands in none of them. */
enum Relation {
  Equal,
  AtMost,
  Below,
  AtLeast,
  Above,
  Unequal,
}

/** @inline */
function related(x: v128, levels: v128, relation: Relation): v128 {
  if (relation === Relation.Equal) return f64x2.eq(x, levels);
  if (relation === Relation.AtMost) return f64x2.le(x, levels);
  if (relation === Relation.Below) return f64x2.lt(x, levels);
  if (relation === Relation.AtLeast) return f64x2.ge(x, levels);
  if (relation === Relation.Above) return f64x2.gt(x, levels);
  return v128.or(f64x2.lt(x, levels), f64x2.gt(x, levels));
}

/** A mask, in 32-bit lanes, of four values. @inline */
function fourRelated(x: usize, levels: v128, relation: Relation): v128 {
  const low = related(v128.load(x), levels, relation);
  return i32x4.shuffle(low, related(v128.load(x, 16), levels, relation), 0, 2, 4, 6);
}

/** Lists the members of a mask of the four lanes from `firsts` on, and returns the list's new end. @inline */
function listMembers(end: usize, firsts: v128, mask: i32): usize {
  v128.store(end, i32x4.add(firsts, v128.load(mask << 4, MEMBERS)));
  return end + (popcnt(mask) << 2);
}

/** @inline */
function listBy(
  list: usize,
  x: usize,
  count: i32,
  relation: Relation,
  level: f64,
  flip: i32,
  isSparse: i32,
): usize {
  const levels = splat(level);
  const four = i32x4.splat(4);
  const last = x + bytesOf(count);
  // No mask is -1, so a list that is not sparse skips nothing.
  const skipped = isSparse ? 0 : -1;
  let firsts = i32x4.splat(0);
  do {
    const eight = i16x8.narrow_i32x4_s(
      fourRelated(x, levels, relation),
      fourRelated(x + 32, levels, relation),
    );
    const mask = i16x8.bitmask(eight) ^ flip;
    const seconds = i32x4.add(firsts, four);
    if (mask !== skipped) list = listMembers(listMembers(list, firsts, mask & 15), seconds, mask >> 4);
    firsts = i32x4.add(seconds, four);
    x += 64;
  } while (x < last);
  return list;
}

/**
 * Lists the lanes that do not stand in a relation to `level`, or with `holds` those that do, and returns how many.
 * `isSparse` says that few are expected, and changes only the speed.
 */
export function listLanes(
  list: Block,
  x: Block,
  count: i32,
  relation: i32,
  level: f64,
  holds: i32,
  isSparse: i32,
): i32 {
  if (load<i32>(MEMBERS + 32) === 0) tabulateMembers();
  const flip = holds ? 0 : 255;
  let end: usize;
  if (relation === Relation.Equal) end = listBy(list, x, count, Relation.Equal, level, flip, isSparse);
  else if (relation === Relation.AtMost) end = listBy(list, x, count, Relation.AtMost, level, flip, isSparse);
  else if (relation === Relation.Below) end = listBy(list, x, count, Relation.Below, level, flip, isSparse);
  else if (relation === Relation.AtLeast)
    end = listBy(list, x, count, Relation.AtLeast, level, flip, isSparse);
  else if (relation === Relation.Above) end = listBy(list, x, count, Relation.Above, level, flip, isSparse);
  else end = listBy(list, x, count, Relation.Unequal, level, flip, isSparse);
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

/** out[j] = table[index[j]], counting from 1. An index out of range reads some element. */
export function gatherTable(out: Block, table: Block, length: i32, index: Block, count: i32): void {
  // Adding this leaves an index, less 1, in the low bits.
  const shifts = splat(4503599627370495.0);
  const lastRows = i32x4.splat(max(length - 1, 0));
  const end = index + bytesOf(count);
  do {
    const low = f64x2.add(v128.load(index), shifts);
    const rows = i32x4.shuffle(low, f64x2.add(v128.load(index, 16), shifts), 0, 2, 4, 6);
    const places = i32x4.add(i32x4.shl(i32x4.min_u(rows, lastRows), 3), i32x4.splat(table as i32));
    const first = i64x2.extract_lane(places, 0) as u64;
    const second = i64x2.extract_lane(places, 1) as u64;
    store<u64>(out, load<u64>(first as usize));
    store<u64>(out, load<u64>((first >> 32) as usize), 8);
    store<u64>(out, load<u64>(second as usize), 16);
    store<u64>(out, load<u64>((second >> 32) as usize), 24);
    index += 32;
    out += 32;
  } while (index < end);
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
