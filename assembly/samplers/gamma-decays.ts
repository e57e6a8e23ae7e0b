// Below shape 1 a gamma is core * exp(-e / shape), for an exponential e from the word's keyed word at place -65.
// The decay e / shape stays apart from the core until the end, so a quotient of tiny gammas gives no 0 / 0.
import { multiplyBlocks } from '../arrays';
import { BLOCK, BLOCK_BYTES, bytesOf } from '../block';
import { div, mul, splat, sub } from '../lanes';
import { expBlock } from '../math';
import { ALIKE, listClearLanes } from './gamma-cores';
import { dropSpareLanes, MISSES, noteMisses } from './misses';
import { SCRATCH_A, SCRATCH_B } from './scratch';
import { GOLDEN_GAMMA, mix } from './side-stream';
import { areInner, candidates, entryPair, ziggurat } from './ziggurat';

const EXPONENTIAL_PLACE: i64 = -65;

/** 2^500. In this unit a decay is finite for the least double, and larger still for a shape of 0. */
const UNIT: f64 = 3.273390607896142e150;
const ZERO_SHAPE: f64 = 1e-250;

// The values that have a decay, where they are few: their byte offsets, then each gamma's words and shapes.
const LISTED = memory.data(4 * BLOCK, 16);
const WORDS_A = memory.data(BLOCK_BYTES, 16);
const SHAPES_A = memory.data(BLOCK_BYTES, 16);
const WORDS_B = memory.data(BLOCK_BYTES, 16);
const SHAPES_B = memory.data(BLOCK_BYTES, 16);

/** @inline */
function exponentialWord(at: usize): u64 {
  return mix(load<u64>(at) + GOLDEN_GAMMA * EXPONENTIAL_PLACE);
}

/** @inline */
function decaysOf(exponentials: v128, shapes: v128, factor: v128): v128 {
  const decays = div(exponentials, f64x2.pmax(mul(shapes, splat(UNIT)), splat(ZERO_SHAPE)));
  return mul(v128.and(decays, f64x2.lt(shapes, splat(1))), factor);
}

/** factor * decay / UNIT, or 0 for a shape of 1 or more. In one loop, mixing overlaps with dividing. */
function decaysFromWords(
  out: usize,
  words: usize,
  count: i32,
  shapes: usize,
  reach: usize,
  factor: f64,
): void {
  let misses = MISSES;
  let i: usize = 0;
  do {
    const first = exponentialWord(words + i);
    const second = exponentialWord(words + i + 8);
    const entriesA = entryPair(first as u32, second as u32, false);
    const a = candidates(i64x2(first, second), entriesA, false);
    const third = exponentialWord(words + i + 16);
    const fourth = exponentialWord(words + i + 24);
    const entriesB = entryPair(third as u32, fourth as u32, false);
    const b = candidates(i64x2(third, fourth), entriesB, false);
    v128.store(out + i, decaysOf(a, v128.load(shapes + (i & reach)), splat(factor)));
    v128.store(out + i, decaysOf(b, v128.load(shapes + ((i + 16) & reach)), splat(factor)), 16);
    misses = noteMisses(misses, i, i32x4.bitmask(areInner(a, b, entriesA, entriesB, false)) ^ 15);
    i += 32;
  } while (i < bytesOf(count));
  misses = dropSpareLanes(misses, count);
  for (let miss = MISSES; miss < misses; miss += 4) {
    const at = load<usize>(miss);
    const exponential = splat(ziggurat(exponentialWord(words + at), false));
    v128.store64_lane(
      out + at,
      decaysOf(exponential, v128.load64_splat(shapes + (at & reach)), splat(factor)),
      0,
    );
  }
}

/** A mask of the lanes where neither shape is below 1. @inline */
function areLarge(a: usize, b: usize): v128 {
  return f64x2.ge(f64x2.pmin(v128.load(a), v128.load(b)), splat(1));
}

