// What is the same in every lane. One loop runs the commonest tasks: a call for each would cost more than its work.
import { scalarFunction } from '../../formula/numbers.js';
import type { Operation } from '../../formula/tree.js';
import type { Id, SimpleEffect } from '../flow/effects.js';
import { fault } from '../syntax/tree.js';
import type { Frame } from './frame.js';
import type { ScalarTask } from './plan.js';

export type Action = () => void;

/** By their cases in `scalarAction`. */
const INLINE = ['add', 'multiply', 'divide', 'sqrt', 'less', 'lookUp', 'check'];

/** All steps have these fields, which keeps the loop's reads of them fast. */
interface Step {
  readonly code: number;
  readonly out: Id;
  readonly a: Id;
  readonly b: Id;
  /** A table, or a check's least and greatest values and whether they must be whole. */
  readonly numbers: Float64Array;
  /** The whole task, if it is not inline; a check's error. */
  readonly action: Action;
}

const NO_NUMBERS = /* @__PURE__ */ new Float64Array(0);

function stepOf(
  name: string,
  out: Id,
  [a = 0, b = a]: readonly Id[],
  action?: Action,
  numbers?: Float64Array,
): Step {
  return {
    code: INLINE.indexOf(name),
    out,
    a,
    b,
    numbers: numbers ?? NO_NUMBERS,
    action: action ?? (() => {}),
  };
}

function nodeStep({ scalars, plan }: Frame, id: Id): Step {
  const { op, args } = plan.graph.nodes[id];
  const [a, b = a, c = a] = args;
  const f = scalarFunction(op as Operation);
  return stepOf(op, id, args, () => {
    scalars[id] = f(scalars[a], scalars[b], scalars[c]);
  });
}

function effectStep({ scalars }: Frame, effect: SimpleEffect): Step {
  const { kind, inputs } = effect;
  const [out = 0] = effect.outputs;
  if (kind === 'lookUp') return stepOf(kind, out, inputs, undefined, effect.table.values);
  if (kind === 'check') {
    const { check } = effect;
    const fail = (): never => {
      const [value, ...shown] = inputs.map((id) => scalars[id]);
      throw fault(check.place, check.describe(value, shown));
    };
    return stepOf(kind, out, inputs, fail, Float64Array.of(check.min, check.max, check.isWhole ? 1 : 0));
  }
  const { f } = effect as SimpleEffect & { kind: 'call' };
  return stepOf(kind, out, inputs, () => {
    scalars[out] = f(...inputs.map((id) => scalars[id]));
  });
}

function taskStep(frame: Frame, task: ScalarTask): Step {
  if (task.kind === 'node') return nodeStep(frame, task.id);
  if (task.kind === 'effect') return effectStep(frame, task.effect);
  const [holder, rowOf] = [frame.holder(task.register), frame.rowFinder(task.memory)];
  const { scalars } = frame;
  return stepOf(task.kind, 0, [], () => {
    holder.block = rowOf(scalars[task.index]);
  });
}

export function scalarAction(frame: Frame, tasks: readonly ScalarTask[]): Action {
  const { scalars } = frame;
  const steps = tasks.map((task) => taskStep(frame, task));
  return () => {
    for (let k = 0; k < steps.length; k++) {
      const { code, out, a, b, numbers, action } = steps[k];
      const x = scalars[a];
      // biome-ignore format: a table
      switch (code) {
        case 0: scalars[out] = x + scalars[b]; break;
        case 1: scalars[out] = x * scalars[b]; break;
        case 2: scalars[out] = x / scalars[b]; break;
        case 3: scalars[out] = Math.sqrt(x); break;
        case 4: scalars[out] = x < scalars[b] ? 1 : x >= scalars[b] ? 0 : NaN; break;
        case 5: scalars[out] = numbers[(x | 0) - 1]; break;
        case 6: if (!(x >= numbers[0] && x <= numbers[1] && (numbers[2] === 0 || Math.floor(x) === x))) action(); break;
        default: action();
      }
    }
  };
}
