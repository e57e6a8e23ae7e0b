import { categorical } from '../distributions/categorical.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { fillBlock, indexAt } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { Sampler, type Step } from '../rng/sampler.js';

/**
 * Up to this many components stay open. More are opened for each block, so that their buffers do not add up.
 * A component that keeps spare values then drops them, so this affects the stream.
 */
export const MOST_OPEN = 16;

/** Chooses a block's components, draws each one's share in bulk, and puts the values where they were chosen. */
export class MixtureSampler extends Sampler {
  private readonly chooser: Sampler<number>;

  constructor(
    private readonly components: readonly Sampler[],
    private readonly weights: Float64Array,
  ) {
    super();
    this.chooser = categorical({ weights });
  }

  get family(): string {
    return 'mixture';
  }

  get parameters(): object {
    return { components: [...this.components], weights: [...this.weights] };
  }

  override get dimension(): number {
    return this.components[0].dimension;
  }

  override get isVector(): boolean {
    return this.components[0].isVector;
  }

  open(workspace: Workspace, source: Source, columns: readonly Block[]): Step {
    const { components } = this;
    const [labels, places] = workspace.columns(2);
    const groups = workspace.block(BLOCK);
    const tallies = workspace.block(components.length);
    fillBlock(tallies, 0, components.length);
    const drawn = workspace.columns(columns.length);
    const choose = this.chooser.open(workspace, source, [labels]);
    const steps: Step[] = [];
    const draw = (label: number, count: number): void => {
      if (components.length > MOST_OPEN) {
        withWorkspace((brief) => components[label].open(brief, source, drawn)(count));
        return;
      }
      steps[label] ??= components[label].open(workspace, source, drawn);
      steps[label](count);
    };
    return (count) => {
      choose(count);
      const found = kernel.groupLabels(groups, places, tallies, labels, count);
      for (let group = 0, done = 0; group < found; group++) {
        const share = indexAt(groups, 2 * group + 1);
        draw(indexAt(groups, 2 * group), share);
        for (let j = 0; j < columns.length; j++)
          kernel.scatterBlock(columns[j], drawn[j], places, done, share);
        done += share;
      }
    };
  }
}
