// Turns a program into WebAssembly. Each straight run of arithmetic becomes one SIMD loop with its values in locals,
// and the maths functions between the loops go to the interpreter, which calls their kernels.
import {
  addLanesTo,
  below,
  type Code,
  call,
  doWhile,
  encodeModule,
  FunctionBody,
  get,
  I32,
  IMPORTED,
  integer,
  loadInteger,
  loadPair,
  loadSplat,
  maskBelow,
  minus,
  plus,
  set,
  storePair,
  times,
  V128,
  when,
} from './encoder.js';
import { masked, numberPair, ONE, operate, type Pair, sumOf, truthPair } from './lanes.js';
import { type Arithmetic, INSTRUCTION_WORDS, type Program } from './program.js';
import { type Stage, stagesOf } from './stages.js';

/** Every function takes what the interpreter does: the instructions, their number, the registers' addresses, and a count. */
const [INSTRUCTIONS, , ADDRESSES, COUNT] = [0, 1, 2, 3];
/** A loop up to this long takes four pairs in a turn, and a longer one two. One with sums takes two, which fixes their order. */
const SHORT_LOOP = 12;

function emitStage({ kind, instructions, kept, summed }: Stage, { isScalar, sums }: Program): FunctionBody {
  const body = new FunctionBody();
  const turn: Code[] = [];
  const define = (place: Code[], type: typeof I32 | typeof V128, value: Code): Code => {
    const local = body.local(type);
    place.push(set(local, value));
    return get(local);
  };
  const keep = (value: Code): Code => define(turn, V128, value);
  const offset = body.local(I32);
  const one = define(body.code, V128, ONE);
  const addressOf = (register: number): Code => loadInteger(get(ADDRESSES), 4 * register);
  const cursors: Code[] = [];
  const cursorOf = (register: number): Code => {
    cursors[register] ??= define(turn, I32, plus(define(body.code, I32, addressOf(register)), get(offset)));
    return cursors[register];
  };
  const width = kind === 'once' ? 1 : instructions.length <= SHORT_LOOP && summed.length === 0 ? 4 : 2;
  const copies = Array.from({ length: width }, (_, i) => i);
  const held: Pair[][] = [];
  const read = (register: number): Pair[] => {
    if (held[register]) return held[register];
    const splat = isScalar[register] ? define(body.code, V128, loadSplat(addressOf(register))) : undefined;
    held[register] = copies.map((i) => numberPair(splat ?? keep(loadPair(cursorOf(register), 16 * i))));
    return held[register];
  };
  for (const { op, result, operands } of instructions) {
    const pairs = operands.map(read);
    held[result] = copies.map((i) => {
      const outcome = operate(
        op as Arithmetic,
        pairs.map((operand) => operand[i]),
        keep,
        one,
      );
      return 'value' in outcome
        ? numberPair(keep(outcome.value))
        : truthPair(keep(outcome.yes), keep(outcome.no), one);
    });
  }
  for (const register of kept) {
    const cursor = cursorOf(register);
    turn.push(copies.map((i) => storePair(cursor, 16 * i, held[register][i].value)));
  }
  if (kind === 'once') {
    body.code.push(turn);
    return body;
  }
  const end = define(body.code, I32, times(get(COUNT), integer(8)));
  const next = plus(get(offset), integer(16 * width));
  if (summed.length === 0) {
    body.code.push(doWhile([turn, set(offset, next)], below(get(offset), end)));
    return body;
  }
  const totals = summed.map(() => body.local(V128));
  const addUp = (part: (pair: Code, i: number) => Code): Code =>
    summed.map((register, k) => {
      const [a, b] = held[register].map(({ value }, i) => part(value, i));
      return set(totals[k], sumOf(get(totals[k]), sumOf(a, b)));
    });
  // The last turn may pass the end, and what it finds there must add nothing.
  const isBeforeLast = below(next, end);
  body.code.push(
    when(isBeforeLast, doWhile([turn, addUp((pair) => pair), set(offset, next)], isBeforeLast)),
    turn,
    addUp((pair, i) => masked(pair, maskBelow(16 * i, minus(end, get(offset))))),
    summed.map((register, k) => addLanesTo(addressOf(sums?.get(register) as number), get(totals[k]))),
  );
  return body;
}

/** A module whose `run` does what the interpreter would do with the program. */
export function emit(program: Program): Uint8Array<ArrayBuffer> {
  const functions: FunctionBody[] = [];
  const run = new FunctionBody();
  for (const stage of stagesOf(program)) {
    const target = stage.kind === 'kernels' ? IMPORTED : functions.push(emitStage(stage, program));
    const first = plus(get(INSTRUCTIONS), integer(4 * INSTRUCTION_WORDS * stage.start));
    run.code.push(call(target, first, integer(stage.instructions.length), get(ADDRESSES), get(COUNT)));
  }
  return encodeModule([...functions, run]);
}
