// Cuts a program into the loops, and the runs of kernels, that its compiled form calls in turn.
import { type Instruction, isArithmetic, type Program } from './program.js';

/** The time to optimise a function grows faster than its length. */
const LONGEST_LOOP = 64;
/** The turns of a loop overlap in the processor only if each has no more operations than this in a row. */
const LONGEST_CHAIN = 12;

/** Instructions that run together, from `start` on. */
export interface Stage {
  readonly kind: 'loop' | 'once' | 'kernels';
  readonly start: number;
  readonly instructions: Instruction[];
  /** The registers that it writes and something after it reads. */
  readonly kept: number[];
  /** The outputs that it completes and adds up. */
  readonly summed: number[];
}

export function stagesOf({ instructions, isScalar, inputs, outputs, sums }: Program): Stage[] {
  const stages: Stage[] = [];
  let depths = new Map<number, number>();
  instructions.forEach((instruction, start) => {
    const { op, result, operands } = instruction;
    const kind = !isArithmetic(op) ? 'kernels' : isScalar[result] ? 'once' : 'loop';
    let depth = 1 + Math.max(...operands.map((operand) => depths.get(operand) ?? 0));
    const last = stages.at(-1);
    const hasRoom = last?.kind === kind && last.instructions.length < LONGEST_LOOP;
    if (hasRoom && (kind !== 'loop' || depth <= LONGEST_CHAIN)) last.instructions.push(instruction);
    else {
      stages.push({ kind, start, instructions: [instruction], kept: [], summed: [] });
      [depths, depth] = [new Map(), 1];
    }
    depths.set(result, depth);
  });
  const live = new Set(Array.from({ length: outputs }, (_, i) => inputs + i));
  const unsummed = new Set(sums?.keys());
  for (const register of unsummed) live.delete(register);
  for (const stage of [...stages].reverse()) {
    stage.kept.push(...new Set(stage.instructions.map(({ result }) => result).filter((r) => live.has(r))));
    for (const { result, operands } of [...stage.instructions].reverse()) {
      if (unsummed.delete(result)) stage.summed.push(result);
      live.delete(result);
      for (const operand of operands) live.add(operand);
    }
  }
  return stages;
}
