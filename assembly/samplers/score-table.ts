// Reads a function of a score from a table, which src/distributions/score-table.ts describes and fills.
import { BLOCK, Block, bytesOf, wholeAt } from '../block';
import { add, first, mul, mulAdd, splat, sub } from '../lanes';
import { firstColumn, magnitude, secondColumn } from '../math/pairs';

/** A row is ten coefficients, its centre, and the number of the first of its two parts, or 0 if it is whole. */
const ROW_BYTES = 96;
const CENTRE = 80;
const PARTS = 88;
/** The exponent of 1 + |score| and the four bits after it number a cell. */
const CELL_SHIFT = 16;
const CELL_OF_ONE = 16 * 1023;

/** The address of each value's row, and the offsets in that list of the values whose rows are split. */
const ROWS = memory.data(4 * BLOCK + 16, 16);
const PENDING = memory.data(4 * BLOCK + 16, 16);

/** Notes the value at `offset` if its row is split, and returns the new end of the list. @inline */
function keepIfSplit(end: usize, offset: usize, row: usize): usize {
  store<u32>(end, offset as u32);
  return end + (usize(load<u64>(row, PARTS) !== 0) << 2);
}

function findCells(scores: usize, count: i32, table: usize, cells: i32): void {
  const ones = splat(1);
  const firstCell = i32x4.splat(CELL_OF_ONE);
  const lastCell = i32x4.splat(cells);
  const rowBytes = i32x4.splat(ROW_BYTES);
  const start = i32x4.splat(table as i32);
  let offset: usize = 0;
  do {
    const a = v128.load(scores + offset * 2);
    const b = v128.load(scores + offset * 2, 16);
    const sizes = i32x4.shuffle(add(magnitude(a), ones), add(magnitude(b), ones), 1, 3, 5, 7);
    const cell = i32x4.min_u(i32x4.sub(i32x4.shr_u(sizes, CELL_SHIFT), firstCell), lastCell);
    const row = i32x4.add(i32x4.shl(cell, 1), i32x4.shr_u(i32x4.shuffle(a, b, 1, 3, 5, 7), 31));
    v128.store(offset, i32x4.add(i32x4.mul(row, rowBytes), start), ROWS);
    offset += 16;
  } while (offset < (count as usize) * 4);
}

/** Moves each value down to a whole row, a level at a time, so that no branch depends on a score. */
function descend(scores: usize, count: i32, table: usize): void {
  let end = PENDING;
  for (let offset: usize = 0; offset < (count as usize) * 4; offset += 4)
    end = keepIfSplit(end, offset, load<u32>(offset, ROWS));
  while (end > PENDING) {
    const last = end;
    end = PENDING;
    for (let at = PENDING; at < last; at += 4) {
      const offset = load<u32>(at) as usize;
      const split = load<u32>(offset, ROWS) as usize;
      const isAbove = load<f64>(scores + offset * 2) > load<f64>(split, CENTRE);
      const row = table + ROW_BYTES * (wholeAt(split + PARTS) + i32(isAbove));
      store<u32>(offset, row as u32, ROWS);
      end = keepIfSplit(end, offset, row);
    }
  }
}

/** The even and the odd half of a row's polynomial, given the square of its argument in both lanes. @inline */
function halves(row: usize, square: v128): v128 {
  const high = mulAdd(mulAdd(v128.load(row, 64), square, v128.load(row, 48)), square, v128.load(row, 32));
  return mulAdd(mulAdd(high, square, v128.load(row, 16)), square, v128.load(row));
}

/** The table's values, kept from `low` to `high`. A row with no polynomial gives NaN. */
export function lookUpScores(
  out: Block,
  scores: Block,
  count: i32,
  table: Block,
  cells: i32,
  hasSplits: bool,
  low: f64,
  high: f64,
): void {
  findCells(scores, count, table, cells);
  if (hasSplits) descend(scores, count, table);
  const lows = splat(low);
  const highs = splat(high);
  let offset: usize = 0;
  do {
    const a = load<u32>(offset, ROWS) as usize;
    const b = load<u32>(offset + 4, ROWS) as usize;
    const t = sub(v128.load(scores + offset * 2), firstColumn(v128.load(a, CENTRE), v128.load(b, CENTRE)));
    const squares = mul(t, t);
    const ofA = halves(a, splat(first(squares)));
    const ofB = halves(b, secondColumn(squares, squares));
    const values = mulAdd(secondColumn(ofA, ofB), t, firstColumn(ofA, ofB));
    v128.store(out + offset * 2, f64x2.pmin(f64x2.pmax(values, lows), highs));
    offset += 8;
  } while (offset * 2 < bytesOf(count));
}

/** out = x * factors + shift. */
export function stretchBlock(out: Block, x: Block, factors: Block, count: i32, shift: f64): void {
  const shifts = splat(shift);
  for (let i: usize = 0; i < bytesOf(count); i += 16)
    v128.store(out + i, mulAdd(v128.load(x + i), v128.load(factors + i), shifts));
}
