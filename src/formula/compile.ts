// From a graph of values to a program: the order of its operations, and their registers.
import { type Instruction, isArithmetic, type Op, type Program } from '../compiler/program.js';
import { Executable } from '../engine/program.js';
import { Graph } from './simplify.js';
import type { Node, Tree } from './tree.js';

/** The graph writes a - b as a + b * -1, which has the same bits. This takes that back, to save a product. */
function withSubtraction(graph: Graph, node: Node): Node {
  if (node.op !== 'add') return node;
  for (let side = 1; side >= 0; side--) {
    const x = graph.negated(node.args[side]);
    if (x !== undefined) return { op: 'subtract', args: [node.args[1 - side], x], value: 0 };
  }
  return node;
}

/**
 * The operations that the results need, depth first, so that few values are live at once. What leads to a maths
 * function goes before what does not, which leaves the longest runs of arithmetic.
 */
function schedule(nodes: readonly Node[], results: readonly number[]): number[] {
  const calls: number[] = [];
  for (const { op, args } of nodes) {
    let depth = 0;
    for (const arg of args) depth = Math.max(depth, calls[arg]);
    calls.push(args.length === 0 || isArithmetic(op as Op) ? depth : depth + 1);
  }
  const order: number[] = [];
  const visits = new Uint8Array(nodes.length);
  const stack: number[] = [];
  const push = (ids: readonly number[]): void => {
    const floor = stack.length;
    for (let i = ids.length - 1; i >= 0; i--) {
      const id = ids[i];
      if (nodes[id].args.length === 0) continue;
      let at = stack.length;
      for (; at > floor && calls[stack[at - 1]] > calls[id]; at--) stack[at] = stack[at - 1];
      stack[at] = id;
    }
  };
  push(results);
  while (stack.length > 0) {
    const id = stack.pop() as number;
    if (visits[id] === 1) order.push(id);
    else if (visits[id] === 0) {
      stack.push(id);
      push(nodes[id].args);
    } else continue;
    visits[id]++;
  }
  return order;
}

/**
 * The program that computes `results`. Registers are given out from the last instruction to the first: one is free
 * before the instruction that writes it, so instructions work in place, in the outputs too.
 * @param scalarInputs for each variable, whether it is the same all through a block
 */
export function programOf(
  graph: Graph,
  results: readonly number[],
  scalarInputs: readonly boolean[],
): Program {
  const nodes = graph.nodes.map((node) => withSubtraction(graph, node));
  const isUniform: boolean[] = [];
  for (const { op, args, value } of nodes) {
    let uniform = op !== 'variable' || scalarInputs[value];
    for (let i = 0; uniform && i < args.length; i++) uniform = isUniform[args[i]];
    isUniform.push(uniform);
  }
  const needed = schedule(nodes, results);
  const order = [...needed.filter((id) => isUniform[id]), ...needed.filter((id) => !isUniform[id])];

  const inputs = scalarInputs.length;
  const isScalar = [...scalarInputs, ...results.map(() => false)];
  const registers = new Int32Array(nodes.length + results.length).fill(-1);
  for (const [i, id] of results.entries()) {
    const needsCopy = isUniform[id] || nodes[id].args.length === 0 || registers[id] >= 0;
    if (needsCopy) order.push(nodes.push({ op: 'copy', args: [id], value: 0 }) - 1);
    registers[needsCopy ? nodes.length - 1 : id] = inputs + i;
  }

  const constants = new Map<number, number>();
  const free: number[] = [];
  const registerOf = (id: number): number => {
    const { op, value } = nodes[id];
    if (op === 'variable') return value;
    if (registers[id] >= 0) return registers[id];
    const register = (isUniform[id] ? undefined : free.pop()) ?? isScalar.push(isUniform[id]) - 1;
    if (op === 'constant') constants.set(register, value);
    registers[id] = register;
    return register;
  };
  const instructions = order.reverse().map((id): Instruction => {
    const result = registers[id];
    if (!isScalar[result]) free.push(result);
    return { op: nodes[id].op as Op, result, operands: nodes[id].args.map(registerOf) };
  });
  return { instructions: instructions.reverse(), inputs, outputs: results.length, isScalar, constants };
}

/** Whether every output is a constant. */
export function isConstant({ instructions, constants }: Program): boolean {
  return instructions.every(({ operands }) => constants.has(operands[0]) && operands.length === 1);
}

/** Compiles the nodes `wanted` of a tree with `inputs` variables, of which `scalars` are the same all through a block. */
export function compile(
  tree: Tree,
  inputs: number,
  wanted: readonly number[],
  scalars: ReadonlySet<number> = new Set(),
): Executable {
  const graph = new Graph();
  const ids = graph.include(tree.nodes);
  const scalarInputs: boolean[] = [];
  for (let i = 0; i < inputs; i++) scalarInputs.push(scalars.has(i));
  return new Executable(
    programOf(
      graph,
      wanted.map((id) => ids[id]),
      scalarInputs,
    ),
  );
}
