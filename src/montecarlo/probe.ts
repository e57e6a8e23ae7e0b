// Evaluates a job's columns at chosen points, to see what its random points may have missed. A point is given by
// the normal scores of its uniforms. Along a line in those, the position is itself standard normal, so each stretch
// has a known probability. A probe depends on the job alone: it draws nothing, and adds nothing to the estimate.
import type { Distribution } from '../distributions/distribution.js';
import * as math from '../engine/math.js';
import { BLOCK, view } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';
import { withWorkspace } from '../engine/workspace.js';
import { spacingAt } from '../numerics/bisection.js';
import { createRng } from '../rng/rng.js';
import type { Domain } from './domain.js';
import type { Integrands } from './integrands.js';
import type { Settings } from './options.js';
import { Quantiles, Supply } from './supply.js';

/** The normal score of each coordinate, at a position along the line. */
type Line = (position: number, coordinate: number) => number;
type Place = readonly [line: Line, position: number];

export interface ProbeRow {
  readonly point: readonly number[];
  /** The joint columns. */
  readonly values: readonly number[];
  /** The same, averaged with their mirror images if the job is antithetic. */
  readonly unit: readonly number[];
}

export interface TailRow extends ProbeRow {
  /** The probability of the stretch that the row stands for, and of that and all beyond it. */
  readonly mass: number;
  readonly beyond: number;
}

/** The draws of a continuous law that are too near a bound for doubles to tell them from it. */
export interface RoundedDraws {
  readonly key: string;
  readonly bound: number;
  readonly mass: number;
  /** At such a draw, and at one a little way in. */
  readonly rows: readonly ProbeRow[];
}

/** Uniforms come no nearer to 0 or 1 than 2^-53, a score of 8.2. */
const FARTHEST = 8;
const TAIL_STEP = 0.25;
const TAIL_POINTS = 24;
/** Up to this many coordinates have lines of their own. On every line the rest are alike, by parity. */
const MOST_AXES = 14;
/** A line is followed for each so many evaluations that the run may make, and four in any case. */
const EVALUATIONS_A_LINE = 16_384;
/** The search for jumps has a point for each so many evaluations, and spends as many on each round of closing in. */
const EVALUATIONS_A_POINT = 32;
const FEWEST_POINTS = 64;
const ROUNDS = 3;
const PIECES = 31;

function evenly(from: number, to: number, count: number): number[] {
  const values: number[] = [];
  for (let i = 0; i < count; i++) values.push(from + ((to - from) * i) / (count - 1));
  return values;
}

/** Lines pass a little off the medians, where formulas are often singular. */
const offset = (coordinate: number): number => 0.0618 + 0.01 * coordinate;
const axis =
  (moving: number): Line =>
  (position, coordinate) =>
    coordinate === moving ? position : offset(coordinate);

/** Two diagonals, then the axes. */
function linesIn(dimensions: number): Line[] {
  if (dimensions < 2) return [axis(0)];
  const scale = 1 / Math.sqrt(dimensions);
  return [
    (position, coordinate) => (position + offset(coordinate)) * scale,
    (position, coordinate) => ((coordinate % 2 ? -position : position) + offset(coordinate)) * scale,
    ...Array.from({ length: dimensions > MOST_AXES ? 0 : dimensions }, (_, moving) => axis(moving)),
  ];
}

/**
 * For each step between values, how far it is from the steps beside it. At a jump, that is the jump.
 * @param isStrict whether to give 0 where that is less than those steps, as the rounding of a slope is
 */
function roughness(values: readonly number[], isStrict: boolean): number[] {
  const steps = values.slice(1).map((value, i) => value - values[i]);
  return steps.map((step, i) => {
    const before = i > 0 ? steps[i - 1] : Infinity;
    const after = i + 1 < steps.length ? steps[i + 1] : Infinity;
    const size = Math.min(Math.abs(step - before), Math.abs(step - after));
    const least = isStrict ? Math.min(Math.abs(before), Math.abs(after)) : 0;
    return size > least && size < Infinity ? size : 0;
  });
}

