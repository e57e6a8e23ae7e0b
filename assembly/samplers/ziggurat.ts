// The ziggurat method (Marsaglia and Tsang, 2000) with 1,024 layers of equal area, for exp(-x^2 / 2) and
// exp(-x). Bits 3 to 12 of a word choose the layer and bits 13 to 63 the place in it.
//
// Widths are rounded up to the high half of a double, and each layer's height follows from its rounded
// width, so the method stays exact. The low half of a table entry then has room for the high half of the
// x below which the whole layer is under the curve.
import { Block, bytesOf } from '../block';
import { BITS_OF_ONE } from '../generators/uniforms';
import { mul, splat, sub } from '../lanes';
import { exp, log } from '../math';
import { dropSpareLanes, MISSES, noteMisses } from './misses';
import { sideUniform, sideWord, startSideStream } from './side-stream';

const LAYERS = 1024;
const ENTRY_OFFSETS: u32 = (LAYERS - 1) * 8;
const HIGH_HALF: u64 = 0xffffffff00000000;
const BITS_OF_TWO: u64 = 0x4000000000000000;
/** A table's entries are followed by the height of each layer's floor, and of the top. */
const FLOORS = LAYERS * 8;

// From scripts/ziggurat.py: the base layer's width, the x where the tail starts, and the curve there.
const NORMAL_BASE: f64 = 4.273445129394531;
const NORMAL_EDGE: f64 = 4.038849662779447;
const NORMAL_FLOOR: f64 = 0.0002869641395637098;
const EXPONENTIAL_BASE: f64 = 10.256156921386719;
const EXPONENTIAL_EDGE: f64 = 9.256156921386719;
const EXPONENTIAL_FLOOR: f64 = 9.55217181273172e-5;

const NORMAL_TABLE = memory.data(2 * FLOORS + 8, 16);
const EXPONENTIAL_TABLE = memory.data(2 * FLOORS + 8, 16);

/** @inline */
function tableOf(isNormal: bool): usize {
  return isNormal ? NORMAL_TABLE : EXPONENTIAL_TABLE;
}

function buildTable(isNormal: bool): void {
  let width = isNormal ? NORMAL_BASE : EXPONENTIAL_BASE;
  let inner = isNormal ? NORMAL_EDGE : EXPONENTIAL_EDGE;
  let ceiling = isNormal ? NORMAL_FLOOR : EXPONENTIAL_FLOOR;
  const area = width * ceiling;
  for (let layer = 0; layer < LAYERS; layer++) {
    const entry = tableOf(isNormal) + bytesOf(layer);
    const innerBits = reinterpret<u64>(inner) >> 32;
    store<u64>(entry, reinterpret<u64>(width) | innerBits);
    store<f64>(entry, ceiling, FLOORS + 8);
    width = reinterpret<f64>((innerBits + 1) << 32);
    ceiling += area / width;
    if (ceiling >= 1) inner = 0;
    else inner = isNormal ? sqrt(-2 * log(ceiling)) : -log(ceiling);
  }
}

/** @inline */
function entryOf(word: u64, isNormal: bool): usize {
  return tableOf(isNormal) + ((word as u32) & ENTRY_OFFSETS);
}

/** The word's point in its layer. Forcing the last bit makes a midpoint of (-1, 1) or (0, 1). @inline */
function candidate(word: u64, entry: u64, isNormal: bool): f64 {
  const place = reinterpret<f64>((word >> 12) | (isNormal ? BITS_OF_TWO | 1 : BITS_OF_ONE | 1));
  return (place - (isNormal ? 3.0 : 1.0)) * reinterpret<f64>(entry & HIGH_HALF);
}

/** @inline */
function isInner(x: f64, entry: u64): bool {
  return (((reinterpret<u64>(x) >> 32) as u32) & 0x7fffffff) < (entry as u32);
}

/** Marsaglia's (1964) method for the normal beyond NORMAL_EDGE. */
function normalTail(): f64 {
  let excess: f64;
  do excess = -log(sideUniform()) / NORMAL_EDGE;
  while (-2 * log(sideUniform()) <= excess * excess);
  return NORMAL_EDGE + excess;
}

