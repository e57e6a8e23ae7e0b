// The inner values of a formula.
import { valueAt, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { bindProgram, compile } from './compile.js';
import type { Tree } from './tree.js';

/** The values of some nodes at a point. Nodes that depend on no variable need no coordinates. */
export function valuesOfNodes(tree: Tree, ids: readonly number[], point: readonly number[] = []): number[] {
  if (ids.length === 0) return [];
  return withWorkspace((workspace) => {
    const [inputs, outputs] = [workspace.columns(point.length), workspace.columns(ids.length)];
    for (const [j, x] of point.entries()) view(inputs[j], 1)[0] = x;
    bindProgram(compile(tree, point.length, ids), workspace, inputs, outputs)(1);
    return outputs.map((block) => valueAt(block, 0));
  });
}
