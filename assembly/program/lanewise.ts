// Operations on one, two or three operands, any of which may be a scalar. A mask of all ones is a NaN, so
// or-ing in `isNan` passes a NaN on through a comparison or a choice.
import { add, div, mul, splat, sub } from '../lanes';
import { Op, operandOf, resultOf, strideOf, TURN, TURN_BYTES } from './instruction';

/** Loaded, because V8 would build a literal vector anew at each use. */
const ONE = memory.data<f64>([1]);

/** @inline */
function isNan(x: v128): v128 {
  return f64x2.ne(x, x);
}

/** @inline */
function eitherNan(x: v128, y: v128): v128 {
  return v128.or(isNan(x), isNan(y));
}

/** @inline */
function isZero(x: v128): v128 {
  return f64x2.eq(x, splat(0));
}

/** Neither 0 nor NaN. @inline */
function isTrue(x: v128): v128 {
  return f64x2.gt(f64x2.abs(x), splat(0));
}

/** 1 where `yes`, 0 where `no`, and NaN where neither. @inline */
function verdict(yes: v128, no: v128, one: v128): v128 {
  return v128.andnot(v128.or(v128.not(yes), one), no);
}

/** @inline */
function withSignOf(magnitude: v128, x: v128): v128 {
  return v128.or(magnitude, v128.and(x, splat(-0.0)));
}

/** An operation on x, or on x and y. @inline */
function binary(op: Op, x: v128, y: v128, one: v128): v128 {
  if (op === Op.Copy) return x;
  if (op === Op.Sqrt) return f64x2.sqrt(x);
  if (op === Op.Abs) return f64x2.abs(x);
  if (op === Op.Sign) return v128.bitselect(withSignOf(one, x), x, isTrue(x));
  if (op === Op.Floor) return f64x2.floor(x);
  if (op === Op.Ceil) return f64x2.ceil(x);
  if (op === Op.Round) return f64x2.nearest(x);
  if (op === Op.Add) return add(x, y);
  if (op === Op.Subtract) return sub(x, y);
  if (op === Op.Multiply) return mul(x, y);
  if (op === Op.Divide) return div(x, y);
  if (op === Op.Min) return f64x2.min(x, y);
  if (op === Op.Max) return f64x2.max(x, y);
  if (op === Op.Less) return verdict(f64x2.lt(x, y), f64x2.ge(x, y), one);
  if (op === Op.LessOrEqual) return verdict(f64x2.le(x, y), f64x2.gt(x, y), one);
  if (op === Op.And) return v128.andnot(v128.or(one, eitherNan(x, y)), v128.or(isZero(x), isZero(y)));
  if (op === Op.Or) return v128.bitselect(one, eitherNan(x, y), v128.or(isTrue(x), isTrue(y)));
  return v128.or(v128.and(op === Op.Equal ? f64x2.eq(x, y) : f64x2.ne(x, y), one), eitherNan(x, y));
}

/**
 * The loops below take the addresses of x and y and their strides. This one is not unrolled: it is for
 * operations that are too slow to gain from it, or too rare to be worth the bytes. @inline
 */
function compactLoop(op: Op, out: usize, x: usize, dx: usize, y: usize, dy: usize, end: usize): void {
  const one = v128.load64_splat(ONE);
  do {
    v128.store(out, binary(op, v128.load(x), op < Op.Add ? one : v128.load(y), one));
    x += dx >> 2;
    y += dy >> 2;
    out += 16;
  } while (out < end);
}

/** @inline */
function unrolledLoop(op: Op, out: usize, x: usize, dx: usize, y: usize, dy: usize, end: usize): void {
  const one = v128.load64_splat(ONE);
  const isUnary = op < Op.Add;
  do {
    v128.store(out, binary(op, v128.load(x), isUnary ? one : v128.load(y), one));
    v128.store(out, binary(op, v128.load(x, 16), isUnary ? one : v128.load(y, 16), one), 16);
    v128.store(out, binary(op, v128.load(x, 32), isUnary ? one : v128.load(y, 32), one), 32);
    v128.store(out, binary(op, v128.load(x, 48), isUnary ? one : v128.load(y, 48), one), 48);
    x += dx;
    y += dy;
    out += TURN_BYTES;
  } while (out < end);
}

/** An operation on one operand or two. */
export function lanewise(op: Op, instruction: usize, bytes: usize): void {
  const out = resultOf(instruction);
  const x = operandOf(instruction, 0, TURN);
  const y = op < Op.Add ? x : operandOf(instruction, 1, TURN);
  const dx = strideOf(instruction, 0);
  const dy = strideOf(instruction, 1);
  const end = out + bytes;
  // biome-ignore format: a table
  switch (op) {
    case Op.Copy: unrolledLoop(Op.Copy, out, x, dx, y, dy, end); break;
    case Op.Sqrt: compactLoop(Op.Sqrt, out, x, dx, y, dy, end); break;
    case Op.Abs: unrolledLoop(Op.Abs, out, x, dx, y, dy, end); break;
    case Op.Sign: compactLoop(Op.Sign, out, x, dx, y, dy, end); break;
    case Op.Floor: compactLoop(Op.Floor, out, x, dx, y, dy, end); break;
    case Op.Ceil: compactLoop(Op.Ceil, out, x, dx, y, dy, end); break;
    case Op.Round: compactLoop(Op.Round, out, x, dx, y, dy, end); break;
    case Op.Add: unrolledLoop(Op.Add, out, x, dx, y, dy, end); break;
    case Op.Subtract: unrolledLoop(Op.Subtract, out, x, dx, y, dy, end); break;
    case Op.Multiply: unrolledLoop(Op.Multiply, out, x, dx, y, dy, end); break;
    case Op.Divide: compactLoop(Op.Divide, out, x, dx, y, dy, end); break;
    case Op.Min: unrolledLoop(Op.Min, out, x, dx, y, dy, end); break;
    case Op.Max: unrolledLoop(Op.Max, out, x, dx, y, dy, end); break;
    case Op.Less: unrolledLoop(Op.Less, out, x, dx, y, dy, end); break;
    case Op.LessOrEqual: unrolledLoop(Op.LessOrEqual, out, x, dx, y, dy, end); break;
    case Op.Equal: compactLoop(Op.Equal, out, x, dx, y, dy, end); break;
    case Op.NotEqual: compactLoop(Op.NotEqual, out, x, dx, y, dy, end); break;
    case Op.And: unrolledLoop(Op.And, out, x, dx, y, dy, end); break;
    case Op.Or: compactLoop(Op.Or, out, x, dx, y, dy, end); break;
  }
}

/** @inline */
function chosen(test: v128, yes: v128, no: v128): v128 {
  return v128.or(v128.bitselect(no, yes, isZero(test)), isNan(test));
}

/** x ? y : z. */
export function choose(instruction: usize, bytes: usize): void {
  let x = operandOf(instruction, 0, TURN);
  let y = operandOf(instruction, 1, TURN);
  let z = operandOf(instruction, 2, TURN);
  const dx = strideOf(instruction, 0) >> 1;
  const dy = strideOf(instruction, 1) >> 1;
  const dz = strideOf(instruction, 2) >> 1;
  let out = resultOf(instruction);
  const end = out + bytes;
  do {
    v128.store(out, chosen(v128.load(x), v128.load(y), v128.load(z)));
    v128.store(out, chosen(v128.load(x, 16), v128.load(y, 16), v128.load(z, 16)), 16);
    x += dx;
    y += dy;
    z += dz;
    out += 32;
  } while (out < end);
}