/** @inline */
function anyBelowOne(shapes: usize, reach: usize, count: i32): bool {
  const last = bytesOf(count - 1) & reach;
  let least = v128.load64_splat(shapes + last);
  // As integers, the upper halves of shapes are in order. That comparison has the shorter latency.
  for (let i: usize = 0; i < last; i += 16) least = i32x4.min_s(least, v128.load(shapes + i));
  return min(i32x4.extract_lane(least, 1), i32x4.extract_lane(least, 3)) < 0x3ff00000;
}

/** Lists the values with a shape below 1, and counts them. It gives `count` if packing them would not pay. */
function listSmall(a: usize, b: usize, reach: usize, count: i32): i32 {
  if (reach === ALIKE) return count;
  const limit = LISTED + 2 * count;
  let end = LISTED;
  let i: usize = 0;
  do {
    const large = i32x4.shuffle(areLarge(a + i, b + i), areLarge(a + i + 16, b + i + 16), 0, 2, 4, 6);
    end = listClearLanes(end, i, i32x4.bitmask(large));
    if (end > limit) return count;
    i += 32;
  } while (i < bytesOf(count));
  while (load<usize>(end - 4) >= bytesOf(count)) end -= 4;
  return ((end - LISTED) >> 2) as i32;
}

/** The listed values of a block, in `packed`; or the block itself if all are listed. */
function gather(packed: usize, block: usize, listed: i32, count: i32): usize {
  if (listed === count) return block;
  for (let k = 0; k < listed; k++)
    store<u64>(packed + bytesOf(k), load<u64>(block + load<usize>(k << 2, LISTED)));
  return packed;
}

/** Multiplies the listed values by the exponentials of SCRATCH_A. */
function scaleListed(out: usize, listed: i32, count: i32): void {
  expBlock(SCRATCH_A, SCRATCH_A, listed);
  if (listed === count) multiplyBlocks(out, out, SCRATCH_A, count);
  else
    for (let k = 0; k < listed; k++) {
      const at = out + load<usize>(k << 2, LISTED);
      store<f64>(at, load<f64>(at) * load<f64>(bytesOf(k), SCRATCH_A));
    }
}

/** Multiplies `out` by exp(power * decay). */
export function applyDecays(
  out: usize,
  words: usize,
  count: i32,
  shapes: usize,
  reach: usize,
  power: f64,
): void {
  if (!anyBelowOne(shapes, reach, count)) return;
  const listed = listSmall(shapes, shapes, reach, count);
  const ownWords = gather(WORDS_A, words, listed, count);
  decaysFromWords(SCRATCH_A, ownWords, listed, gather(SHAPES_A, shapes, listed, count), reach, power * UNIT);
  scaleListed(out, listed, count);
}

/** Multiplies `out` by exp(the decay of a gamma of shape a, less that of one of shape b). */
export function applyDecayGaps(
  out: usize,
  wordsA: usize,
  wordsB: usize,
  count: i32,
  a: usize,
  b: usize,
  reach: usize,
): void {
  if (!anyBelowOne(a, reach, count)) applyDecays(out, wordsB, count, b, reach, -1);
  else if (!anyBelowOne(b, reach, count)) applyDecays(out, wordsA, count, a, reach, 1);
  else {
    const listed = listSmall(a, b, reach, count);
    decaysFromWords(
      SCRATCH_A,
      gather(WORDS_A, wordsA, listed, count),
      listed,
      gather(SHAPES_A, a, listed, count),
      reach,
      1,
    );
    decaysFromWords(
      SCRATCH_B,
      gather(WORDS_B, wordsB, listed, count),
      listed,
      gather(SHAPES_B, b, listed, count),
      reach,
      1,
    );
    for (let i: usize = 0; i < bytesOf(listed); i += 16)
      v128.store(i, mul(sub(v128.load(i, SCRATCH_A), v128.load(i, SCRATCH_B)), splat(UNIT)), SCRATCH_A);
    scaleListed(out, listed, count);
  }
}
