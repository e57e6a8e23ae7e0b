// Runs a model in any of its modes, without an estimator.
import { createRng, uniform } from 'variates';
import { view } from '../../src/engine/memory.js';
import { withWorkspace } from '../../src/engine/workspace.js';

/** A column for each output. Run i has the same key, and the same independent coordinates, whatever `piece` is. */
export function runsOf(made, n, { mode = 'words', piece = Infinity, sign = 1, seed = 1 } = {}) {
  return withWorkspace((workspace) => {
    const runs = made.compiled.open(workspace, Math.min(n, piece), mode);
    const rng = createRng(seed);
    const taken = mode === 'coordinates' ? runs.run(1) : 0;
    const points = Array.from({ length: taken }, (_, k) => rng.stream(k).sample(uniform(), n));
    const blocks = points.map(() => workspace.block(runs.width + 8));
    const columns = made.outputs.map(() => new Float64Array(n));
    for (let done = 0; done < n; ) {
      const count = Math.min(runs.width, piece, n - done);
      view(runs.signs, count).fill(sign);
      for (const [k, block] of blocks.entries())
        view(block, count).set(points[k].subarray(done, done + count));
      if (mode === 'coordinates') runs.run(count, blocks);
      else runs.draw(rng.source, count);
      for (const [j, column] of columns.entries()) column.set(view(runs.column(j), count), done);
      done += count;
    }
    return columns;
  });
}
