// The inner values of a formula.
import { valueAt, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { compile } from './compile.js';
import type { Tree } from './tree.js';

/** The values of some nodes at a point. Nodes that depend on no variable need no coordinates. */
export function valuesOfNodes(tree: Tree, ids: readonly number[], point: readonly number[] = []): number[] {
  if (ids.length === 0) return [];
  return withWorkspace((workspace) => {
    const [inputs, outputs] = [workspace.columns(point.length), workspace.columns(ids.length)];
    for (const [j, x] of point.entries()) view(inputs[j], 1)[0] = x;
    compile(tree, point.length, ids).bind(workspace, inputs, outputs)(1);
    return outputs.map((block) => valueAt(block, 0));
  });
}

/** A smaller double has at most five digits. */
const FAINTEST = 1e-318;

export function hasLostDigits(value: number): boolean {
  return value !== 0 && Math.abs(value) < FAINTEST;
}

/**
 * Whether a factor of a formula underflows at a point, so that the product has lost digits whatever its size.
 * @param isLog to look at the factors of the logarithms that the formula adds up
 */
export function hasFaintFactor(tree: Tree, point: readonly number[], isLog: boolean): boolean {
  const terms = new Set(isLog ? [tree.result] : []);
  const factors = new Set(isLog ? [] : [tree.result as number]);
  for (let id = tree.nodes.length - 1; id >= 0; id--) {
    const { op, args } = tree.nodes[id];
    if (args.length === 0) factors.delete(id);
    if (terms.has(id) && op === 'log') factors.add(args[0]);
    if (factors.has(id) && (op === 'sqrt' || op === 'pow')) factors.add(args[0]);
    for (const arg of args) {
      if (terms.has(id) && /^(add|subtract|negate|multiply)$/.test(op)) terms.add(arg);
      if (factors.has(id) && (op === 'multiply' || op === 'divide')) factors.add(arg);
    }
  }
  return valuesOfNodes(tree, [...factors], point).some(hasLostDigits);
}
