// Marsaglia and Tsang's method (see gamma.ts) from one word a value. A try's word makes the normal z, and its bits 13
// to 22, the last ten of z's 51, are also the first ten of the uniform u. They settle nearly every try that the
// squeeze can, so most values need no other word. The rest are packed together and go round in vectors: try j,
// from 0, takes u's other bits from the keyed word at place -66 - 2j, and the next try's word from the place below.
import { BLOCK_BYTES, bytesOf } from '../block';
import { toUniforms } from '../generators/uniforms';
import { add, div, mul, splat, sub } from '../lanes';
import { logNormalRangeBlock } from '../math';
import { dropSpareLanes, MISSES } from './misses';
import { GOLDEN_GAMMA, mix } from './side-stream';
import { areInner, candidates, entryPair, ziggurat } from './ziggurat';

/** Masks for a byte offset into shapes: either each value has its own, or all read the first two. */
export const EACH: usize = -1;
export const ALIKE: usize = 0;

const FIRST_PLACE: i64 = -66;
const LEADING_BITS: u64 = 0x7fe000;
/** Shifts LEADING_BITS to the top of a word. */
const TO_TOP = 41;
/** 2^29, in whose mantissa LEADING_BITS are worth 2^-1 to 2^-10. */
const CARRIER: f64 = 536870912;
/** Stands in for a root of 0 or less. Its logarithm is low enough to fail every test. */
const LEAST_ROOT: f64 = 1e-300;

// The packed tries.
const NORMALS = memory.data(BLOCK_BYTES, 16);
const UNIFORMS = memory.data(BLOCK_BYTES, 16);
const OFFSET_SHAPES = memory.data(BLOCK_BYTES, 16);
const ROOTS = memory.data(BLOCK_BYTES, 16);
const LOG_ROOTS = memory.data(BLOCK_BYTES, 16);
const VERDICTS = memory.data(BLOCK_BYTES, 16);

/** Row m: the byte offsets of the lanes that are clear in the four-bit mask m. */
// biome-ignore format: four rows to a line
const CLEAR_LANES = memory.data<u32>([
  0, 8, 16, 24,  8, 16, 24, 0,  0, 16, 24, 0,  16, 24, 0, 0,
  0, 8, 24, 0,   8, 24, 0, 0,   0, 24, 0, 0,   24, 0, 0, 0,
  0, 8, 16, 0,   8, 16, 0, 0,   0, 16, 0, 0,   16, 0, 0, 0,
  0, 8, 0, 0,    8, 0, 0, 0,    0, 0, 0, 0,    0, 0, 0, 0,
], 16);

/** Like noteMisses, for the lanes that are clear, and without a branch: they may be many. @inline */
export function listClearLanes(end: usize, offset: usize, lanes: i32): usize {
  v128.store(end, i32x4.add(v128.load(lanes << 4, CLEAR_LANES), i32x4.splat(offset as i32)));
  return end + 16 - (popcnt(lanes) << 2);
}

/** d, for the shape itself or, below 1, for shape + 1. @inline */
function offsetShapes(shapes: v128): v128 {
  return add(shapes, v128.bitselect(splat(2.0 / 3), splat(-1.0 / 3), f64x2.lt(shapes, splat(1))));
}

/** @inline */
function slopesOf(d: v128): v128 {
  return div(splat(1.0 / 3), f64x2.sqrt(d));
}

/** @inline */
function coresOf(root: v128, d: v128): v128 {
  return mul(mul(root, root), mul(root, d));
}

/** @inline */
function passesSqueeze(z: v128, t: v128, root: v128, u: v128): v128 {
  const zt = mul(z, t);
  return f64x2.lt(mul(zt, zt), mul(mul(splat(12), u), f64x2.pmin(root, splat(1))));
}

/** Writes two first tries to `at`, and returns a mask of those that are surely accepted. @inline */
function tryPair(at: usize, z: v128, words: v128, d: v128, slopes: v128): v128 {
  const t = mul(z, slopes);
  const root = add(t, splat(1));
  v128.store(at, coresOf(root, d));
  const leading = v128.or(v128.and(words, i64x2.splat(LEADING_BITS)), splat(CARRIER));
  return passesSqueeze(z, t, root, sub(leading, splat(CARRIER)));
}

/** Lists the tries in doubt, which are up to 6%, and returns the list's end. @inline */
function firstTries(out: usize, words: usize, count: i32, shapes: usize, isAlike: bool): usize {
  const sharedD = offsetShapes(v128.load(shapes));
  const sharedSlopes = slopesOf(sharedD);
  let misses = MISSES;
  let i: usize = 0;
  do {
    const dA = isAlike ? sharedD : offsetShapes(v128.load(shapes + i));
    const dB = isAlike ? sharedD : offsetShapes(v128.load(shapes + i, 16));
    const at = words + i;
    const entriesA = entryPair(load<u32>(at), load<u32>(at, 8), true);
    const entriesB = entryPair(load<u32>(at, 16), load<u32>(at, 24), true);
    const zA = candidates(v128.load(at), entriesA, true);
    const zB = candidates(v128.load(at, 16), entriesB, true);
    const inner = areInner(zA, zB, entriesA, entriesB, true);
    const a = tryPair(out + i, zA, v128.load(at), dA, isAlike ? sharedSlopes : slopesOf(dA));
    const b = tryPair(out + i + 16, zB, v128.load(at, 16), dB, isAlike ? sharedSlopes : slopesOf(dB));
    const sure = i32x4.bitmask(v128.and(inner, i32x4.shuffle(a, b, 0, 2, 4, 6)));
    misses = listClearLanes(misses, i, sure);
    i += 32;
  } while (i < bytesOf(count));
  return dropSpareLanes(misses, count);
}

