// The form that the interpreter and the emitter both read: a list of operations on blocks of values.

/** The operations that a compiled loop does in registers. */
// biome-ignore format: one row a kind
const ARITHMETIC = [
  'copy', 'sqrt', 'abs', 'sign', 'floor', 'ceil', 'round',
  'add', 'subtract', 'multiply', 'divide', 'min', 'max', 'less', 'lessOrEqual', 'equal', 'notEqual', 'and', 'or',
  'ifelse',
] as const;

/** The operations that are kernels, and so run between the loops. */
// biome-ignore format: one row a kind
const FUNCTIONS = [
  'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'cbrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan',
  'sinh', 'cosh', 'tanh', 'lgamma', 'dnorm', 'pnorm', 'qnorm', 'pow', 'atan2', 'mod', 'digamma',
] as const;

export type Arithmetic = (typeof ARITHMETIC)[number];
export type Op = Arithmetic | (typeof FUNCTIONS)[number];

/** In the order of Op in assembly/program/instruction.ts. */
const CODES = /* @__PURE__ */ (() => new Map([...ARITHMETIC, ...FUNCTIONS].map((op, code) => [op, code])))();

export const codeOf = (op: Op): number => CODES.get(op) as number;

export const opOf = (code: number): Op | undefined => ARITHMETIC[code] ?? FUNCTIONS[code - ARITHMETIC.length];

export function isArithmetic(op: Op): op is Arithmetic {
  return codeOf(op) < ARITHMETIC.length;
}

/** One operation, on registers. Its result may replace one of its operands. */
export interface Instruction {
  readonly op: Op;
  readonly result: number;
  readonly operands: readonly number[];
}

/**
 * Registers are numbered with the inputs first and the outputs next. A register is a block, or else a scalar: one
 * value that stands for a whole block. An instruction whose result is a scalar runs once a call.
 */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly inputs: number;
  readonly outputs: number;
  /** For each register. */
  readonly isScalar: readonly boolean[];
  /** The values of the registers that are constants. Compiled code does not depend on them. */
  readonly constants: ReadonlyMap<number, number>;
  /**
   * Outputs that are wanted only for their sums, each with the scalar input to add that to. Compiled code adds them up
   * in place of storing them. The interpreter stores them, and its caller must add them with the kernel `addSum`.
   */
  readonly sums?: ReadonlyMap<number, number>;
}

/** The 32-bit words of an instruction: the operation, the result and three operands. */
export const INSTRUCTION_WORDS = 5;

export const referenceTo = (register: number, isScalar: boolean): number => 4 * register + (isScalar ? 1 : 0);

/** The instructions as assembly/program/instruction.ts reads them. */
export function instructionWords({ instructions, isScalar }: Program): number[] {
  const words = new Array<number>(INSTRUCTION_WORDS * instructions.length);
  let at = 0;
  for (const { op, result, operands } of instructions) {
    words[at++] = codeOf(op);
    words[at++] = referenceTo(result, isScalar[result]);
    for (let i = 0; i < 3; i++) {
      const operand = operands[i < operands.length ? i : 0];
      words[at++] = referenceTo(operand, isScalar[operand]);
    }
  }
  return words;
}
