import { exponential } from '../distributions/exponential.js';
import * as kernel from '../engine/kernels.js';
import { BLOCK, type Block } from '../engine/memory.js';
import { BlockReader, writeBlock } from '../engine/transfer.js';
import { type Workspace, withWorkspace } from '../engine/workspace.js';
import { checkRng, type Rng } from '../rng/rng.js';
import { allocateRows, copyRows, interleave } from '../rng/rows.js';
import {
  type Constraint,
  checkBoolean,
  checkNumber,
  checkOptions,
  type Ignored,
  invalid,
} from '../validation/arguments.js';
import { readProposal, TARGET_KEYS, Target, type TargetOptions } from './target.js';

/** The options of {@link importanceResample}. */
export interface ResampleOptions extends TargetOptions {
  /** How many proposals to weigh. */
  readonly m: number;
  /** How many values to draw from them. */
  readonly n: number;
  /** Whether a proposal may be drawn more than once; default true. */
  readonly replace?: boolean;
}

/** What {@link importanceResample} gives. */
export interface Resample {
  /** For several variables, rows one after another. */
  readonly values: Float64Array;
  /** (sum of weights)^2 / sum of squared weights: about how many draws from the target the proposals are worth. */
  readonly effectiveSampleSize: number;
  /** Reasons to doubt that the values follow the target, if any. */
  readonly warnings: string[];
}

const CALLER = 'importanceResample';
const PROPOSALS: Constraint = {
  allowed: 'a whole number from 1 to 2^25',
  holds: (m) => Number.isInteger(m) && m >= 1 && m <= 1 << 25,
};
/** Weights with a Pareto shape above this have no variance (Vehtari and others, 2024). */
const HEAVY_SHAPE = 0.5;
const DOMINANT_SHARE = 0.05;
const HIGHEST_FRACTION = 0.1;
/** The most probability that drawing without replacement may move away from the heavy proposals. */
const HIGHEST_DEPLETION = 0.01;

function weigh(
  workspace: Workspace,
  target: Target,
  rng: Rng,
  rows: Float64Array,
  logWeights: Float64Array,
): void {
  const { points, densities, logRatios, evaluate } = target.compare(workspace);
  const draw = target.proposal.open(workspace, rng.source, points);
  const reader = new BlockReader(logRatios);
  let done = 0;
  const step = (count: number): void => {
    draw(count);
    evaluate(count);
    target.check(points, densities, count);
    reader.copyTo(logWeights, done, count);
    done += count;
  };
  copyRows(interleave(workspace, points, step), points.length, rows);
}

/** exp(logWeight - top), which keeps the largest at 1. */
function exponentiate(block: Block, logWeights: Float64Array, top: number): Float64Array {
  const weights = new Float64Array(logWeights.length);
  let done = 0;
  const step = (count: number): void => {
    writeBlock(block, logWeights.subarray(done, done + BLOCK));
    kernel.affineBlock(block, block, count, 1, -top);
    kernel.expBlock(block, block, count);
    done += count;
  };
  copyRows({ block, step }, 1, weights);
  return weights;
}

/** Hill's (1975) estimate of the weights' Pareto shape, from the largest sqrt(m). */
function tailShape(logWeights: Float64Array): number {
  const count = Math.floor(Math.sqrt(logWeights.length));
  // The least of count + 1 group maxima is a floor for the largest count + 1, and spares sorting them all.
  const maxima = new Float64Array(count + 1).fill(-Infinity);
  for (let i = 0, j = 0; i < logWeights.length; i++, j = j === count ? 0 : j + 1) {
    if (logWeights[i] > maxima[j]) maxima[j] = logWeights[i];
  }
  const floor = Math.min(...maxima);
  const largest: number[] = [];
  for (let i = 0; i < logWeights.length; i++) if (logWeights[i] >= floor) largest.push(logWeights[i]);
  const tail = Float64Array.from(largest)
    .sort()
    .slice(-count - 1);
  return tail.reduce((sum, x) => sum + (x - tail[0]), 0) / count;
}

/** Sorted uniforms, from exponential spacings, meet the weights in one pass; an alias table would not pay. */
function drawRows(rng: Rng, weights: Float64Array, total: number, n: number): Float64Array {
  const spacings = rng.sample(exponential(), n + 1);
  const unit = total / spacings.reduce((sum, x) => sum + x);
  const rows = new Float64Array(n);
  let last = weights.length - 1;
  while (weights[last] === 0) last--;
  // How far the next uniform lies past the start of `row`.
  for (let i = 0, row = 0, ahead = 0; i < n; i++) {
    ahead += spacings[i] * unit;
    while (row < last && ahead >= weights[row]) ahead -= weights[row++];
    rows[i] = row;
  }
  return rng.shuffle(rows);
}

