// What is the same in every lane.
import { scalarFunction } from '../../formula/numbers.js';
import type { Operation } from '../../formula/tree.js';
import type { Id, SimpleEffect } from '../flow/effects.js';
import { passes } from '../meaning/machine.js';
import { fault } from '../syntax/tree.js';
import type { Frame } from './frame.js';
import type { ScalarTask } from './plan.js';

export type Action = () => void;

function nodeAction({ scalars, plan }: Frame, id: Id): Action {
  const { op, args } = plan.graph.nodes[id];
  const [a, b = a, c = a] = args;
  // The commonest are written out, as a call that returns a double would allocate it.
  if (op === 'add')
    return () => {
      scalars[id] = scalars[a] + scalars[b];
    };
  if (op === 'multiply')
    return () => {
      scalars[id] = scalars[a] * scalars[b];
    };
  const f = scalarFunction(op as Operation);
  return () => {
    scalars[id] = f(scalars[a], scalars[b], scalars[c]);
  };
}

function effectAction({ scalars }: Frame, effect: SimpleEffect): Action {
  const {
    inputs,
    outputs: [out],
  } = effect;
  const [first] = inputs;
  if (effect.kind === 'check') {
    const { check } = effect;
    return () => {
      if (!passes(check, scalars[first]))
        throw fault(
          check.place,
          check.describe(
            scalars[first],
            inputs.slice(1).map((id) => scalars[id]),
          ),
        );
    };
  }
  if (effect.kind === 'lookUp') {
    const { values } = effect.table;
    return () => {
      scalars[out] = values[(scalars[first] | 0) - 1];
    };
  }
  const { f } = effect as SimpleEffect & { kind: 'call' };
  return () => {
    scalars[out] = f(...inputs.map((id) => scalars[id]));
  };
}

export function scalarAction(frame: Frame, task: ScalarTask): Action {
  if (task.kind === 'node') return nodeAction(frame, task.id);
  if (task.kind === 'effect') return effectAction(frame, task.effect);
  const [holder, rowOf] = [frame.holder(task.register), frame.rowFinder(task.memory)];
  const { scalars } = frame;
  return () => {
    holder.block = rowOf(scalars[task.index]);
  };
}
