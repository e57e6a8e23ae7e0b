// Many runs of a model at once.
import * as kernel from '../../engine/kernels.js';
import { BLOCK, type Block, blockFrom } from '../../engine/memory.js';
import type { Source } from '../../engine/source.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Memory } from '../flow/effects.js';
import type { Output } from '../outputs.js';
import { fault } from '../syntax/tree.js';
import { type Stage, sequence } from './control.js';
import { Frame } from './frame.js';
import { type Plan, Register } from './plan.js';

/** A ragged loop ends with its longest run, at few lanes. The more runs go in together, the less that costs each. */
const WIDEST = 32_768;
/** Bytes for all the lanes: beyond one block of them, and in any case. */
const WIDE_BUDGET = 8e6;
const BUDGET = 64e6;
/** An endless loop is found by this many runs, before many more are made to wait for it. */
const TRIALS = [2, 32, 512];

const tried = /* @__PURE__ */ new WeakMap<Plan, number>();

function widthOf({ memories, wideSlots, hasRaggedLoop }: Plan, wanted: number): number {
  const bytes = 8 * memories.reduce((sum, { length }) => sum + length, wideSlots);
  const blocks = hasRaggedLoop ? Math.floor(Math.min(WIDEST, WIDE_BUDGET / bytes) / BLOCK) : 1;
  const most = blocks > 1 ? blocks * BLOCK : Math.min(BLOCK, 8 * Math.floor(BUDGET / bytes / 8));
  return Math.max(8, Math.min(most, 8 * Math.ceil(wanted / 8)));
}

/** A run's values depend only on its own word and inputs, so any number may be made together. */
export class Runs {
  /** The most runs that one call makes. */
  readonly width: number;
  /** For each run, its random word; and 1, or -1 to mirror it. */
  readonly keys: Block;
  readonly signs: Block;
  private readonly frame: Frame;
  private readonly stage: Stage;

  /** @param wanted the most runs that the caller has use for at a time */
  constructor(
    private readonly plan: Plan,
    private readonly outputs: readonly Output[],
    workspace: Workspace,
    wanted: number,
  ) {
    this.width = widthOf(plan, wanted);
    this.frame = new Frame(plan, workspace, this.width);
    this.stage = sequence(this.frame, plan.parts);
    this.keys = this.frame.home(plan.key);
    this.signs = this.frame.home(plan.sign);
  }

  /** The values of an output in the latest runs. */
  column(index: number): Block {
    const { port, element } = this.outputs[index];
    return this.blockOf(this.plan.outputs[port], element);
  }

  /** Where to put the values of an `Input`, or of one of its elements, counted from 0. Undefined if nothing reads it. */
  input(name: string, element = 0): Block | undefined {
    const port = this.plan.inputs.get(name);
    return port && this.blockOf(port, element);
  }

  /** Gives each of `count` runs a word from the source. */
  takeKeys(source: Source, count: number): void {
    for (let start = 0; start < count; start += BLOCK)
      kernel.takeWords(source.handle(), blockFrom(this.keys, start), Math.min(BLOCK, count - start));
  }

  /** Makes `count` runs, with new keys. */
  draw(source: Source, count: number): void {
    this.takeKeys(source, count);
    this.run(count);
  }

  /** Makes `count` runs from `keys`, or from a design's coordinates; and returns how many coordinates a run took. */
  run(count: number, coordinates?: readonly Block[]): number {
    this.runUnchecked(count, coordinates);
    for (let j = 0; j < this.outputs.length; j++) {
      if (kernel.findNaN(this.column(j), count) < 0) continue;
      const { name, place } = this.outputs[j];
      throw fault(
        place,
        `the output ${name} is NaN in some run. Look for 0 / 0, Inf - Inf, or the log or the root of a negative number.`,
      );
    }
    return this.frame.coordinatesTaken;
  }

  /** The same, but an output may be NaN. */
  runUnchecked(count: number, coordinates?: readonly Block[]): void {
    const { frame, plan } = this;
    frame.coordinates = coordinates;
    for (const trial of plan.hasRaggedLoop ? TRIALS : []) {
      if (trial <= (tried.get(plan) ?? 0) || 8 * trial > count) continue;
      frame.coordinatesTaken = 0;
      this.stage(trial);
      tried.set(plan, trial);
    }
    frame.coordinatesTaken = 0;
    this.stage(count);
  }

  private blockOf(port: Register | Memory, element: number): Block {
    const { frame } = this;
    return port instanceof Register
      ? frame.holder(port).block
      : blockFrom(frame.cells(port), element * frame.stride);
  }
}
