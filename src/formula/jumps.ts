// Where a formula jumps or has a kink, as its comparisons, roundings and choices spell out.
import { BLOCK, view } from '../engine/memory.js';
import { withWorkspace } from '../engine/workspace.js';
import { valuesOfNodes } from './nodes.js';
import { compileRanges } from './ranges.js';
import { type FormulaContext, readText } from './read.js';
import type { Tree } from './tree.js';

// biome-ignore format: one row a kind
const JUMPING: readonly string[] = [
  'less', 'lessOrEqual', 'equal', 'notEqual', 'and', 'or', 'ifelse',
  'sign', 'floor', 'ceil', 'round', 'mod',
];
const BENDING: readonly string[] = ['abs', 'min', 'max'];
export const MOST_JUMPS = 50_000;
/** How many intervals are followed once there have been too many. */
const SAMPLE = 256;
/** Enough for `middleOf` to bring any interval down to neighbouring doubles. */
const MOST_HALVINGS = 80;

/** The tree of a formula that is text. A function has none. */
export function treeOf(formula: unknown, context: FormulaContext): Tree | undefined {
  return typeof formula === 'string' ? readText(formula, context) : undefined;
}

/** Whether the result depends on one of `operations` whose outcome depends on a variable. */
function dependsOn(tree: Tree, operations: readonly string[]): boolean {
  const { nodes, result } = tree;
  const varies: boolean[] = [];
  for (const { op, args } of nodes) varies.push(op === 'variable' || args.some((arg) => varies[arg]));
  const fixed = nodes.flatMap(({ op, args }) => (op === 'ifelse' && !varies[args[0]] ? args[0] : []));
  const outcomes = new Map(valuesOfNodes(tree, fixed).map((value, i) => [fixed[i], value]));
  const depends: boolean[] = [];
  for (const [id, { op, args }] of nodes.entries()) {
    if (op === 'ifelse' && outcomes.has(args[0])) depends.push(depends[args[outcomes.get(args[0]) ? 1 : 2]]);
    else depends.push((varies[id] && operations.includes(op)) || args.some((arg) => depends[arg]));
  }
  return depends[result as number];
}

/** False for a formula that is continuous wherever it is finite, but for the cut of `atan2`. */
export function canJump(tree: Tree): boolean {
  return dependsOn(tree, JUMPING);
}

export function canJumpOrBend(tree: Tree): boolean {
  return dependsOn(tree, [...JUMPING, ...BENDING]);
}

/** The neighbouring doubles between which a formula jumps or bends. */
export type Jump = readonly [before: number, after: number];

export interface Jumps {
  /** In order. */
  readonly list: readonly Jump[];
  /** False if there are over MOST_JUMPS, and the list is a sample of them. */
  readonly isComplete: boolean;
}

/** Halves the exponent of a wide interval, and the length of a narrow one. */
export function middleOf(low: number, high: number): number {
  if (low < 0) return high > 0 ? 0 : -middleOf(-high, -low);
  if (high > 4 * low) return Math.sqrt(Math.max(low, Number.MIN_VALUE)) * Math.sqrt(high);
  return low + (high - low) / 2;
}

/**
 * The jumps and kinks of a formula in one variable, between two finite ends, however close together they are.
 * @param matters whether to look into an interval, given a value that the formula does not exceed there
 */
export function findJumps(
  tree: Tree,
  low: number,
  high: number,
  matters: (from: number, to: number, most: number) => boolean = () => true,
): Jumps {
  const list: Jump[] = [];
  let isComplete = true;
  if (!canJumpOrBend(tree)) return { list, isComplete };
  withWorkspace((workspace) => {
    const blocks = workspace.columns(5);
    const step = compileRanges(tree, 1).bind(workspace, [blocks[0]], [blocks[1]], blocks.slice(2));
    // The two ends of each open interval, one after the other.
    let open = [low, high];
    for (let round = 0; round < MOST_HALVINGS && open.length > 0; round++) {
      let next: number[] = [];
      for (let done = 0; done < open.length; done += 2 * BLOCK) {
        const count = Math.min(BLOCK, (open.length - done) / 2);
        const [froms, tos] = [view(blocks[0], count), view(blocks[1], count)];
        for (let i = 0; i < count; i++) {
          froms[i] = open[done + 2 * i];
          tos[i] = open[done + 2 * i + 1];
        }
        step(count);
        const [mosts, breaks] = [view(blocks[3], count), view(blocks[4], count)];
        for (let i = 0; i < count; i++) {
          const from = open[done + 2 * i];
          const to = open[done + 2 * i + 1];
          if (breaks[i] === 0 || !matters(from, to, Number.isNaN(mosts[i]) ? Infinity : mosts[i])) continue;
          const middle = middleOf(from, to);
          if (middle > from && middle < to) next.push(from, middle, middle, to);
          else list.push([from, to]);
        }
      }
      if (list.length + next.length / 4 > MOST_JUMPS) isComplete = false;
      const stride = isComplete ? 1 : Math.ceil(next.length / 4 / SAMPLE);
      if (stride > 1) next = next.filter((_, i) => (i >> 2) % stride === 0);
      open = next;
    }
  });
  return { list: list.sort((a, b) => a[0] - b[0]), isComplete };
}
