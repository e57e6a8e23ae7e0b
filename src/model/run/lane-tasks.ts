// What differs from lane to lane, on a strip of at most BLOCK lanes.
import * as kernel from '../../engine/kernels.js';
import { BLOCK, blockFrom, setValueAt, valueAt } from '../../engine/memory.js';
import { Executable } from '../../engine/program.js';
import { indexAt } from '../../engine/transfer.js';
import { programOf } from '../../formula/compile.js';
import { Graph } from '../../formula/simplify.js';
import type { Id, Memory, SimpleEffect } from '../flow/effects.js';
import { fault } from '../syntax/tree.js';
import type { Frame } from './frame.js';
import { type EffectTask, type LaneTask, Register, type Segment, type Transfer } from './plan.js';

/** Works on `count` lanes from `start` on. */
export type Strip = (start: number, count: number) => void;

type Of<Kind> = SimpleEffect & { readonly kind: Kind };

function executableOf(whole: Graph, { nodes, inputs, outputs }: Segment): Executable {
  const graph = new Graph();
  const ids = new Map(
    [...inputs.keys()].map((id, value) => [id, graph.append({ op: 'variable', args: [], value })]),
  );
  const own = (id: Id): Id => ids.get(id) ?? graph.constant(whole.nodes[id].value);
  for (const id of nodes)
    ids.set(id, graph.append({ ...whole.nodes[id], args: whole.nodes[id].args.map(own) }));
  const results = outputs.map(([id]) => own(id));
  return new Executable(
    programOf(
      graph,
      results,
      [...inputs.values()].map((input) => !(input instanceof Register)),
    ),
  );
}

function segmentStrip(frame: Frame, segment: Segment): Strip {
  segment.executable ??= executableOf(frame.plan.graph, segment);
  const { scalars } = frame;
  const operands = [...segment.inputs.values(), ...segment.outputs.map(([, register]) => register)];
  const ids = operands.filter((operand) => typeof operand === 'number');
  const values = frame.workspace.block(ids.length);
  const blocks = operands.map((operand) =>
    operand instanceof Register ? frame.holder(operand).block : blockFrom(values, ids.indexOf(operand)),
  );
  const { step, point } = segment.executable.bindMovable(frame.workspace, blocks, (index) =>
    frame.temporary(index),
  );
  const places = [...operands.keys()].filter((k) => operands[k] instanceof Register && operands[k].isWide);
  const holders = places.map((k) => frame.holder(operands[k] as Register));
  return (start, count) => {
    for (let k = 0; k < ids.length; k++) setValueAt(values, k, scalars[ids[k]]);
    for (let k = 0; k < places.length; k++) point(places[k], holders[k].at(start));
    step(count);
  };
}

/** It also takes more than BLOCK lanes. */
export function transferStrip(frame: Frame, { from, to }: Transfer): Strip {
  const { scalars } = frame;
  if (!(to instanceof Register))
    return () => {
      scalars[to] = scalars[from as Id];
    };
  const target = frame.holder(to);
  if (!(from instanceof Register))
    return (start, count) => kernel.fillLanes(target.at(start), count, scalars[from]);
  const source = frame.holder(from);
  return (start, count) => kernel.copyBlock(target.at(start), source.at(start), count);
}

/** The values of a task's inputs in one lane of a strip. */
function laneReader(frame: Frame, { inputs }: EffectTask): (start: number, lane: number) => number[] {
  const holders = inputs.map((input) => (input instanceof Register ? frame.holder(input) : undefined));
  return (start, lane) =>
    holders.map((holder, k) => (holder ? valueAt(holder.at(start), lane) : frame.scalars[inputs[k] as Id]));
}

function checkStrip(frame: Frame, task: EffectTask, { check }: Of<'check'>): Strip {
  const [values, valuesIn] = [frame.holder(task.inputs[0] as Register), laneReader(frame, task)];
  const { min, max } = check;
  const find = check.isWhole ? kernel.findNotWhole : kernel.findOutside;
  return (start, count) => {
    const lane = find(values.at(start), count, min, max);
    if (lane < 0) return;
    const [value, ...shown] = valuesIn(start, lane);
    throw fault(check.place, check.describe(value, shown));
  };
}

function noiseStrip(frame: Frame, { inputs, outputs }: EffectTask, { noise }: Of<'noise'>): Strip {
  const [words, out] = [frame.holder(inputs[0] as Register), frame.holder(outputs[0])];
  const args = inputs.slice(1);
  if (typeof args[0] === 'number') {
    const values = args.map(() => 0.5);
    return (start, count) => {
      for (let k = 0; k < args.length; k++) values[k] = frame.scalars[args[k] as Id];
      noise.fillAlike?.(out.at(start), words.at(start), count, values);
    };
  }
  const holders = args.map((arg) => frame.holder(arg as Register));
  const blocks = holders.map(({ block }) => block);
  return (start, count) => {
    for (let k = 0; k < holders.length; k++) blocks[k] = holders[k].at(start);
    noise.fill(out.at(start), words.at(start), count, blocks);
  };
}

