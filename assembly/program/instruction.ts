// An instruction is one pass over a block. It has five 32-bit words: the operation, the result and three operands.
// Each of the four names a register, as its offset in a table of addresses, plus 1 if it is a scalar.
// src/compiler/program.ts writes them.
import { BLOCK_BYTES, bytesOf } from '../block';

// biome-ignore format: one row a kind
export const enum Op {
  Copy, Sqrt, Abs, Sign, Floor, Ceil, Round,
  Add, Subtract, Multiply, Divide, Min, Max, Less, LessOrEqual, Equal, NotEqual, And, Or,
  IfElse,
  Exp, Expm1, Log, Log1p, Log2, Log10, Cbrt, Sin, Cos, Tan, Asin, Acos, Atan,
  Sinh, Cosh, Tanh, Lgamma, Dnorm, Pnorm, Qnorm, Pow, Atan2, Mod, Digamma,
}

export const INSTRUCTION_BYTES: usize = 20;

/** The values in one turn of a loop, and their size. */
export const TURN = 8;
export const TURN_BYTES: usize = 64;

const COPIES = memory.data(3 * BLOCK_BYTES, 64);

let registers: usize = 0;

/** @inline */
export function useRegisters(addresses: usize): void {
  registers = addresses;
}

/** @inline */
function addressOf(register: u32): usize {
  return load<u32>(registers + (register & ~1));
}

/** @inline */
export function opOf(instruction: usize): i32 {
  return load<i32>(instruction);
}

/** Whether the result is a scalar. @inline */
export function isOnce(instruction: usize): bool {
  return (load<u32>(instruction, 4) & 1) !== 0;
}

/** @inline */
export function resultOf(instruction: usize): usize {
  return addressOf(load<u32>(instruction, 4));
}

/** Where to read an operand. A scalar is first written out `copies` times. */
export function operandOf(instruction: usize, index: i32, copies: i32): usize {
  const register = load<u32>(instruction + 4 * index, 8);
  if ((register & 1) === 0) return addressOf(register);
  const start = COPIES + index * BLOCK_BYTES;
  const value = v128.load64_splat(addressOf(register));
  for (let at = start; at < start + bytesOf(copies); at += 16) v128.store(at, value);
  return start;
}

/** How far an operand moves in a turn: the TURN copies of a scalar are read again and again. @inline */
export function strideOf(instruction: usize, index: i32): usize {
  return load<u32>(instruction + 4 * index, 8) & 1 ? 0 : TURN_BYTES;
}