export class Probe {
  /** Whether every variable has but one value. */
  readonly isCertain: boolean = false;
  private readonly quantiles: Quantiles;
  private readonly lines: readonly Line[] = [];
  /** The law of each coordinate that has an axis. */
  private readonly laws: { key: string; law: Distribution }[] = [];
  private readonly memo = new Map<string, unknown>();

  /** A job with a variable that has no quantile has no lines, and its probe finds nothing. */
  constructor(
    private readonly domain: Domain,
    private readonly integrands: Integrands,
    private readonly settings: Settings,
  ) {
    this.quantiles = new Quantiles('probe', 'a probe');
    if (!domain.draws.every(({ variables }) => Quantiles.reaches(variables))) return;
    let dimensions = 0;
    let isCertain = true;
    for (const { variables, times } of domain.draws) {
      const laws = Quantiles.lawsOf(variables);
      if (dimensions === this.laws.length) this.laws.push(...laws);
      dimensions += times * laws.length;
      isCertain &&= laws.every(({ law }) => law.support[0] === law.support[1]);
    }
    this.isCertain = isCertain;
    this.lines = linesIn(dimensions).slice(0, Math.max(4, settings.n / EVALUATIONS_A_LINE));
  }

  /** For each end of each line, rows from a score of 2.25 outwards. */
  tails(): TailRow[][] {
    return this.once('tails', () => {
      const scores = evenly(FARTHEST - TAIL_STEP * (TAIL_POINTS - 1), FARTHEST, TAIL_POINTS);
      const beyond = [...scores, Infinity].map((score) => math.pnorm(TAIL_STEP / 2 - score));
      const ends = this.lines.flatMap((line) =>
        [-1, 1].map((side) => scores.map((s): Place => [line, side * s])),
      );
      const rows = this.rowsAt(ends.flat());
      return ends.map((_, end) =>
        rows.slice(end * TAIL_POINTS, (end + 1) * TAIL_POINTS).map(({ point, values, unit }, i) => ({
          point,
          values,
          unit,
          mass: beyond[i] - beyond[i + 1],
          beyond: beyond[i],
        })),
      );
    });
  }

  /** Rows along the whole of every line, and from corner to corner of the cube. */
  sweep(): ProbeRow[] {
    return this.once('sweep', () => {
      const lines = this.lines.length > 1 ? [...this.lines, (position: number) => position] : this.lines;
      const positions = evenly(-FARTHEST, FARTHEST, BLOCK / 2);
      return this.rowsAt(lines.flatMap((line) => positions.map((position): Place => [line, position])));
    });
  }

  /** The largest jump of a column on the lines, or 0. */
  jump(column: number): number {
    return this.once(`jump ${column}`, () =>
      Math.max(0, ...this.lines.map((line) => this.jumpOn(line, column))),
    );
  }

  /** Where at least a tenth of a draw is expected in the whole run. */
  roundedDraws(): RoundedDraws[] {
    return this.once('rounded', () =>
      this.laws.slice(0, MOST_AXES).flatMap(({ key, law }, coordinate) =>
        (law.continuousRange ?? []).flatMap((bound, end) => {
          if (!Number.isFinite(bound) || law.support[0] === law.support[1]) return [];
          const inward = end === 0 ? 1 : -1;
          const mass = law.tailAt(bound + inward * spacingAt(bound), end === 0, false);
          if (!(mass * this.settings.n > 0.1)) return [];
          const tails = [mass / 4, Math.min(2 * mass, (1 + mass) / 2)];
          const rows = this.rowsAt(tails.map((p) => [axis(coordinate), inward * math.qnorm(p)]));
          return rows.length > 0 ? [{ key, bound, mass, rows }] : [];
        }),
      ),
    );
  }

  private once<Value>(key: string, compute: () => Value): Value {
    if (!this.memo.has(key)) this.memo.set(key, compute());
    return this.memo.get(key) as Value;
  }

