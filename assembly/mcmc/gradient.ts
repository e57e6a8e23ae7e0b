// What a log density and its gradient need besides compiled loops. They work in one array of cells.
import { Block, bytesOf } from '../block';
import { add, first, mul, mulAdd, second, splat } from '../lanes';
import { exp, log, log1p } from '../math';
import { interpret } from '../program';
import { Op } from '../program/instruction';

/** The tape's own operations. They are numbered as in src/mcmc/density/tape.ts. */
const ACCUMULATE = 64;
const ACCUMULATE_PRODUCT = 65;

/** One instruction for the interpreter, the addresses of its registers, and the registers: three operands and the result. */
const INSTRUCTION = memory.data<u32>([0, 13, 1, 5, 9]);
const ADDRESSES = memory.data(16, 16);
const REGISTERS = memory.data(24 + 128, 16);

function interpreted(op: i32, a: f64, b: f64, c: f64): f64 {
  store<i32>(INSTRUCTION, op);
  for (let k = 0; k < 4; k++) store<usize>(ADDRESSES + 4 * k, REGISTERS + bytesOf(k));
  store<f64>(REGISTERS, a);
  store<f64>(REGISTERS, b, 8);
  store<f64>(REGISTERS, c, 16);
  interpret(INSTRUCTION, 1, ADDRESSES, 1);
  return load<f64>(REGISTERS, 24);
}

/** 1, 0, or NaN where neither holds. @inline */
function verdict(yes: bool, no: bool): f64 {
  return yes ? 1 : no ? 0 : NaN;
}

/** @inline */
function operand(cells: usize, step: usize, k: i32): f64 {
  return load<f64>(cells + load<u32>(step + 4 * k, 8));
}

function rarer(op: i32, a: f64, b: f64, c: f64): f64 {
  // biome-ignore format: a table
  switch (op) {
    case Op.Exp: return exp(a);
    case Op.Log: return log(a);
    case Op.Log1p: return log1p(a);
    case Op.Sqrt: return sqrt(a);
    case Op.Abs: return abs(a);
    case Op.Sign: return a === 0 || isNaN(a) ? a : copysign(1.0, a);
    case Op.Min: return min(a, b);
    case Op.Max: return max(a, b);
    case Op.Less: return verdict(a < b, a >= b);
    case Op.LessOrEqual: return verdict(a <= b, a > b);
    case Op.Equal: return verdict(a === b, a < b || a > b);
    case Op.NotEqual: return verdict(a < b || a > b, a === b);
    case Op.And: return verdict(abs(a) > 0 && abs(b) > 0, a === 0 || b === 0);
    case Op.Or: return verdict(abs(a) > 0 || abs(b) > 0, a === 0 && b === 0);
    case Op.IfElse: return isNaN(a) ? a : a !== 0 ? b : c;
    case Op.Copy: return a;
    default: return interpreted(op, a, b, c);
  }
}

/** Runs `length` steps on single cells. A step has five words: the operation, and the byte offsets of its result and operands. */
export function runTape(cells: Block, tape: Block, length: i32): void {
  for (let step = tape, end = tape + 20 * length; step < end; step += 20) {
    const op = load<i32>(step);
    const out = cells + load<u32>(step, 4);
    const a = operand(cells, step, 0);
    const b = operand(cells, step, 1);
    // An adjoint of 0 adds nothing, even where the derivative is infinite or NaN.
    if (op === ACCUMULATE_PRODUCT) {
      if (a !== 0) store<f64>(out, load<f64>(out) + a * b);
    } else if (op === ACCUMULATE) store<f64>(out, load<f64>(out) + a);
    else if (op === Op.Multiply) store<f64>(out, a * b);
    else if (op === Op.Add) store<f64>(out, a + b);
    else if (op === Op.Subtract) store<f64>(out, a - b);
    else if (op === Op.Divide) store<f64>(out, a / b);
    else store<f64>(out, rarer(op, a, b, operand(cells, step, 2)));
  }
}

/** For a `count` that is a multiple of 8. */
export function dot(x: Block, y: Block, count: i32): f64 {
  let a = splat(0);
  let b = a;
  for (let i: usize = 0, end = bytesOf(count); i < end; i += 64) {
    a = add(a, mulAdd(v128.load(x + i), v128.load(y + i), mul(v128.load(x + i, 16), v128.load(y + i, 16))));
    b = add(
      b,
      mulAdd(v128.load(x + i, 32), v128.load(y + i, 32), mul(v128.load(x + i, 48), v128.load(y + i, 48))),
    );
  }
  a = add(a, b);
  return first(a) + second(a);
}

/** out[0] += the sum of x, in the order of a compiled loop (src/compiler/emit.ts): four at a time, padded with zeros. */
export function addSum(out: Block, x: Block, count: i32): void {
  let sum = splat(0);
  let at = x;
  for (const end = x + bytesOf(count & ~3); at < end; at += 32)
    sum = add(sum, add(v128.load(at), v128.load(at, 16)));
  const rest = count & 3;
  if (rest > 0) {
    const early = f64x2(load<f64>(at), rest > 1 ? load<f64>(at, 8) : 0);
    sum = add(sum, add(early, f64x2(rest > 2 ? load<f64>(at, 16) : 0, 0)));
  }
  store<f64>(out, load<f64>(out) + (first(sum) + second(sum)));
}

/** out += factor x, for exactly `count` values. */
export function addScaled(out: Block, x: Block, count: i32, factor: f64): void {
  const factors = splat(factor);
  let i: usize = 0;
  for (const end = bytesOf(count & ~1); i < end; i += 16)
    v128.store(out + i, add(v128.load(out + i), mul(v128.load(x + i), factors)));
  if (count & 1) store<f64>(out + i, load<f64>(out + i) + load<f64>(x + i) * factor);
}

/** cells[list[j]] += x[j]. */
export function addListed(cells: Block, x: Block, list: Block, count: i32): void {
  for (let j = 0; j < count; j++) {
    const cell = cells + bytesOf(load<i32>(list + 4 * j));
    store<f64>(cell, load<f64>(cell) + load<f64>(x + bytesOf(j)));
  }
}
