// A block is an array of doubles in linear memory, aligned to 16 bytes and followed by at least 64 spare
// bytes. So a kernel may round its count up to a multiple of 8 and needs no scalar tail: it must only
// tolerate any bits in the lanes past the count.

/** The types of an exported kernel's addresses, which the build carries over to TypeScript. */
export type Block = usize;
export type Stream = usize;

/** The most values that one kernel call takes. It equals BLOCK in src/engine/memory.ts. */
export const BLOCK = 512;

/** The size of a block of BLOCK values with its spare bytes, for `memory.data`. */
export const BLOCK_BYTES = BLOCK * 8 + 64;

/** The size of `count` doubles or words. @inline */
export function bytesOf(count: i32): usize {
  return (count as usize) << 3;
}

/** A whole double from 0 to 2^32. Adding 2^52 leaves it in the low bits, sooner than a conversion does. @inline */
export function wholeAt(x: usize): i32 {
  return reinterpret<i64>(load<f64>(x) + 4503599627370496.0) as i32;
}

/** Block j of a list of addresses, which are doubles. @inline */
export function blockAt(list: usize, j: i32): usize {
  return wholeAt(list + bytesOf(j)) as usize;
}

/** The first byte that the host may allocate. */
export function heapBase(): i32 {
  return __heap_base as i32;
}
