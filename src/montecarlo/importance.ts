// The domains of `expectation`: the variables themselves, or proposals in their place with weights.
import { Distribution } from '../distributions/distribution.js';
import type { Multivariate } from '../distributions/multivariate.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block, view } from '../engine/memory.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { type CompiledFormula, compileFormula } from '../formula/index.js';
import { createRng } from '../rng/rng.js';
import type { Sampler, Step } from '../rng/sampler.js';
import { JointDensity } from '../sampling/joint-density.js';
import { type DensityFormula, Target } from '../sampling/target.js';
import { inSequence, VariableSet } from '../sampling/variables.js';
import { invalid } from '../validation/arguments.js';
import { show } from '../validation/messages.js';
import type { Domain, Measure } from './domain.js';
import { bindOverflowRepair } from './overflow.js';
import { gapWarnings, holeWarnings } from './proposal-gaps.js';

const CALLER = 'expectation';
const PILOT_BLOCKS = 8;

function formula(
  text: string,
  variables: readonly string[],
  params?: Record<string, number>,
): CompiledFormula {
  return compileFormula(text, { caller: CALLER, name: 'weight', variables, params });
}

/** Centred on the medians, or on 0 for a variable that has none. */
function measureOf({ groups }: VariableSet): Measure {
  const laws = groups.flatMap(({ sampler }) =>
    Array.from({ length: sampler.dimension }, () => (sampler instanceof Distribution ? sampler : undefined)),
  );
  return {
    centre: laws.map((law) => law?.quantile(0.5) ?? 0),
    isWhole: laws.map((law) => law?.discrete ?? false),
  };
}

export function plainDomain(variables: VariableSet): Domain {
  return {
    names: variables.names,
    draws: [{ variables, times: 1 }],
    factor: 1,
    mass: 1,
    weighting: 'none',
    measure: () => measureOf(variables),
    open: (_, supply, point) => supply.open(variables, point),
  };
}

/** Moves draws from outside a target's support to its median, where formulas are defined, and marks them. */
interface Fence {
  readonly column: number;
  readonly move: CompiledFormula;
  readonly logInside: CompiledFormula;
}

function fenceFor(column: number, target: Sampler, proposal: Sampler): Fence[] {
  if (!(target instanceof Distribution && proposal instanceof Distribution)) return [];
  const [low, high] = target.support;
  if (proposal.support[0] >= low && proposal.support[1] <= high) return [];
  const params = { low, high, median: target.quantile(0.5) };
  const [move, logInside] = ['x : median', '0 : -Inf'].map((ends) =>
    formula(`low <= x <= high ? ${ends}`, ['x'], params),
  );
  return [{ column, move, logInside }];
}