/** The whole method, starting from `word` and going on with the side stream. */
export function zigguratOnSideStream(word: u64, isNormal: bool): f64 {
  // An empty table sends every word here, which spares the fast paths a check.
  if (load<u64>(tableOf(isNormal)) === 0) buildTable(isNormal);
  while (true) {
    const entry = entryOf(word, isNormal);
    const x = candidate(word, load<u64>(entry), isNormal);
    if (isInner(x, load<u64>(entry))) return x;
    if (entry === tableOf(isNormal)) {
      if (abs(x) < (isNormal ? NORMAL_EDGE : EXPONENTIAL_EDGE)) return x;
      return isNormal ? copysign(normalTail(), x) : EXPONENTIAL_EDGE - log(sideUniform());
    }
    const floor = load<f64>(entry, FLOORS);
    const height = floor + sideUniform() * (load<f64>(entry, FLOORS + 8) - floor);
    if (height < exp(isNormal ? -0.5 * x * x : -x)) return x;
    word = sideWord();
  }
}

/** One standard normal or exponential. @inline */
export function ziggurat(word: u64, isNormal: bool): f64 {
  const entry = load<u64>(entryOf(word, isNormal));
  const x = candidate(word, entry, isNormal);
  if (isInner(x, entry)) return x;
  startSideStream(word);
  return zigguratOnSideStream(word, isNormal);
}

/** The table entries of two words, given their low halves. @inline */
export function entryPair(left: u32, right: u32, isNormal: bool): v128 {
  // A table's address must be a literal offset for V8 to fold it into the load.
  return isNormal
    ? v128.load64_lane(
        right & ENTRY_OFFSETS,
        v128.load64_zero(left & ENTRY_OFFSETS, NORMAL_TABLE),
        1,
        NORMAL_TABLE,
      )
    : v128.load64_lane(
        right & ENTRY_OFFSETS,
        v128.load64_zero(left & ENTRY_OFFSETS, EXPONENTIAL_TABLE),
        1,
        EXPONENTIAL_TABLE,
      );
}

/** The points of two words in their layers. @inline */
export function candidates(words: v128, entries: v128, isNormal: bool): v128 {
  const places = v128.or(i64x2.shr_u(words, 12), i64x2.splat(isNormal ? BITS_OF_TWO | 1 : BITS_OF_ONE | 1));
  return mul(sub(places, splat(isNormal ? 3.0 : 1.0)), v128.and(entries, i64x2.splat(HIGH_HALF)));
}

/** A mask, in 32-bit lanes, of the four candidates that are surely under the curve. @inline */
export function areInner(a: v128, b: v128, entriesA: v128, entriesB: v128, isNormal: bool): v128 {
  const highHalves = i32x4.shuffle(a, b, 1, 3, 5, 7);
  const sizes = isNormal ? v128.and(highHalves, i32x4.splat(0x7fffffff)) : highHalves;
  return i32x4.lt_s(sizes, i32x4.shuffle(entriesA, entriesB, 0, 2, 4, 6));
}

/** @inline */
function rootsOfTwice(x: v128): v128 {
  return f64x2.sqrt(f64x2.add(x, x));
}

function mendMisses(out: usize, words: usize, end: usize, isNormal: bool, isRoot: bool): void {
  for (let miss = MISSES; miss < end; miss += 4) {
    const at = load<usize>(miss);
    const word = load<u64>(words + at);
    startSideStream(word);
    const x = zigguratOnSideStream(word, isNormal);
    store<f64>(out + at, isRoot ? sqrt(x + x) : x);
  }
}

/** With `isRoot` it writes sqrt(2 x): in this loop the roots overlap the other work. @inline */
export function zigguratBlock(out: usize, words: usize, count: i32, isNormal: bool, isRoot: bool): void {
  let misses = MISSES;
  let i: usize = 0;
  do {
    const at = words + i;
    const entriesA = entryPair(load<u32>(at), load<u32>(at, 8), isNormal);
    const entriesB = entryPair(load<u32>(at, 16), load<u32>(at, 24), isNormal);
    const a = candidates(v128.load(at), entriesA, isNormal);
    const b = candidates(v128.load(at, 16), entriesB, isNormal);
    v128.store(out + i, isRoot ? rootsOfTwice(a) : a);
    v128.store(out + i, isRoot ? rootsOfTwice(b) : b, 16);
    const inner = i32x4.bitmask(areInner(a, b, entriesA, entriesB, isNormal));
    misses = noteMisses(misses, i, inner ^ 15);
    i += 32;
  } while (i < bytesOf(count));
  mendMisses(out, words, dropSpareLanes(misses, count), isNormal, isRoot);
}

/** A standard normal from each word. `out` must not be `words`. */
export function normalsFromWords(out: Block, words: Block, count: i32): void {
  zigguratBlock(out, words, count, true, false);
}

/** A standard exponential from each word. `out` must not be `words`. */
export function exponentialsFromWords(out: Block, words: Block, count: i32): void {
  zigguratBlock(out, words, count, false, false);
}
