// The accept-or-reject step for a batch of proposals. Proposal i is accepted if u < heights[i] / ceiling.
// Sixteen bits of u nearly always decide that, so a word serves four proposals, lowest bits first; a further
// uniform is drawn for the rest of u only where they leave it open.
import { BLOCK, Block, bytesOf, Stream } from './block';
import { nextUniform, takeWords } from './generators/stream';
import { mulAdd, splat } from './lanes';

const LEADING_BITS = memory.data(2 * BLOCK + 16, 16);
const STEPS: f64 = 65536;
/** The vector pass holds a ratio as a whole number of 2^-30: 2^14 to a step. */
const FINE_BITS = 14;
const FINE_ONE: u32 = 1 << 30;
/** Adding 2^52 leaves a whole number in the low half, if it is from 0 to 2^32. */
const ROUNDER: f64 = 4503599627370496.0;

/** For each mask of rejections among four proposals: the places of the others, then 4 times their number. */
const SURVIVORS = memory.data(16 * 32, 32);
const FOUR = memory.data<i32>([4, 4, 4, 4], 16);

for (let mask = 0; mask < 16; mask++) {
  let bytes = 0;
  for (let rest = mask ^ 15; rest !== 0; rest &= rest - 1, bytes += 4) {
    store<i32>(32 * mask + bytes, ctz(rest), SURVIVORS);
  }
  store<i32>(32 * mask, bytes, SURVIVORS + 16);
}

/** The definition, one proposal at a time. */
function selectExactly(
  stream: usize,
  indices: usize,
  heights: usize,
  count: i32,
  ceiling: f64,
  slack: f64,
): i32 {
  let accepted = 0;
  let areFinite = true;
  for (let i = 0; i < count; i++) {
    const height = load<f64>(heights + bytesOf(i));
    if (!(height < Infinity)) {
      areFinite = false;
      continue;
    }
    const ratio = height / ceiling;
    if (!(ratio >= -slack && ratio <= 1 + slack)) return -1;
    const margin = ratio * STEPS - (load<u16>(2 * i, LEADING_BITS) as f64);
    store<i32>(indices + 4 * accepted, i);
    if (margin > 0 && margin < 1) accepted += i32(nextUniform(stream) < margin);
    else accepted += i32(margin > 0);
  }
  return areFinite ? accepted : -2 - accepted;
}

/** @inline */
function fineRatios(heights: usize, scale: v128): v128 {
  return v128.xor(mulAdd(v128.load(heights), scale, splat(ROUNDER)), splat(ROUNDER));
}

/**
 * Lists the accepted proposals in `indices`, 32 bits each, and returns how many there are, or -1 if a ratio is
 * outside [0, 1] by more than `slack`, which must be at least 2^-31. `count` is a multiple of 8. A height that is
 * NaN or Infinity is rejected, and the result is then -2 less the number, for the caller to judge.
 */
export function selectAccepted(
  stream: Stream,
  indices: Block,
  heights: Block,
  count: i32,
  ceiling: f64,
  slack: f64,
): i32 {
  takeWords(stream, LEADING_BITS, count >> 2);
  const scale = splat((FINE_ONE as f64) / ceiling);
  const four = v128.load(FOUR);
  let highest = i32x4.splat(0);
  let closest = i32x4.splat(-1);
  let group = i32x4.splat(0);
  let next = indices;
  let at = heights;
  let bits = LEADING_BITS;
  do {
    const a = fineRatios(at, scale);
    const b = fineRatios(at + 16, scale);
    highest = i32x4.max_u(highest, i32x4.max_u(a, b));
    const margins = i32x4.sub(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shl(v128.load16x4_u(bits), FINE_BITS));
    closest = i32x4.min_u(closest, margins);
    const row = i32x4.bitmask(margins) << 5;
    v128.store(next, i32x4.add(group, v128.load(row, SURVIVORS)));
    next += load<u32>(row, SURVIVORS + 16);
    group = i32x4.add(group, four);
    at += 32;
    bits += 8;
  } while (at < heights + bytesOf(count));
  const isOutside = i32x4.gt_u(highest, i64x2.splat(FINE_ONE));
  const isOpen = i32x4.le_u(closest, i32x4.splat(1 << FINE_BITS));
  if (!v128.any_true(v128.or(isOutside, isOpen))) return ((next - indices) >> 2) as i32;
  return selectExactly(stream, indices, heights, count, ceiling, slack);
}

/** out[to + i] = x[indices[from + i]] for exactly `count` values of i. */
export function gatherBlock(out: Block, to: i32, x: Block, indices: Block, from: i32, count: i32): void {
  let index = indices + ((from as usize) << 2);
  let at = out + bytesOf(to);
  const end = at + bytesOf(count);
  for (; at + 32 <= end; at += 32, index += 16) {
    store<f64>(at, load<f64>(x + bytesOf(load<i32>(index))));
    store<f64>(at, load<f64>(x + bytesOf(load<i32>(index, 4))), 8);
    store<f64>(at, load<f64>(x + bytesOf(load<i32>(index, 8))), 16);
    store<f64>(at, load<f64>(x + bytesOf(load<i32>(index, 12))), 24);
  }
  for (; at < end; at += 8, index += 4) store<f64>(at, load<f64>(x + bytesOf(load<i32>(index))));
}
