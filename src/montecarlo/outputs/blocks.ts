import * as kernel from '../../engine/kernels.js';
import { BLOCK, type Block, blockFrom } from '../../engine/memory.js';
import type { Source } from '../../engine/source.js';
import type { Workspace } from '../../engine/workspace.js';
import type { Model } from '../../model/model.js';

/**
 * Makes `count` runs, and shows each output's values in order, BLOCK at a time but for the last. So sums round in the
 * same way however many runs the model makes at once.
 */
export function forEachBlock(
  model: Model,
  workspace: Workspace,
  source: Source,
  count: number,
  visit: (output: number, values: Block, size: number) => void,
): void {
  const { dimension } = model;
  const runs = model.compiled.open(workspace, count);
  const { width } = runs;
  const gathered = width < Math.min(BLOCK, count) ? workspace.columns(dimension) : undefined;
  const step = width >= count ? count : Math.max(BLOCK, width - (width % BLOCK));
  for (let done = 0; done < count; done += step) {
    const size = Math.min(step, count - done);
    for (let made = 0; made < size; made += width) {
      const part = Math.min(width, size - made);
      runs.draw(source, part);
      if (gathered)
        for (let j = 0; j < dimension; j++) kernel.copyTo(gathered[j], made, runs.column(j), part);
    }
    for (let j = 0; j < dimension; j++) {
      const column = gathered ? gathered[j] : runs.column(j);
      for (let start = 0; start < size; start += BLOCK)
        visit(j, blockFrom(column, start), Math.min(BLOCK, size - start));
    }
  }
}