/** Draws some variables from `proposal`, with weight target.pdf / proposal.pdf, formed from logarithms. */
export function proposedDomain(variables: VariableSet, proposal: unknown, isSelfNormalized: boolean): Domain {
  const proposals = new VariableSet(CALLER, 'proposal', proposal, variables.names);
  const groups = proposals.groups.map(({ key, sampler, first }) => {
    const names = proposals.names.slice(first, first + sampler.dimension).join();
    const own = variables.groups.find(
      (g) => variables.names.slice(g.first, g.first + g.sampler.dimension).join() === names,
    );
    if (!own) {
      const keys = variables.groups.map((group) => show(group.key)).join(', ');
      throw invalid(RangeError, CALLER, 'each key of proposal', `one of the variables' keys, ${keys}`, key);
    }
    return { ...own, proposed: sampler };
  });
  const targets = new VariableSet(
    CALLER,
    'variables',
    Object.fromEntries(groups.map(({ key, sampler }) => [key, sampler])),
  );
  const logTarget = new JointDensity(CALLER, targets, 'logPdf', 'the variable');
  const logProposal = new JointDensity(CALLER, proposals, 'logPdf');
  for (const { key, sampler, proposed } of groups) {
    if ((sampler as Multivariate).discrete === (proposed as Multivariate).discrete) continue;
    throw new TypeError(
      `${CALLER}: ${key} and its proposal must be both discrete or both continuous, or their densities have no ratio.`,
    );
  }
  const replaced = Object.fromEntries(groups.map(({ key, proposed }) => [key, proposed]));
  const drawn = new VariableSet(CALLER, 'variables', { ...variables.toRecord(), ...replaced });
  const fences = groups.flatMap(({ first, sampler, proposed }) => fenceFor(first, sampler, proposed));
  const marks = fences.map((_, i) => `m${i}`);
  const weight = formula(`exp(${['p - q', ...marks].join(' + ')})`, ['p', 'q', ...marks]);
  const chosen = (columns: readonly Block[]): Block[] =>
    proposals.names.map((name) => columns[variables.names.indexOf(name)]);
  return {
    ...plainDomain(drawn),
    weighting: 'importance',
    isSelfNormalized,
    warnings: groups.flatMap(({ key, sampler, proposed }) => gapWarnings(key, sampler, proposed)),
    measure: () => ({
      ...measureOf(variables),
      logDensity: (workspace, point, output) => logTarget.bind(workspace, chosen(point), output),
    }),
    open(workspace, supply, point, weights) {
      const raw = [...point];
      const logs = workspace.columns(2 + fences.length);
      const fencing = fences.flatMap(({ column, move, logInside }, i): Step[] => {
        raw[column] = workspace.block();
        return [
          move.bind(workspace, [raw[column]], point[column]),
          logInside.bind(workspace, [raw[column]], logs[2 + i]),
        ];
      });
      return inSequence([
        supply.open(drawn, raw),
        ...fencing,
        logTarget.bind(workspace, chosen(point), logs[0]),
        logProposal.bind(workspace, chosen(raw), logs[1]),
        weight.bind(workspace, logs, weights),
      ]);
    },
  };
}

/** Gives the step that compares a target with its proposal at `points`, and checks the target's values. */
function bindLogRatios(
  workspace: Workspace,
  target: Target,
  points: readonly Block[],
): { logRatios: Block; step: Step } {
  const { densities, logRatios, evaluate } = target.compare(workspace, points);
  let repair: ((count: number) => number[]) | undefined;
  const step: Step = (count) => {
    evaluate(count);
    if (!target.isLog && !kernel.allInside(densities, count, -Infinity, Infinity)) {
      repair ??= bindOverflowRepair(workspace, target.density, measureOf(target.proposal), points, densities);
      for (const row of repair(count)) view(logRatios, count)[row] = -Infinity;
    }
    target.check(points, densities, count);
  };
  return { logRatios, step };
}

/** The largest log weight in a pilot from a private stream. Taking it from all keeps the weights in range. */
function typicalLogWeight(target: Target): number {
  return withWorkspace((workspace) => {
    const points = workspace.columns(target.proposal.names.length);
    const { logRatios, step } = bindLogRatios(workspace, target, points);
    const draw = target.proposal.open(workspace, createRng(0).source, points);
    let top = -Infinity;
    for (let b = 0; b < PILOT_BLOCKS; b++) {
      draw(BLOCK);
      step(BLOCK);
      top = Math.max(top, ...view(logRatios, BLOCK));
    }
    return Number.isFinite(top) ? top : 0;
  });
}

/** The variables serve as proposals for a density that need not be normalised. */
export function targetDomain(variables: VariableSet, density: DensityFormula): Domain {
  const target = new Target(CALLER, density, variables);
  const weight = formula('exp(r - shift)', ['r'], { shift: typicalLogWeight(target) });
  return {
    ...plainDomain(variables),
    mass: undefined,
    weighting: 'importance',
    isSelfNormalized: true,
    warnings: variables.groups.flatMap(({ key, sampler }) => holeWarnings(key, sampler)),
    measure: () => ({
      ...measureOf(variables),
      logDensity(workspace, point, output) {
        const densities = workspace.block();
        return inSequence([
          target.density.bind(workspace, point, densities),
          formula(target.isLog ? 'f' : 'f > 0 && f < Inf ? log(f) : -Inf', ['f']).bind(
            workspace,
            [densities],
            output,
          ),
        ]);
      },
    }),
    open(workspace, supply, point, weights) {
      const { logRatios, step } = bindLogRatios(workspace, target, point);
      return inSequence([supply.open(variables, point), step, weight.bind(workspace, [logRatios], weights)]);
    },
  };
}
