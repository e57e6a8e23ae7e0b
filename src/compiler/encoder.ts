// The few parts of WebAssembly's binary format that compiled programs need.

/** Bytes, nested as they were put together. An expression's code leaves its value on the stack. */
export type Code = number | Uint8Array | readonly Code[];

export const I32 = 0x7f;
export const V128 = 0x7b;
const END = 0x0b;

function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

/** For a value that is not negative. */
function signed(value: number): Code {
  return value < 64 ? value : [(value & 127) | 128, signed(value >>> 7)];
}

/** Where `flatten` writes. It grows as needed, and is let go after each module. */
let buffer = /* @__PURE__ */ new Uint8Array(0);

function write(code: readonly Code[], start: number): number {
  let at = start;
  for (let i = 0; i < code.length; i++) {
    const part = code[i];
    const length = typeof part === 'number' ? 1 : part.length;
    if (at + length > buffer.length) {
      const larger = new Uint8Array(2 * (at + length) + 4096);
      larger.set(buffer);
      buffer = larger;
    }
    if (typeof part === 'number') buffer[at++] = part;
    else if (Array.isArray(part)) at = write(part, at);
    else {
      buffer.set(part as Uint8Array, at);
      at += length;
    }
  }
  return at;
}

function flatten(code: readonly Code[]): Uint8Array<ArrayBuffer> {
  const length = write(code, 0);
  return buffer.slice(0, length);
}

function sized(code: Code): Code {
  const bytes = flatten([code]);
  return [unsigned(bytes.length), bytes];
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];
export const doWhile = (body: Code, test: Code): Code => [0x03, 0x40, body, test, 0x0d, 0, END];
export const when = (test: Code, body: Code): Code => [test, 0x04, 0x40, body, END];

export const integer = (value: number): Code => [0x41, signed(value)];
export const plus = (a: Code, b: Code): Code => [a, b, 0x6a];
export const minus = (a: Code, b: Code): Code => [a, b, 0x6b];
export const times = (a: Code, b: Code): Code => [a, b, 0x6c];
export const below = (a: Code, b: Code): Code => [a, b, 0x49];
export const loadInteger = (address: Code, offset: number): Code => [address, 0x28, 2, unsigned(offset)];

/** The SIMD instruction with this number, on its operands. */
export const simd = (opcode: number, ...operands: Code[]): Code => [operands, 0xfd, unsigned(opcode)];
export const loadPair = (address: Code, offset: number): Code => [simd(0, address), 3, unsigned(offset)];
export const loadSplat = (address: Code): Code => [simd(10, address), 3, 0];
export const storePair = (address: Code, offset: number, value: Code): Code => [
  simd(11, address, value),
  3,
  unsigned(offset),
];

/** Adds a pair's first lane to its second, and that to the double at an address. */
export function addLanesTo(address: Code, pair: Code): Code {
  const lanes = [simd(33, pair), 0, simd(33, pair), 1, 0xa0];
  return [address, address, 0x2b, 3, 0, lanes, 0xa0, 0x39, 3, 0];
}

/** All ones in those lanes of a pair, `start` bytes into a block, that are among the block's first `bytes`. */
export function maskBelow(start: number, bytes: Code): Code {
  const starts = [start, start, start + 8, start + 8].map((own) => [own, 0, 0, 0]);
  return simd(57, [simd(12), starts], simd(17, bytes));
}

/** A double in both lanes, given its top two bytes; the others are 0. */
export function literalPair(top: number): Code {
  const double = [0, 0, 0, 0, 0, 0, top & 255, top >> 8];
  return [simd(12), double, double];
}

/** A function of four integers that returns nothing. Its locals are numbered after those. */
export class FunctionBody {
  readonly code: Code[] = [];
  private readonly locals: Code[] = [];

  local(type: typeof I32 | typeof V128): number {
    return 3 + this.locals.push([1, type]);
  }

  encode(): Code {
    return sized([list(this.locals), this.code, END]);
  }
}

/** The index of the imported function. Those of the module's own follow it. */
export const IMPORTED = 0;

/** A module that imports `engine.memory` and the function `engine.interpret`, and exports its last function as `run`. */
export function encodeModule(functions: readonly FunctionBody[]): Uint8Array<ArrayBuffer> {
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const bytes = flatten([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [[0x60, list([I32, I32, I32, I32]), 0]]),
    section(2, [
      [name('engine'), name('memory'), 2, 0, 0],
      [name('engine'), name('interpret'), 0, 0],
    ]),
    section(
      3,
      functions.map(() => 0),
    ),
    section(7, [[name('run'), 0, unsigned(functions.length)]]),
    section(
      10,
      functions.map((body) => body.encode()),
    ),
  ]);
  buffer = new Uint8Array(0);
  return bytes;
}
