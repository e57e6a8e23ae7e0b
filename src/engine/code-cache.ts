// Compiles the programs that run long enough to repay it, and keeps the latest. Programs that differ only in their
// constants share their code, and the work that they have done.
import { emit } from '../compiler/emit.js';
import { isArithmetic, type Program } from '../compiler/program.js';
import type { Block } from './handles.js';
import { coreExports } from './module.js';

/** Takes what `interpret` in assembly/program takes. */
export type Runner = (code: Block, length: number, addresses: Block, count: number) => void;

/** What is known of the programs that have the same instructions. */
export interface CacheEntry {
  compiled: Runner | undefined;
  /** How many more values to interpret before compiling. */
  wait: number;
}

const MOST_ENTRIES = 256;
const MOST_INSTRUCTIONS = 200_000;
/** Compiling takes as long as interpreting this many operations, and VALUES_TO_REPAY more for each instruction. */
const OPERATIONS_TO_REPAY = 2e6;
const VALUES_TO_REPAY = 2e5;

/** With the size of each, from the least recently used. */
const entries = /* @__PURE__ */ new Map<string, { entry: CacheEntry; size: number }>();
let held = 0;
let mayCompile = true;

export function cacheEntry(
  { instructions, inputs, outputs, sums }: Program,
  words: readonly number[],
): CacheEntry {
  const key = `${inputs} ${outputs} ${words}${sums ? ` ${[...sums]}` : ''}`;
  let found = entries.get(key);
  if (found) entries.delete(key);
  else {
    const arithmetic = instructions.filter(({ op }) => isArithmetic(op)).length;
    // Nothing else in a job hides the time to compile a long program, so that waits until the time is a small share.
    const wait = VALUES_TO_REPAY + OPERATIONS_TO_REPAY / arithmetic + Math.min(500 * arithmetic, 2e6);
    found = { entry: { compiled: undefined, wait }, size: instructions.length };
    held += found.size;
    for (const [oldest, { size }] of entries) {
      if (entries.size < MOST_ENTRIES && held <= MOST_INSTRUCTIONS) break;
      entries.delete(oldest);
      held -= size;
    }
  }
  entries.set(key, found);
  return found.entry;
}

/** Whether a program should run compiled from now on, if it is known to have `ahead` more values to compute. */
export function repaysCompiling({ compiled, wait }: CacheEntry, ahead: number): boolean {
  return compiled !== undefined || ahead >= wait;
}

export const isInterpreter = (runner: Runner): boolean => runner === coreExports().interpret;

/** The program as WebAssembly, or the interpreter where the host forbids compiling bytes. */
export function compileProgram(program: Program): Runner {
  const { memory, interpret } = coreExports();
  if (!mayCompile) return interpret;
  const bytes = emit(program);
  try {
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), {
      engine: { memory, interpret },
    });
    return instance.exports.run as Runner;
  } catch (error) {
    if (!WebAssembly.validate(bytes)) throw error;
    mayCompile = false;
    return interpret;
  }
}
