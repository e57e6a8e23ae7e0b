// Branches and loops over lanes.
import * as kernel from '../../engine/kernels.js';
import type { Block } from '../../engine/memory.js';
import type { Id } from '../flow/effects.js';
import { EQUAL } from './conditions.js';
import type { Frame, Holder } from './frame.js';
import { laneAction, transferStrip } from './lane-tasks.js';
import {
  type BranchPart,
  type ExitPart,
  type LoopPart,
  type Part,
  Register,
  type Stretch,
  type Test,
  type Transfer,
} from './plan.js';
import { scalarAction } from './scalar-tasks.js';

/** Runs on the first `count` lanes, and returns how many go on. */
export type Stage = (count: number) => number;

type Copy = (count: number) => void;

/** What the exits of a packed loop share. */
interface Packing {
  readonly origins: Holder;
  readonly leaving: Block;
  readonly fillers: Block;
}

const listFor = ({ workspace, width }: Frame): Block => workspace.block(width / 2);

function copyOf(frame: Frame, transfers: readonly Transfer[]): Copy {
  const strips = transfers.map((transfer) => transferStrip(frame, transfer));
  return (count) => {
    for (let k = 0; k < strips.length; k++) strips[k](0, count);
  };
}

/** Transfers into registers, for the kernels that move listed lanes. */
function movesOf(
  frame: Frame,
  transfers: readonly Transfer[],
): { from: (lane: number) => Block; varies: number; to: Holder }[] {
  return transfers.map(({ from, to }) => ({
    from: frame.reader(from),
    varies: from instanceof Register ? 1 : 0,
    to: frame.holder(to as Register),
  }));
}

/** Where fewer than one lane in this many was listed last time, skipping ahead is sooner than listing without branches. */
const SPARSE = 48;

/** Lists the lanes where a test is true, or those where it is false, and returns how many. */
function listerOf(frame: Frame, { value, relation, level }: Test, isYes: boolean, list: Block): Stage {
  const { scalars } = frame;
  const values = frame.holder(value as Register);
  let isSparse = 0;
  return (count) => {
    const bound = level === undefined ? 0 : scalars[level];
    const listed = kernel.listLanes(list, values.block, count, relation, bound, isYes ? 0 : 1, isSparse);
    isSparse = listed * SPARSE < count ? 1 : 0;
    return listed;
  };
}

/** Of a test that is the same in every lane. */
function isTrue(scalars: Float64Array, { value, relation }: Test): boolean {
  return relation === EQUAL ? scalars[value as Id] !== 0 : !(Math.abs(scalars[value as Id]) > 0);
}

function stretchStage(frame: Frame, { scalars, tasks }: Stretch): Stage {
  const first = scalarAction(frame, scalars);
  const lanes = laneAction(frame, tasks);
  return (count) => {
    first();
    if (tasks.length > 0) lanes(count);
    return count;
  };
}

function sideStage(
  frame: Frame,
  { test }: BranchPart,
  { isYes, body, results }: BranchPart['sides'][number],
): Copy {
  const run = sequence(frame, body.parts);
  if (!(test.value instanceof Register)) {
    const deliver = copyOf(frame, results);
    return (count) => {
      if (isTrue(frame.scalars, test) === isYes) deliver(run(count));
    };
  }
  const list = listFor(frame);
  const listTakers = listerOf(frame, test, isYes, list);
  const [imports, outputs] = [movesOf(frame, body.imports), movesOf(frame, results)];
  return (count) => {
    const taking = listTakers(count);
    if (taking === 0) return;
    for (const { from, to } of imports) kernel.gatherLanes(to.block, from(0), list, taking);
    run(taking);
    for (const { from, varies, to } of outputs) kernel.scatterLanes(to.block, from(0), varies, list, taking);
  };
}

function branchStage(frame: Frame, branch: BranchPart): Stage {
  const steps = [
    copyOf(frame, branch.defaults),
    ...branch.sides.map((side) => sideStage(frame, branch, side)),
  ];
  return (count) => {
    for (let k = 0; k < steps.length; k++) steps[k](count);
    return count;
  };
}

function exitStage(frame: Frame, { test, results, moving }: ExitPart, packing: Packing | undefined): Stage {
  const { scalars } = frame;
  if (!packing) {
    const deliver = copyOf(frame, results);
    return (count) => {
      if (!isTrue(scalars, test)) return count;
      deliver(count);
      return 0;
    };
  }
  const { origins, leaving, fillers } = packing;
  const listLeavers = test.value instanceof Register ? listerOf(frame, test, true, leaving) : undefined;
  const [outputs, holders] = [movesOf(frame, results), moving.map((register) => frame.holder(register))];
  return (count) => {
    const gone = listLeavers ? listLeavers(count) : isTrue(scalars, test) ? count : 0;
    if (gone === 0) return count;
    if (!listLeavers) kernel.listAllLanes(leaving, count);
    for (const { from, varies, to } of outputs)
      kernel.returnLanes(to.block, from(0), varies, origins.block, leaving, gone);
    if (gone === count) return 0;
    const moved = kernel.listFillers(fillers, leaving, gone, count);
    if (moved > 0)
      for (let k = 0; k < holders.length; k++) kernel.moveLanes(holders[k].block, leaving, fillers, moved);
    return count - gone;
  };
}

function loopStage(frame: Frame, { body, turn, origins, entries, carries }: LoopPart): Stage {
  const { scalars } = frame;
  const packing = body.isPacked
    ? { origins: frame.holder(origins), leaving: listFor(frame), fillers: listFor(frame) }
    : undefined;
  const run = sequence(frame, body.parts, packing);
  const enter = copyOf(frame, [...body.imports, ...entries]);
  const copied = carries.filter(({ to }) => !(to instanceof Register)) as readonly { from: Id; to: Id }[];
  const next = new Float64Array(copied.length);
  const traded = carries.flatMap(({ from, to }) =>
    to instanceof Register ? [frame.holder(from as Register), frame.holder(to)] : [],
  );
  return (count) => {
    enter(count);
    if (packing) kernel.numberLanes(packing.origins.block, count);
    scalars[turn] = 1;
    for (let left = run(count); left > 0; left = run(left)) {
      for (let k = 0; k < copied.length; k++) next[k] = scalars[copied[k].from];
      for (let k = 0; k < copied.length; k++) scalars[copied[k].to] = next[k];
      for (let k = 0; k < traded.length; k += 2) {
        const { block } = traded[k];
        traded[k].block = traded[k + 1].block;
        traded[k + 1].block = block;
      }
      scalars[turn]++;
    }
    return count;
  };
}

export function sequence(frame: Frame, parts: readonly Part[], packing?: Packing): Stage {
  const stages = parts.map((part) => {
    if (part.kind === 'stretch') return stretchStage(frame, part);
    if (part.kind === 'exit') return exitStage(frame, part, packing);
    return part.kind === 'branch' ? branchStage(frame, part) : loopStage(frame, part);
  });
  return (count) => {
    for (let k = 0; k < stages.length && count > 0; k++) count = stages[k](count);
    return count;
  };
}