function kernelStrip(frame: Frame, { inputs, outputs }: EffectTask, { open }: Of<'kernel'>): Strip {
  const { workspace } = frame;
  const [sources, targets] = [inputs, outputs].map((registers) =>
    registers.map((own) => frame.holder(own as Register)),
  );
  const [ins, outs] = [workspace.columns(inputs.length), workspace.columns(outputs.length)];
  const step = open(workspace, ins, outs);
  return (start, count) => {
    for (let k = 0; k < ins.length; k++) kernel.copyBlock(ins[k], sources[k].at(start), count);
    step(count);
    for (let k = 0; k < outs.length; k++) kernel.copyBlock(targets[k].at(start), outs[k], count);
  };
}

function cellStrip(frame: Frame, { effect, inputs, outputs, origins }: EffectTask, memory: Memory): Strip {
  const isLoad = effect.kind === 'load';
  const [index] = inputs;
  const values = frame.holder(isLoad ? outputs[0] : (inputs[1] as Register));
  if (!origins && typeof index === 'number') {
    const [rowOf, { scalars }] = [frame.rowFinder(memory), frame];
    return isLoad
      ? (start, count) => kernel.copyBlock(values.at(start), blockFrom(rowOf(scalars[index]), start), count)
      : (start, count) => kernel.copyBlock(blockFrom(rowOf(scalars[index]), start), values.at(start), count);
  }
  const [cells, indices, lanes] = [
    frame.cells(memory),
    frame.reader(index),
    frame.holder(origins ?? frame.plan.lane),
  ];
  const move = isLoad ? kernel.gatherCells : kernel.scatterCells;
  const varies = index instanceof Register ? 1 : 0;
  return (start, count) =>
    move(
      values.at(start),
      cells,
      memory.length,
      frame.stride,
      indices(start),
      varies,
      lanes.at(start),
      count,
    );
}

function medianStrip(frame: Frame, task: EffectTask, memory: Memory): Strip {
  const [cells, out, lengthIn] = [
    frame.cells(memory),
    frame.holder(task.outputs[0]),
    laneReader(frame, task),
  ];
  const lanes = frame.holder(task.origins ?? frame.plan.lane);
  const room = frame.workspace.block(memory.length);
  return (start, count) => {
    for (let lane = 0; lane < count; lane++) {
      const length = Math.min(lengthIn(start, lane)[0], memory.length);
      kernel.gatherColumn(room, cells, length, indexAt(lanes.at(start), 2 * lane), frame.stride);
      setValueAt(out.at(start), lane, kernel.medianOfValues(room, length));
    }
  };
}

/** Without coordinates, a run only counts how many it takes, and gets stand-ins that are spread over (0, 1). */
function coordinateStrip(frame: Frame, { outputs }: EffectTask): Strip {
  const out = frame.holder(outputs[0]);
  let index = 0;
  return (start, count) => {
    if (start === 0) index = frame.coordinatesTaken++;
    if (frame.coordinates) kernel.copyBlock(out.at(start), blockFrom(frame.coordinates[index], start), count);
    else kernel.fillLanes(out.at(start), count, 0.25 + 0.5 * ((index * Math.SQRT2 + Math.LN2) % 1));
  };
}

function effectStrip(frame: Frame, task: EffectTask): Strip {
  const { effect, inputs } = task;
  if (effect.kind === 'check') return checkStrip(frame, task, effect);
  if (effect.kind === 'noise') return noiseStrip(frame, task, effect);
  if (effect.kind === 'kernel') return kernelStrip(frame, task, effect);
  if (effect.kind === 'median') return medianStrip(frame, task, effect.memory);
  if ('memory' in effect) return cellStrip(frame, task, effect.memory);
  const out = frame.holder(task.outputs[0]);
  if (effect.kind === 'coordinate') return coordinateStrip(frame, task);
  if (effect.kind === 'call') {
    const valuesIn = laneReader(frame, task);
    return (start, count) => {
      for (let lane = 0; lane < count; lane++)
        setValueAt(out.at(start), lane, effect.f(...valuesIn(start, lane)));
    };
  }
  const first = frame.holder(inputs[0] as Register);
  if (effect.kind === 'lookUp') {
    const [table, { length }] = [frame.table(effect.table), effect.table.values];
    return (start, count) => kernel.gatherTable(out.at(start), table, length, first.at(start), count);
  }
  const [{ scalars }, place] = [frame, inputs[1] as Id];
  return (start, count) => kernel.keyedWords(out.at(start), first.at(start), count, scalars[place]);
}

/** Some tasks over any number of lanes. */
export function laneAction(frame: Frame, tasks: readonly LaneTask[]): (count: number) => void {
  const strips = tasks.flatMap((task) => {
    if (task.kind === 'segment') return task.outputs.length > 0 ? [segmentStrip(frame, task)] : [];
    return [task.kind === 'transfer' ? transferStrip(frame, task) : effectStrip(frame, task)];
  });
  return (count) => {
    for (let start = 0; start < count; start += BLOCK) {
      const size = Math.min(BLOCK, count - start);
      for (let k = 0; k < strips.length; k++) strips[k](start, size);
    }
  };
}
