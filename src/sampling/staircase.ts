// Rejection for a law with one mode on more whole numbers than a table can hold. The envelope is a staircase
// that follows the probabilities so closely that they seldom need computing.
import { categorical } from '../distributions/categorical.js';
import type { Distribution } from '../distributions/distribution.js';
import * as kernel from '../engine/kernels.js';
import { type Block, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type Interval, Sampler, type Step } from '../rng/sampler.js';

/** A stair is split until its lower end is this share of its higher. */
const FLATNESS = 0.96;
const MOST_STAIRS = 1 << 14;
/** Enough thirds to bring any interval of doubles down to its rounding. */
const MODE_STEPS = 100;

/** Over `width` numbers from `start`, the probabilities are between `least` and `most`. */
export interface Stair {
  readonly start: number;
  readonly width: number;
  readonly least: number;
  readonly most: number;
}

function findMode(law: Distribution, [low, high]: Interval): number {
  for (let i = 0; i < MODE_STEPS && low < high; i++) {
    const third = Math.floor((high - low) / 3);
    if (law.densityAt(low + third, true) < law.densityAt(high - third, true)) low += third + 1;
    else high -= third + 1;
  }
  return low;
}

function buildStairs(law: Distribution, [first, last]: Interval): Stair[] {
  const mode = findMode(law, [first, last]);
  const stairs: Stair[] = [];
  const pending = [
    [first, mode - first],
    [mode, last - mode + 1],
  ];
  for (const [start, width] of pending) {
    if (width <= 0) continue;
    const ends = [law.densityAt(start, false), law.densityAt(start + width - 1, false)];
    const [least, most] = [Math.min(...ends), Math.max(...ends)];
    const half = Math.floor(width / 2);
    if (least >= FLATNESS * most || pending.length > MOST_STAIRS) stairs.push({ start, width, least, most });
    else pending.push([start, half], [start + half, width - half]);
  }
  return stairs;
}

/** Gives NaN in place of a rejected proposal. */
export class Staircase extends Sampler<number> {
  private readonly stairs: Stair[];
  private readonly chooser: Sampler<number>;

  constructor(
    private readonly law: Distribution,
    likely: Interval,
  ) {
    super();
    this.stairs = buildStairs(law, likely);
    this.chooser = categorical({ weights: this.stairs.map(({ width, most }) => width * most) });
  }

  get family(): string {
    return 'staircase';
  }

  get parameters(): object {
    return { law: this.law, stairs: this.stairs, proposal: this.chooser };
  }

  open(workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    const uniforms = workspace.columns(2);
    const choose = this.chooser.open(workspace, source, [out]);
    return (count) => {
      choose(count);
      for (const block of uniforms) kernel.takeUniforms(source.handle(), block, count);
      const [values, across, up] = [out, ...uniforms].map((block) => view(block, count));
      for (let i = 0; i < count; i++) {
        const { start, width, least, most } = this.stairs[values[i]];
        const x = start + Math.floor(across[i] * width);
        const height = up[i] * most;
        values[i] = height <= least || height <= this.law.densityAt(x, false) ? x : Number.NaN;
      }
    };
  }
}