/**
 * How far draws without replacement are from the target, in total variation and to first order. A proposal whose
 * share of the weight is p is drawn with a chance near np (1 - n (p - 1 / effective) / 2), where np is due.
 */
function depletion(weights: Float64Array, total: number, effective: number, n: number): number {
  let spread = 0;
  for (let i = 0; i < weights.length; i++)
    spread += weights[i] * Math.abs(weights[i] / total - 1 / effective);
  // The first order says nothing once the heavy proposals are running out.
  return n - 1 > effective / 2 ? 1 : ((n - 1) * spread) / (4 * total);
}

function warningsOf(
  logWeights: Float64Array,
  total: number,
  effective: number,
  n: number,
  isDepleted: boolean,
): string[] {
  const m = logWeights.length;
  const warnings: string[] = [];
  const shape = tailShape(logWeights);
  if (!(shape <= HEAVY_SHAPE) || 1 / total > DOMINANT_SHARE) {
    warnings.push(
      `A few heavy weights dominate: the largest is ${(100 / total).toPrecision(2)}% of the total, and the effective sample size is ${Math.round(effective)} of ${m}. Use a proposal closer to the target, with heavier tails.`,
    );
  }
  if (n > HIGHEST_FRACTION * m) {
    warnings.push(
      `n / m is ${(n / m).toPrecision(2)}, above ${HIGHEST_FRACTION}, so the values are far from independent. Raise m.`,
    );
  }
  if (isDepleted) {
    warnings.push(
      `Without replacement, ${n} draws use up the heavy proposals, so the values lean towards the proposal: the effective sample size is ${Math.round(effective)}. Raise m, lower n, or draw with replacement.`,
    );
  }
  return warnings;
}

/**
 * Sampling importance resampling (Rubin, 1987): weighs `m` proposals by density / proposal.pdf, and draws `n` of
 * them by weight. The values follow the target only as m grows.
 *
 * @example
 * importanceResample(rng, { density: 'exp(-x^2 / 2)', proposal: cauchy(), m: 1e5, n: 5000 });
 */
export function importanceResample(rng: Rng, options: ResampleOptions, extra?: Ignored): Resample {
  checkRng(CALLER, rng);
  checkOptions(CALLER, options, [...TARGET_KEYS, 'm', 'n', 'replace'], extra);
  const target = new Target(CALLER, options, readProposal(CALLER, options.proposal));
  const width = target.proposal.names.length;
  const { n, replace = true } = options;
  const m = checkNumber(CALLER, 'm', options.m, PROPOSALS);
  const values = allocateRows(CALLER, n, width);
  if (!checkBoolean(CALLER, 'replace', replace) && n > m) {
    throw invalid(RangeError, CALLER, 'n', `at most m, ${m}, without replacement`, n);
  }
  const rows = allocateRows(CALLER, m, width);
  const logWeights = new Float64Array(m);
  const weights = withWorkspace((workspace) => {
    weigh(workspace, target, rng, rows, logWeights);
    let top = -Infinity;
    for (let i = 0; i < m; i++) top = Math.max(top, logWeights[i]);
    if (top === -Infinity) throw new RangeError(`${CALLER}: the density is zero at all ${m} proposals.`);
    if (!(top < Infinity))
      throw new RangeError(`${CALLER}: the proposal's density is zero at one of its own draws.`);
    return exponentiate(workspace.block(), logWeights, top);
  });
  let total = 0;
  let squares = 0;
  for (let i = 0; i < m; i++) {
    total += weights[i];
    squares += weights[i] * weights[i];
  }
  (replace ? drawRows(rng, weights, total, n) : rng.choice(m, n, { weights })).forEach((row, i) => {
    for (let j = 0; j < width; j++) values[i * width + j] = rows[row * width + j];
  });
  const effectiveSampleSize = (total * total) / squares;
  const isDepleted = !replace && depletion(weights, total, effectiveSampleSize, n) > HIGHEST_DEPLETION;
  return {
    values,
    effectiveSampleSize,
    warnings: warningsOf(logWeights, total, effectiveSampleSize, n, isDepleted),
  };
}
