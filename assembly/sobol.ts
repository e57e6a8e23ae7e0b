// Scrambled Sobol points in Gray-code order. A coordinate of point i is its shift, exclusive-or the steps that
// the set bits of i pick. A dimension's table is the shift, 32 steps, and for each j the exclusive-or of steps 3 to j.
// All are cut to a mantissa's 52 bits, and the shift has the exponent of 1.
import { Block, bytesOf, Stream } from './block';
import { takeWords } from './generators/stream';
import { BITS_OF_ONE, fromMantissas } from './generators/uniforms';

const BITS = 32;
const CARRIES = 8 * (1 + BITS);
const TABLE_BYTES = CARRIES + 8 * BITS;
const RANDOM = memory.data(CARRIES + 16, 16);

/**
 * Makes each dimension's table from its 32 direction numbers, with a random shift and a random lower triangular
 * matrix (Matoušek, 1998); with stream 0, with neither. Only the first 2^bits points may be asked for.
 */
export function scrambleSobol(
  stream: Stream,
  tables: Block,
  directions: Block,
  dimensions: i32,
  bits: i32,
): void {
  for (let d = 0; d < dimensions; d++, tables += TABLE_BYTES, directions += 4 * BITS) {
    if (stream) takeWords(stream, RANDOM, 1 + BITS);
    else memory.fill(RANDOM, 0, CARRIES);
    store<u64>(tables, (load<u64>(RANDOM) >> 12) | BITS_OF_ONE);
    let carry: u64 = 0;
    let previous: u64 = 0;
    for (let j = 0; j < bits; j++) {
      let scrambled: u64 = 0;
      for (let rest = load<u32>(directions + 4 * j); rest !== 0; rest &= rest - 1) {
        const place = 31 - ctz(rest);
        scrambled ^= (load<u64>(RANDOM + bytesOf(place), 8) | 0x8000000000000000) >> place;
      }
      const step = (scrambled ^ previous) >> 12;
      if (j >= 3) carry ^= step;
      store<u64>(tables + bytesOf(j), step, 8);
      store<u64>(tables + bytesOf(j), carry, CARRIES);
      previous = scrambled;
    }
  }
}

/** The exclusive-or of the steps that the bits of `index` pick. @inline */
function stepsFor(table: usize, index: u32): u64 {
  let word: u64 = 0;
  for (; index !== 0; index &= index - 1) word ^= load<u64>(table + bytesOf(ctz(index)), 8);
  return word;
}

/** One coordinate of `count` points from `index`. The count is a power of 2 that divides the index. */
export function sobolBlock(out: Block, tables: Block, dimension: i32, index: f64, count: i32): void {
  const table = tables + dimension * TABLE_BYTES;
  // The first eight points stay in registers; every later eight differ from them by one word.
  const start = i64x2.splat(load<u64>(table) ^ stepsFor(table, index as u32));
  const a = v128.xor(start, i64x2.replace_lane(i64x2.splat(0), 1, load<u64>(table, 8)));
  const b = v128.xor(a, v128.load64_splat(table, 16));
  const c = v128.xor(a, v128.load64_splat(table, 24));
  const d = v128.xor(b, v128.load64_splat(table, 24));
  let offset = i64x2.splat(0);
  let done = 0;
  do {
    v128.store(out, fromMantissas(v128.xor(a, offset)));
    v128.store(out, fromMantissas(v128.xor(b, offset)), 16);
    v128.store(out, fromMantissas(v128.xor(c, offset)), 32);
    v128.store(out, fromMantissas(v128.xor(d, offset)), 48);
    done += 8;
    out += 64;
    offset = v128.xor(offset, v128.load64_splat(table + bytesOf(ctz(done)), CARRIES));
  } while (done < count);
}