  /** Closes in on the roughest stretches. A jump keeps its size, while a kink or a slope shrinks with the stretch. */
  private jumpOn(line: Line, column: number): number {
    const roughnessAt = (grids: number[][], isStrict = false): number[][] => {
      const places = grids.flatMap((grid) => grid.map((position): Place => [line, position]));
      const values = this.evaluate(places, 1)?.[column] ?? [];
      return grids.map(({ length }, g) => roughness(values.slice(g * length, (g + 1) * length), isStrict));
    };
    const points = Math.min(
      BLOCK,
      Math.max(FEWEST_POINTS, Math.floor(this.settings.n / EVALUATIONS_A_POINT)),
    );
    const grid = evenly(-6, 6, points);
    let stretches = roughnessAt([grid])[0]
      .map((size, i) => ({ size, from: grid[i], to: grid[i + 1] }))
      .sort((a, b) => b.size - a.size)
      .slice(0, points / (PIECES + 1));
    for (let round = 1; round <= ROUNDS && stretches.length > 0; round++) {
      const grids = stretches.map(({ from, to }) => evenly(from, to, PIECES + 1));
      stretches = roughnessAt(grids, round === ROUNDS).flatMap((sizes, g) => {
        const size = Math.max(0, ...sizes);
        const i = sizes.indexOf(size);
        return size > stretches[g].size / 4 ? [{ size, from: grids[g][i], to: grids[g][i + 1] }] : [];
      });
    }
    return Math.max(0, ...stretches.map(({ size }) => size));
  }

  private rowsAt(places: readonly Place[]): ProbeRow[] {
    const columns = this.evaluate(places, 1);
    const mirrors = this.settings.antithetic ? this.evaluate(places, -1) : columns;
    if (!columns || !mirrors) return [];
    const { width } = this.integrands.joint;
    const [joint, coordinates] = [columns.slice(0, width), columns.slice(width)];
    return places.map((_, i) => {
      const values = joint.map((column) => column[i]);
      const unit = mirrors === columns ? values : values.map((value, j) => value / 2 + mirrors[j][i] / 2);
      return { point: coordinates.map((column) => column[i]), values, unit };
    });
  }

  /** The joint columns, then the coordinates. Nothing if a formula throws: the run need never come to these points. */
  private evaluate(places: readonly Place[], sign: number): number[][] | undefined {
    if (places.length === 0) return undefined;
    const { domain, integrands, quantiles } = this;
    const uniforms: Float64Array[] = [];
    const uniformsOf = (coordinate: number): Float64Array => {
      const like = coordinate < MOST_AXES ? coordinate : MOST_AXES + (coordinate % 2);
      uniforms[like] ??= new Float64Array(places.length).map((_, i) => {
        const score = sign * places[i][0](places[i][1], like);
        // Rounded as its complement is, so that mirror images are exact.
        const upper = Math.min(1 - math.pnorm(-Math.abs(score)), 1 - Number.EPSILON / 2);
        return score < 0 ? 1 - upper : upper;
      });
      return uniforms[like];
    };
    try {
      for (const { variables } of domain.draws) quantiles.admit(variables);
      return withWorkspace((workspace) => {
        let [done, coordinate] = [0, 0];
        const supply = new Supply(workspace, createRng(0).source, quantiles, false, (out, count) =>
          writeBlock(out, uniformsOf(coordinate++).subarray(done, done + count)),
        );
        const { step, point, outputs } = integrands.bind(workspace, supply);
        const blocks = [...outputs.slice(0, integrands.joint.width), ...point];
        const columns = blocks.map((): number[] => []);
        for (; done < places.length; done += BLOCK) {
          const count = Math.min(BLOCK, places.length - done);
          coordinate = 0;
          step(count);
          blocks.forEach((block, j) => {
            const values = view(block, count);
            for (let i = 0; i < count; i++) columns[j].push(values[i]);
          });
        }
        return columns;
      });
    } catch {
      return undefined;
    }
  }
}
