// The correlation of two values of a copula, by a lattice rule in polar coordinates. Two scores with correlation
// cos(a) are R cos(t) and R cos(t - a), where t is uniform and P(R > x) = (1 + x^2 / df)^(-df / 2).
import * as kernel from '../engine/kernels.js';
import * as math from '../engine/math.js';
import { BLOCK, view } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import type { ScoreTable } from './score-table.js';

export interface Margin {
  readonly table: ScoreTable;
  readonly mean: number;
  readonly sd: number;
  /** Whether its values jump, which takes a finer rule. */
  readonly hasSteps: boolean;
}

/** A step touches some circle, so the circles must be close. */
const CIRCLES = 16_384;
const ON_CIRCLE = 16;
const ON_CIRCLE_WITH_STEPS = 128;
/** The radius of the last circle, were the scores normal: 3e-18 of the law is outside. */
const LAST_RADIUS = 9;
/** Each circle's points are turned by this share of their spacing from the last's, so that steps average out. */
const GOLDEN_SHARE = 0.6180339887498949;

/** A block of the rule's points, from the circle numbered `first`. */
function layCircles(
  first: number,
  onCircle: number,
  df: number,
  [turns, radii, weights]: readonly Float64Array[],
): void {
  for (let at = 0, circle = first; at < BLOCK; at += onCircle, circle++) {
    // The radius grows as the square of `place`, which makes the midpoint rule of fourth order at the centre.
    const place = (circle + 0.5) / CIRCLES;
    const normalRadius = LAST_RADIUS * place * place;
    const square = normalRadius * normalRadius;
    const radius = df === Infinity ? normalRadius : Math.min(Math.sqrt(df * math.expm1(square / df)), 1e300);
    const weight = place * place * place * math.exp(-square / 2);
    const offset = ((circle + 0.5) * GOLDEN_SHARE) % 1;
    for (let i = 0; i < onCircle; i++) {
      turns[at + i] = (i + offset) / onCircle;
      radii[at + i] = radius;
      weights[at + i] = weight;
    }
  }
}

/** The sums of the weights, and of the weights times x, y, x^2, y^2 and x y, with x and y standardised. */
function addMoments(
  sums: Float64Array,
  [first, second]: readonly Margin[],
  [xs, ys]: readonly Float64Array[],
  weights: Float64Array,
): void {
  for (let i = 0; i < BLOCK; i++) {
    const x = (xs[i] - first.mean) / first.sd;
    const y = (ys[i] - second.mean) / second.sd;
    sums[0] += weights[i];
    sums[1] += weights[i] * x;
    sums[2] += weights[i] * y;
    sums[3] += weights[i] * x * x;
    sums[4] += weights[i] * y * y;
    sums[5] += weights[i] * x * y;
  }
}

export function pairCorrelation(pair: readonly [Margin, Margin], r: number, df: number): number {
  const points = Array.from({ length: 3 }, () => new Float64Array(BLOCK));
  const [turns, radii, weights] = points;
  const across = Math.sqrt((1 - r) * (1 + r));
  const onCircle = pair.some(({ hasSteps }) => hasSteps) ? ON_CIRCLE_WITH_STEPS : ON_CIRCLE;
  const sums = new Float64Array(6);
  withWorkspace((workspace) => {
    const [angles, ...blocks] = workspace.columns(5);
    const [scores, values] = [blocks.slice(0, 2), blocks.slice(2)];
    const steps = pair.map(({ table }, j) => table.bind(workspace, scores[j], values[j]));
    for (let circle = 0; circle < CIRCLES; circle += BLOCK / onCircle) {
      layCircles(circle, onCircle, df, points);
      writeBlock(angles, turns);
      kernel.sinCosTurnsBlock(scores[1], scores[0], angles, BLOCK);
      const [first, second] = scores.map((block) => view(block, BLOCK));
      for (let i = 0; i < BLOCK; i++) {
        second[i] = radii[i] * (r * first[i] + across * second[i]);
        first[i] *= radii[i];
      }
      for (const step of steps) step(BLOCK);
      addMoments(
        sums,
        pair,
        values.map((block) => view(block, BLOCK)),
        weights,
      );
    }
  });
  const [, x, y, xx, yy, xy] = sums.map((sum) => sum / sums[0]);
  const spread = Math.sqrt((xx - x * x) * (yy - y * y));
  // A marginal may be constant but for events too rare for the rule.
  return spread > 0 ? Math.max(-1, Math.min((xy - x * y) / spread, 1)) : 0;
}
