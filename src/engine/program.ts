// Runs programs over blocks: interpreted at first, and compiled once they have done enough work.
import {
  codeOf,
  INSTRUCTION_WORDS,
  instructionWords,
  type Op,
  type Program,
  referenceTo,
} from '../compiler/program.js';
import {
  type CacheEntry,
  cacheEntry,
  compileProgram,
  isInterpreter,
  type Runner,
  repaysCompiling,
} from './code-cache.js';
import { addressOf, blockAt } from './handles.js';
import { interpret } from './kernels.js';
import { allocate, type Block, heap } from './memory.js';
import type { Workspace } from './workspace.js';

/** Computes the first `count` values, at most BLOCK, of some blocks from those of others. */
export type Step = (count: number) => void;

export interface Movable {
  readonly step: Step;
  readonly point: (register: number, block: Block) => void;
}

/** A kernel writes at least 8 values, so a computed scalar needs that much room. */
const SCALAR_LENGTH = 8;
/** A call of the interpreter costs about as much as this many further values. */
const CALL_COST = 32;
/** A program that does less than this does not look in the cache. */
const VALUES_BEFORE_LOOKUP = 4096;

export class Executable {
  private readonly words: readonly number[];
  private runner: Runner | undefined = undefined;
  private entry: CacheEntry | undefined = undefined;
  private interpreted = 0;

  constructor(readonly program: Program) {
    this.words = instructionWords(program);
  }

  /** The outputs must be distinct from the inputs, which are never overwritten. A scalar input is a block's first value. */
  bind(workspace: Workspace, inputs: readonly Block[], outputs: readonly Block[]): Step {
    return this.bindMovable(workspace, [...inputs, ...outputs], () => workspace.block()).step;
  }

  /**
   * The same, with a way to point an input or an output at another block between steps.
   * @param given the inputs, and then the outputs
   * @param temporary gives the blocks that it works in, which hold nothing from one step to the next
   */
  bindMovable(workspace: Workspace, given: readonly Block[], temporary: (index: number) => Block): Movable {
    const { length } = this.program.instructions;
    if (!this.runner && workspace.valuesAhead >= VALUES_BEFORE_LOOKUP) {
      this.entry ??= cacheEntry(this.program, this.words);
      if (repaysCompiling(this.entry, workspace.valuesAhead)) this.compile();
    }
    const code = this.write(workspace, given, temporary);
    const addresses = blockAt(addressOf(code) + 4 * this.words.length);
    return {
      step: (count) => {
        if (count > 0) (this.runner ?? this.warmUp(count))(code, length, addresses, count);
      },
      point: (register, block) => {
        heap.u32[(addressOf(addresses) >> 2) + register] = addressOf(block);
      },
    };
  }

  /** Makes the next call run compiled code, whatever work has been done. */
  compile(): void {
    this.entry ??= cacheEntry(this.program, this.words);
    this.entry.compiled ??= compileProgram(this.program);
    this.runner = this.entry.compiled;
  }

  get isCompiled(): boolean {
    return this.runner !== undefined && !isInterpreter(this.runner);
  }

  /** Lays out the instructions, the address of each register, and the scalars. */
  private write(workspace: Workspace, given: readonly Block[], temporary: (index: number) => Block): Block {
    const { words } = this;
    const { isScalar, constants } = this.program;
    const tableLength = (words.length + isScalar.length + 1) >> 1;
    const addresses: number[] = given.map(addressOf);
    let length = tableLength;
    let temporaries = 0;
    for (let register = given.length; register < isScalar.length; register++) {
      addresses.push(isScalar[register] ? length : addressOf(temporary(temporaries++)));
      if (isScalar[register]) length += constants.has(register) ? 1 : SCALAR_LENGTH;
    }
    const code = workspace.block(length);
    const { u32, f64 } = heap;
    for (let register = given.length; register < isScalar.length; register++) {
      if (isScalar[register]) addresses[register] = addressOf(code) + 8 * addresses[register];
    }
    for (const [register, value] of constants) f64[addresses[register] >> 3] = value;
    let at = addressOf(code) >> 2;
    for (let i = 0; i < words.length; i++) u32[at++] = words[i];
    for (let i = 0; i < addresses.length; i++) u32[at++] = addresses[i];
    return code;
  }

  private warmUp(count: number): Runner {
    this.interpreted += count + CALL_COST;
    if (this.interpreted >= VALUES_BEFORE_LOOKUP) {
      this.entry ??= cacheEntry(this.program, this.words);
      this.entry.wait -= this.interpreted;
      this.interpreted = 0;
      if (repaysCompiling(this.entry, 0)) this.compile();
    }
    return this.runner ?? interpret;
  }
}

/** The instruction, the addresses and the registers of `evaluate`: the operands, then the result. */
let single: Block | undefined;

/** An operation on constants, with the very bits that it gives on blocks. */
export function evaluate(op: Op, values: readonly number[]): number {
  if (op === 'add') return values[0] + values[1];
  if (op === 'multiply') return values[0] * values[1];
  if (op === 'divide') return values[0] / values[1];
  single ??= allocate(2 * SCALAR_LENGTH);
  const { u32, f64 } = heap;
  const code = addressOf(single) >> 2;
  const addresses = code + INSTRUCTION_WORDS;
  const registers = (code >> 1) + 5;
  u32[code] = codeOf(op);
  u32[code + 1] = referenceTo(3, true);
  for (let i = 0; i < 3; i++) {
    u32[code + 2 + i] = referenceTo(i, true);
    f64[registers + i] = values[i] ?? 0;
  }
  for (let i = 0; i < 4; i++) u32[addresses + i] = 8 * (registers + i);
  interpret(single, 1, blockAt(4 * addresses), 1);
  return f64[registers + 3];
}
