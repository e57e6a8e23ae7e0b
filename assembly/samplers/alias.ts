// Draws from an alias table, whose layout src/rng/alias.ts gives. A word's top `bits` choose the cell.
import { Block, bytesOf, Stream } from '../block';
import { nextWord, takeWords } from '../generators/stream';
import { MISSES, noteMisses } from './misses';
import { WORDS } from './scratch';

function indexFromWord(word: u64, table: usize, bits: i32): f64 {
  const own = (word >> (64 - bits)) as usize;
  const cell = load<u64>(table + 8 * own);
  const threshold = (cell & 0xffffffff00000000) | load<u32>(table + (8 << bits) + 4 * own);
  return select<u32>(own as u32, cell as u32, word < threshold);
}

/** @inline */
function valueAt(index: f64, table: usize, bits: i32): f64 {
  return load<f64>(table + (12 << bits) + bytesOf(index as i32));
}

export function drawFromAlias(stream: Stream, table: Block, bits: i32, hasValues: bool): f64 {
  const index = indexFromWord(nextWord(stream), table, bits);
  return hasValues ? valueAt(index, table, bits) : index;
}

/** The cells of the two words at `words`. @inline */
function cellPair(words: usize, table: usize, shift: u32): v128 {
  const left = v128.load64_zero(table + ((load<u32>(words, 4) >> shift) << 3));
  return v128.load64_lane(table + ((load<u32>(words, 12) >> shift) << 3), left, 1);
}

/** The high halves of word and threshold decide, unless they are equal. */
export function fillFromAlias(
  stream: Stream,
  out: Block,
  count: i32,
  table: Block,
  bits: i32,
  hasValues: bool,
): void {
  takeWords(stream, WORDS, count);
  const shift = 32 - bits;
  let misses = MISSES;
  let i: usize = 0;
  do {
    const a = cellPair(WORDS + i, table, shift);
    const b = cellPair(WORDS + i + 16, table, shift);
    const halves = i32x4.shuffle(v128.load(i, WORDS), v128.load(i, WORDS + 16), 1, 3, 5, 7);
    // Both start with the cell's number, so their difference fits in 32 signed bits.
    const margins = i32x4.sub(halves, i32x4.shuffle(a, b, 1, 3, 5, 7));
    const indices = v128.bitselect(
      i32x4.shr_u(halves, shift),
      i32x4.shuffle(a, b, 0, 2, 4, 6),
      i32x4.shr_s(margins, 31),
    );
    v128.store(out + i, f64x2.convert_low_i32x4_s(indices));
    v128.store(out + i, f64x2.convert_low_i32x4_s(i64x2.shuffle(indices, indices, 1, 1)), 16);
    misses = noteMisses(misses, i, i32x4.bitmask(i32x4.eq(margins, i32x4.splat(0))));
    i += 32;
  } while (i < bytesOf(count));
  for (let miss = MISSES; miss < misses; miss += 4) {
    const at = load<usize>(miss);
    store<f64>(out + at, indexFromWord(load<u64>(WORDS + at), table, bits));
  }
  if (!hasValues) return;
  for (let at = out; at < out + bytesOf(count); at += 8) store<f64>(at, valueAt(load<f64>(at), table, bits));
}
