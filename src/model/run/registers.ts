// Gives each register a block, which it shares with registers that are not live at the same time.
import {
  type Body,
  type ExitPart,
  type LaneTask,
  type Operand,
  type Part,
  Register,
  type Stretch,
  type Transfer,
} from './plan.js';

interface Life {
  readonly start: number;
  end: number;
  /** The stretch that wrote it, if one did. */
  readonly stretch: Stretch | undefined;
}

/** A loop that is being walked, with the registers from outside that it reads: they live until it ends. */
interface OpenLoop {
  readonly start: number;
  readonly body: Body;
  readonly outsiders: Set<Register>;
}

function usesOf(task: LaneTask): [reads: (Operand | undefined)[], writes: Operand[]] {
  if (task.kind === 'transfer') return [[task.from], [task.to]];
  if (task.kind === 'effect') return [[...task.inputs, task.origins], [...task.outputs]];
  return [[...task.inputs.values()], task.outputs.map(([, register]) => register)];
}

class Lives {
  readonly lives = new Map<Register, Life>();
  readonly exits: { exit: ExitPart; time: number; lanes: Body }[] = [];
  /** Written after a turn's last exit, so their lanes never have to move. */
  readonly nextValues = new Set<Operand>();
  time = 0;
  private readonly loops: OpenLoop[] = [];

  touch(operands: Iterable<Operand | undefined>, stretch?: Stretch): void {
    for (const register of operands) {
      if (!(register instanceof Register)) continue;
      const life = this.lives.get(register) ?? { start: this.time, end: this.time, stretch };
      this.lives.set(register, life);
      life.end = this.time;
      register.isWide ||= !stretch || life.stretch !== stretch;
      this.loops.find(({ start }) => start > life.start)?.outsiders.add(register);
    }
  }

  private transfers(transfers: readonly Transfer[]): void {
    this.touch(transfers.flatMap(({ from, to }) => [from, to]));
    this.time++;
  }

  walk(parts: readonly Part[]): void {
    for (const part of parts) {
      this.time++;
      if (part.kind === 'stretch') {
        this.touch(part.scalars.map((task) => (task.kind === 'view' ? task.register : undefined)));
        for (const task of part.tasks) {
          this.touch(usesOf(task).flat(), part);
          this.time++;
        }
      } else if (part.kind === 'exit') {
        this.touch([part.test.value]);
        this.exits.push({ exit: part, time: this.time, lanes: this.loops[this.loops.length - 1].body });
        this.transfers(part.results);
      } else if (part.kind === 'branch') {
        this.transfers(part.defaults);
        for (const { body, results } of part.sides) {
          this.touch([part.test.value]);
          this.transfers(body.imports);
          this.walk(body.parts);
          this.transfers(results);
        }
        this.touch([part.test.value]);
      } else this.loop(part);
    }
  }

  private loop({ body, origins, entries, carries }: Part & { kind: 'loop' }): void {
    // These hold their blocks all through the loop: exits write the results, and the carried pairs trade theirs.
    const results = body.parts.flatMap((part) =>
      part.kind === 'exit' ? part.results.map(({ to }) => to) : [],
    );
    const held = [
      ...results,
      ...carries.flatMap(({ from, to }) => [from, to]),
      body.isPacked ? origins : undefined,
    ];
    this.touch(held);
    this.transfers([...body.imports, ...entries]);
    const loop = { start: this.time, body, outsiders: new Set<Register>() };
    this.loops.push(loop);
    this.walk(body.parts);
    this.loops.pop();
    this.time++;
    this.touch([...held, ...loop.outsiders]);
    for (const { from } of carries) this.nextValues.add(from);
  }
}

/** Linear scan (Poletto and Sarkar, 1999). Returns how many blocks it takes. */
function assignSlots(lives: readonly (readonly [Register, Life])[]): number {
  const endings = [...lives].sort(([, a], [, b]) => a.end - b.end);
  const free: number[] = [];
  let [count, ended] = [0, 0];
  for (const [register, { start }] of lives) {
    for (; endings[ended][1].end < start; ended++) free.push(endings[ended][0].slot);
    register.slot = free.pop() ?? count++;
  }
  return count;
}

/** @param first registers that are written before the parts run, and `last` those that are read after */
export function allocateRegisters(
  parts: readonly Part[],
  first: readonly Register[],
  last: readonly Register[],
): { wideSlots: number; narrowSlots: number } {
  const walker = new Lives();
  walker.touch(first);
  walker.walk(parts);
  walker.time++;
  walker.touch([...first, ...last]);
  const lives = [...walker.lives].filter(([register]) => !register.isView);
  const wide = lives.filter(([register]) => register.isWide);
  for (const { exit, time, lanes } of walker.exits) {
    if (!lanes.isPacked) continue;
    for (const [register, { start, end }] of wide)
      if (register.lanes === lanes && start <= time && end > time && !walker.nextValues.has(register))
        exit.moving.push(register);
  }
  return {
    wideSlots: assignSlots(wide),
    narrowSlots: assignSlots(lives.filter(([register]) => !register.isWide)),
  };
}