// Two functions, since Binaryen would merge two branches that differ only in a constant back into one loop.
function firstTriesAlike(out: usize, words: usize, count: i32, shapes: usize): usize {
  return firstTries(out, words, count, shapes, true);
}

function firstTriesEach(out: usize, words: usize, count: i32, shapes: usize): usize {
  return firstTries(out, words, count, shapes, false);
}

/** Packs the normal, the uniform's word and the shape of each listed value's try at `place`. @inline */
function packTries(words: usize, shapes: usize, reach: usize, pending: i32, place: i64): void {
  const offset = GOLDEN_GAMMA * place;
  for (let k = 0; k < pending; k++) {
    const at = load<usize>(k << 2, MISSES);
    const key = load<u64>(words + at);
    const word = place === FIRST_PLACE ? key : mix(key + offset + GOLDEN_GAMMA);
    store<u64>(bytesOf(k), ((word & LEADING_BITS) << TO_TOP) | (mix(key + offset) >> 10), UNIFORMS);
    store<f64>(bytesOf(k), load<f64>(shapes + (at & reach)), OFFSET_SHAPES);
    store<f64>(bytesOf(k), ziggurat(word, true), NORMALS);
  }
  // A spare lane that passes the squeeze.
  store<f64>(bytesOf(pending), 0, NORMALS);
  store<f64>(bytesOf(pending), 1, OFFSET_SHAPES);
}

/** Leaves each packed try's core in NORMALS and 1 - u in UNIFORMS, and tells whether all passed. @inline */
function squeezeTries(pending: i32): bool {
  let all = i64x2.splat(-1);
  for (let i: usize = 0; i < bytesOf(pending); i += 16) {
    const d = offsetShapes(v128.load(i, OFFSET_SHAPES));
    const z = v128.load(i, NORMALS);
    const u = toUniforms(v128.load(i, UNIFORMS));
    const t = mul(z, slopesOf(d));
    const root = add(t, splat(1));
    const sure = passesSqueeze(z, t, root, u);
    all = v128.and(all, sure);
    v128.store(i, sure, VERDICTS);
    v128.store(i, d, OFFSET_SHAPES);
    v128.store(i, coresOf(root, d), NORMALS);
    v128.store(i, sub(splat(1), u), UNIFORMS);
    v128.store(i, f64x2.pmax(root, splat(LEAST_ROOT)), ROOTS);
  }
  return i64x2.all_true(all);
}

/** Adds the full test's verdicts to the squeeze's. @inline */
function testTries(pending: i32): void {
  logNormalRangeBlock(UNIFORMS, UNIFORMS, pending);
  logNormalRangeBlock(LOG_ROOTS, ROOTS, pending);
  for (let i: usize = 0; i < bytesOf(pending); i += 16) {
    const t = sub(v128.load(i, ROOTS), splat(1));
    const series = sub(t, mul(mul(t, t), sub(splat(0.5), mul(t, splat(1.0 / 3)))));
    const bound = mul(v128.load(i, OFFSET_SHAPES), mul(splat(3), sub(v128.load(i, LOG_ROOTS), series)));
    v128.store(i, v128.or(v128.load(i, VERDICTS), f64x2.lt(v128.load(i, UNIFORMS), bound)), VERDICTS);
  }
}

/** Writes the packed cores to their places, keeps the rejected ones on the list, and counts those. @inline */
function unpackTries(out: usize, pending: i32): i32 {
  let rejected = 0;
  for (let k = 0; k < pending; k++) {
    const at = load<usize>(k << 2, MISSES);
    store<f64>(out + at, load<f64>(bytesOf(k), NORMALS));
    store<usize>(rejected << 2, at, MISSES);
    rejected += 1 + load<i32>(bytesOf(k), VERDICTS);
  }
  return rejected;
}

function settleMisses(out: usize, words: usize, shapes: usize, reach: usize, pending: i32): void {
  for (let place = FIRST_PLACE; pending > 0; place -= 2) {
    packTries(words, shapes, reach, pending, place);
    if (!squeezeTries(pending)) testTries(pending);
    pending = unpackTries(out, pending);
  }
}

/** A gamma from each word: of its shape, or of shape + 1 where that is below 1. `reach` is EACH or ALIKE. */
export function coresFromWords(out: usize, words: usize, count: i32, shapes: usize, reach: usize): void {
  const end =
    reach === ALIKE ? firstTriesAlike(out, words, count, shapes) : firstTriesEach(out, words, count, shapes);
  if (end > MISSES) settleMisses(out, words, shapes, reach, ((end - MISSES) >> 2) as i32);
}
