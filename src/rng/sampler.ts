import type { Block } from '../engine/memory.js';
import type { Step } from '../engine/program.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { invalid } from '../validation/arguments.js';
import { INSPECT, type Inspection, inspected } from '../validation/inspect.js';
import { drawOne } from './single-draws.js';

/** One draw: a number, or the coordinates of a point. */
export type Draw = number | Float64Array;

export type { Step };

/** The two ends of a range, either of which may be infinite. */
export type Interval = readonly [low: number, high: number];

export const REAL_LINE: Interval = /* @__PURE__ */ Object.freeze([-Infinity, Infinity] as const);
export const POSITIVE_LINE: Interval = /* @__PURE__ */ Object.freeze([0, Infinity] as const);

/** How a sampler follows from independent others, with no randomness of its own. */
export interface Recipe {
  /** The same objects every time. */
  readonly parts: readonly Sampler[];
  /** `inputs` holds the coordinates of all the parts, in order. */
  bind(workspace: Workspace, inputs: readonly Block[], columns: readonly Block[]): Step;
}

/** A block that `step` fills with the next values of row after row. */
export interface Flat {
  readonly block: Block;
  readonly step: Step;
  /** Where it has one, it is told of rows before their values are asked for, so that it can make many at once. */
  expect?(rows: number): void;
}

/** Anything that a generator can draw from. It is immutable, and holds no random state. */
export abstract class Sampler<Value extends Draw = Draw> {
  /** A type only. The other members that name `Value` are internal, and `rng.draw` must infer it from one. */
  declare protected readonly drawn: Value;

  /** The name of the function that made it. */
  abstract get family(): string;

  /** What it was made from, with the defaults filled in. */
  abstract get parameters(): object;

  /** How many numbers one draw has. */
  get dimension(): number {
    return 1;
  }

  /** What it was made from, for logs. */
  toJSON(): object {
    return { family: this.family, ...this.parameters };
  }

  /** Whether a draw is an array, which a multivariate family's is even in one dimension. @internal */
  get isVector(): boolean {
    return this.dimension > 1;
  }

  /** For a law known to be continuous, the interval that holds its values strictly. @internal */
  get continuousRange(): Interval | undefined {
    return undefined;
  }

  /** Whether its values are known to be a smooth function of uniforms. @internal */
  get isSmooth(): boolean {
    return false;
  }

  /** `continuousRange`, narrowed to the values of one coordinate. @internal */
  coordinateRange(_index: number): Interval | undefined {
    return this.continuousRange;
  }

  /** It lets an estimator mirror or stratify the parts. @internal */
  get recipe(): Recipe | undefined {
    return undefined;
  }

  /** Prepares to draw from `source` into one block for each coordinate. @internal */
  abstract open(workspace: Workspace, source: Source, columns: readonly Block[]): Step;

  /**
   * Where a sampler has it, gives the values of row after row, at most BLOCK at a time, so that a row may be of any
   * length. @internal
   */
  openFlat?(workspace: Workspace, source: Source): Flat;

  /** One draw, equal to a block of one. @internal */
  drawFrom(source: Source): Value {
    return drawOne(this, source) as Value;
  }

  /** Where a sampler has it, fills an array of at most BLOCK values sooner than `open` would. @internal */
  fillShort?(source: Source, out: Float64Array): void;

  /** @internal */
  [INSPECT](...how: Inspection): string | object {
    const given = Object.entries(this.parameters).filter(([, value]) => value !== undefined);
    return inspected(`${this.family}(`, Object.fromEntries(given), ')', how);
  }
}

export function notASampler(caller: string, name: string, value: unknown): Error {
  const hint = typeof value === 'function' ? ' (call the function)' : '';
  return invalid(TypeError, caller, name, `a distribution, such as normal()${hint}`, value);
}

export function checkSampler(caller: string, name: string, value: unknown): Sampler {
  if (value instanceof Sampler) return value;
  throw notASampler(caller, name, value);
}

/** A sampler that is part of another takes several blocks for each coordinate: some 100 MB at this many. */
const LONGEST_PART = 4096;

/** For a sampler that becomes a part of another, where its rows cannot be of any length. */
export function checkPart(caller: string, name: string, value: unknown): Sampler {
  const sampler = checkSampler(caller, name, value);
  if (!sampler.openFlat || sampler.dimension <= LONGEST_PART) return sampler;
  const allowed = `at most ${LONGEST_PART} (draw longer arrays on their own, and combine the values)`;
  throw invalid(RangeError, caller, `the dimension of ${name}`, allowed, sampler.dimension);
}
