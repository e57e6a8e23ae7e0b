import { exponential } from '../distributions/exponential.js';
import { uniform } from '../distributions/uniform.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import type { Workspace } from '../engine/workspace.js';
import { type Interval, Sampler, type Step } from '../rng/sampler.js';
import { transform } from './transform.js';

/** Batches in a row with nothing inside. At the lowest rate in use, chance gives that less than once in 10^200. */
const PATIENCE = 32;

/** The values of a proposal that fall in an interval, which a fair share of them must. */
export class KeepInside extends Sampler<number> {
  constructor(
    readonly proposal: Sampler<number>,
    private readonly interval: Interval,
  ) {
    super();
  }

  get family(): string {
    return 'keepInside';
  }

  get parameters(): object {
    return { proposal: this.proposal, interval: this.interval };
  }

  open(workspace: Workspace, source: Source, [out]: readonly Block[]): Step {
    const batch = workspace.block();
    const propose = this.proposal.open(workspace, source, [batch]);
    const [low, high] = this.interval;
    let [size, kept, used] = [0, 0, 0];
    workspace.onRestart(() => {
      size = kept = used = 0;
    });
    return (count) => {
      for (let done = 0, misses = 0; done < count; ) {
        if (used === kept) {
          // The first batch suits the request, and each later one is twice as large, up to a block.
          size = Math.min(BLOCK, 2 * size || 8 * count);
          propose(size);
          kept = kernel.keepInside(batch, size, low, high);
          used = 0;
          misses = kept > 0 ? 0 : misses + 1;
          if (misses > PATIENCE) {
            throw new RangeError(
              `truncated: draws of ${this.proposal.family} never land in [${low}, ${high}].`,
            );
          }
        }
        const taken = Math.min(count - done, kept - used);
        kernel.copyValues(out, done, batch, used, taken);
        used += taken;
        done += taken;
      }
    };
  }
}

/**
 * A normal on an interval of small mass, after Robert (1995): an exponential proposal from the end nearer the
 * mean, or a uniform one where the interval is short. A rejected proposal becomes infinite, and so falls outside.
 * Offsets are taken from that end, so nothing cancels however far out it is.
 */
export function normalInside(mean: number, sd: number, [low, high]: Interval): Sampler<number> {
  const isLeft = mean - low > high - mean;
  const [end, unit] = isLeft ? [high, -sd] : [low, sd];
  const a = (end - mean) / unit;
  const width = (high - low) / sd;
  // Robert's best rate is a + shift.
  const shift = 2 / (a + Math.sqrt(a * a + 4));
  const rate = a + shift;
  const e = exponential();
  const dip = Math.min(a, 0);
  const proposal =
    rate * width < 1
      ? transform(
          'u * (slope + u * bend) + lift <= e ? u * span + end : Inf',
          { u: uniform(), e },
          {
            params: {
              slope: a * width,
              bend: (width * width) / 2,
              lift: (dip * dip) / 2,
              span: isLeft ? low - high : high - low,
              end,
            },
          },
        )
      : transform(
          '(y * scale - offset)^2 <= e ? y * stride + end : Inf',
          { y: e, e },
          { params: { scale: Math.SQRT1_2 / rate, offset: Math.SQRT1_2 * shift, stride: unit / rate, end } },
        );
  return new KeepInside(proposal, [low, Math.min(high, Number.MAX_VALUE)]);
}
