import { Distribution } from '../distributions/distribution.js';
import type { Block } from '../engine/memory.js';
import type { Workspace } from '../engine/workspace.js';
import type { CompiledFormula } from '../formula/index.js';
import type { Interval, Step } from '../rng/sampler.js';
import type { VariableSet } from '../sampling/variables.js';
import type { Supply } from './supply.js';

/** What an integrand is integrated against, at points other than those drawn. */
export interface Measure {
  /** A point in the body of it. */
  readonly centre: readonly number[];
  /** Which coordinates take whole values only. */
  readonly isWhole?: readonly boolean[];
  /** Gives the step that writes its log density; left out, that counts as constant. */
  logDensity?(workspace: Workspace, point: readonly Block[], output: Block): Step;
}

/** A formula of a domain's points. */
export interface Integrand {
  readonly formula: CompiledFormula;
  /** Where `formula.parsed` has variables of its own, an interval for each. */
  readonly supports?: readonly Interval[];
}

/** Where an estimator's points come from. What it estimates is factor times the mean of weight times integrand. */
export interface Domain {
  /** The coordinates of a point. */
  readonly names: readonly string[];
  /** What is drawn for one point, in order, and how many times over. Empty if that is not known. */
  readonly draws: readonly { readonly variables: VariableSet; readonly times: number }[];
  /** How many steps a point takes; by default, the most times that anything is drawn. Chunks shrink with it. */
  readonly steps?: number;
  readonly factor: number;
  /** The integral of 1, in units of `factor`; undefined if it is infinite or unknown. */
  readonly mass: number | undefined;
  /** 'mapped' weights come from a change of variable, and 'importance' weights from the user's proposal. */
  readonly weighting: 'none' | 'mapped' | 'importance';
  /** Whether the weights include those of a trained map, which its supply must bring. */
  readonly isAdaptive?: boolean;
  /** Whether the estimate is divided by the mean weight. */
  readonly isSelfNormalized?: boolean;
  /** Warnings that are known before any draw. A run with one never converges. */
  readonly warnings?: readonly string[];
  /** With it, an integrand may overflow where it has long been negligible. */
  measure?(): Measure;
  /** With it, the domain compiles the integrands and the controls itself. */
  integrand?(name: string, source: unknown): Integrand;
  /** The step writes points, and unless the weighting is 'none' their weights. */
  open(workspace: Workspace, supply: Supply, point: readonly Block[], weights: Block): Step;
}

/** The law of each coordinate, where points are no more than independent, unweighted draws from such laws. */
export function lawsOfCoordinates({ draws, names, weighting, measure }: Domain): Distribution[] | undefined {
  // Paths have no measure: their coordinates are the end of many steps.
  if (weighting !== 'none' || !measure) return undefined;
  const laws = draws.flatMap(({ variables }) => variables.groups.map(({ sampler }) => sampler));
  return laws.length === names.length && laws.every((law) => law instanceof Distribution) ? laws : undefined;
}
