import { Block, bytesOf } from '../block';
import {
  acosBlock,
  asinBlock,
  atan2Block,
  atanBlock,
  cbrtBlock,
  cosBlock,
  coshBlock,
  dnormBlock,
  expBlock,
  expm1Block,
  lgammaBlock,
  log1pBlock,
  log2Block,
  log10Block,
  logBlock,
  pnormBlock,
  powBlock,
  qnormBlock,
  sinBlock,
  sinhBlock,
  tanBlock,
  tanhBlock,
} from '../math';
import { digammaBlock } from '../math/digamma';
import { modBlock } from '../math/modulo';
import { INSTRUCTION_BYTES, isOnce, Op, operandOf, opOf, resultOf, useRegisters } from './instruction';
import { choose, lanewise } from './lanewise';

function runFunction(op: Op, instruction: usize, count: i32): void {
  const out = resultOf(instruction);
  const x = operandOf(instruction, 0, count);
  // biome-ignore format: a table
  switch (op) {
    case Op.Exp: expBlock(out, x, count); break;
    case Op.Expm1: expm1Block(out, x, count); break;
    case Op.Log: logBlock(out, x, count); break;
    case Op.Log1p: log1pBlock(out, x, count); break;
    case Op.Log2: log2Block(out, x, count); break;
    case Op.Log10: log10Block(out, x, count); break;
    case Op.Cbrt: cbrtBlock(out, x, count); break;
    case Op.Sin: sinBlock(out, x, count); break;
    case Op.Cos: cosBlock(out, x, count); break;
    case Op.Tan: tanBlock(out, x, count); break;
    case Op.Asin: asinBlock(out, x, count); break;
    case Op.Acos: acosBlock(out, x, count); break;
    case Op.Atan: atanBlock(out, x, count); break;
    case Op.Sinh: sinhBlock(out, x, count); break;
    case Op.Cosh: coshBlock(out, x, count); break;
    case Op.Tanh: tanhBlock(out, x, count); break;
    case Op.Lgamma: lgammaBlock(out, x, count); break;
    case Op.Digamma: digammaBlock(out, x, count); break;
    case Op.Dnorm: dnormBlock(out, x, count); break;
    case Op.Pnorm: pnormBlock(out, x, count); break;
    case Op.Qnorm: qnormBlock(out, x, count); break;
    case Op.Pow: powBlock(out, x, operandOf(instruction, 1, count), count); break;
    case Op.Atan2: atan2Block(out, x, operandOf(instruction, 1, count), count); break;
    case Op.Mod: modBlock(out, x, operandOf(instruction, 1, count), count); break;
  }
}

/** Runs `length` instructions over the first `count` values, at least one, of the registers at `addresses`. */
export function interpret(code: Block, length: i32, addresses: Block, count: i32): void {
  useRegisters(addresses);
  const end = code + (length as usize) * INSTRUCTION_BYTES;
  for (let instruction = code; instruction < end; instruction += INSTRUCTION_BYTES) {
    const op = opOf(instruction);
    const values = isOnce(instruction) ? 1 : count;
    if (op < Op.IfElse) lanewise(op, instruction, bytesOf(values));
    else if (op === Op.IfElse) choose(instruction, bytesOf(values));
    else runFunction(op, instruction, values);
  }
}
