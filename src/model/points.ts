// A model's runs as an estimator's points: a block at a time, in a column for each output.
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, blockFrom, view } from '../engine/memory.js';
import type { Source } from '../engine/source.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import type { Step } from '../rng/sampler.js';
import type { Compiled } from './compiled.js';
import type { Runs } from './run/runs.js';

/** Makes runs from the next words of a source, and then their mirror images. */
function drawPairs(runs: Runs, source: Source, pairs: number): void {
  for (let start = 0; start < pairs; start += BLOCK)
    kernel.takeWords(source.handle(), blockFrom(runs.keys, start), Math.min(BLOCK, pairs - start));
  kernel.copyTo(runs.keys, pairs, runs.keys, pairs);
  view(runs.signs, 2 * pairs)
    .fill(1, 0, pairs)
    .fill(-1, pairs);
  runs.run(2 * pairs);
}

/**
 * Gives the step that writes the next runs. It makes them ahead, many at a time, so nothing else may read the source.
 * @param total how many runs all the steps will ask for
 * @param isMirrored whether the second half of each step's runs mirrors the first
 */
export function openAhead(
  compiled: Compiled,
  workspace: Workspace,
  source: Source,
  columns: readonly Block[],
  total: number,
  isMirrored: boolean,
): Step {
  const runs = compiled.open(workspace, total, isMirrored ? 'mirrored' : 'words');
  const sides = isMirrored ? 2 : 1;
  let [unmade, made, taken] = [total / sides, 0, 0];
  return (count) => {
    const wanted = count / sides;
    for (let done = 0; done < wanted; ) {
      if (taken === made) {
        [made, taken] = [Math.min(runs.width / sides, Math.max(unmade, wanted - done)), 0];
        unmade -= made;
        if (isMirrored) drawPairs(runs, source, made);
        else runs.draw(source, made);
      }
      const size = Math.min(wanted - done, made - taken);
      for (let side = 0; side < sides; side++)
        for (let j = 0; j < columns.length; j++)
          kernel.copyTo(
            columns[j],
            side * wanted + done,
            blockFrom(runs.column(j), side * made + taken),
            size,
          );
      [done, taken] = [done + size, taken + size];
    }
  };
}

/** How many uniforms make a run. If that is random, it throws, and shows the draw that makes it so. */
export function countUniforms(compiled: Compiled): number {
  return withWorkspace((workspace) => compiled.open(workspace, 1, 'coordinates').run(1));
}

/** Gives the step that computes runs from a block for each of their uniforms. */
export function bindUniforms(
  compiled: Compiled,
  workspace: Workspace,
  uniforms: readonly Block[],
  columns: readonly Block[],
): Step {
  const runs = compiled.open(workspace, BLOCK, 'coordinates');
  return (count) => {
    for (let done = 0; done < count; done += runs.width) {
      const size = Math.min(runs.width, count - done);
      runs.run(size, done === 0 ? uniforms : uniforms.map((block) => blockFrom(block, done)));
      for (let j = 0; j < columns.length; j++) kernel.copyTo(columns[j], done, runs.column(j), size);
    }
  };
}
