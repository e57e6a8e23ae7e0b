import { BLOCK, view } from '../../src/engine/memory.js';
import { withWorkspace } from '../../src/engine/workspace.js';
import { compile } from '../../src/formula/compile.js';
import { compileFormula } from '../../src/formula/index.js';
import { readText } from '../../src/formula/read.js';

export function compiled(formula, variables = ['x'], params = undefined) {
  return compileFormula(formula, { caller: 'test', name: 'f', variables, params });
}

/** Runs what `bind` links over columns of equal length, and checks that they survive it. */
export function runBound(bind, data, outputs = 1) {
  const count = data[0]?.length ?? 1;
  return withWorkspace((workspace) => {
    const [inputs, results] = [workspace.columns(data.length), workspace.columns(outputs)];
    const step = bind(workspace, inputs, results);
    for (const block of [...results, ...inputs]) view(block, BLOCK).fill(NaN);
    for (const [i, block] of inputs.entries()) view(block, count).set(data[i]);
    step(count);
    const isIntact = (block, i) => view(block, count).every((value, j) => Object.is(value, data[i][j]));
    if (!inputs.every(isIntact)) throw new Error('An input was overwritten.');
    return results.flatMap((block) => [...view(block, count)]);
  });
}

/** Runs an executable's first call, which is interpreted, then its compiled code, and checks that they agree. */
export function runBothWays(executable, data) {
  const once = () => runBound((...blocks) => executable.bind(...blocks), data, executable.program.outputs);
  const interpreted = once();
  executable.compile();
  const wrong = once().findIndex((value, i) => !Object.is(value, interpreted[i]));
  if (wrong >= 0) throw new Error(`Compiled code differs at ${data.map((c) => c[wrong % c.length])}.`);
  return interpreted;
}

/** A formula's values over named columns. */
export function run(formula, columns, params = undefined) {
  const [variables, data] = [Object.keys(columns), Object.values(columns)];
  if (typeof formula !== 'string') {
    const f = compiled(formula, variables, params);
    return runBound((workspace, inputs, [output]) => f.bind(workspace, inputs, output), data);
  }
  const tree = readText(formula, { caller: 'test', name: 'f', variables, params });
  return runBothWays(compile(tree, variables.length, [tree.result]), data);
}

/** The engine's value of a formula at one point. */
export function at(formula, point = {}, params = undefined) {
  const columns = Object.fromEntries(Object.entries(point).map(([name, value]) => [name, [value]]));
  return run(formula, columns, params)[0];
}
