// Evaluates a job's columns at chosen points, to see what its random points may have missed. A probe depends on the
// job alone: it draws nothing, and adds nothing to the estimate.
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
import { axis, evenly, FARTHEST, type Line, linesIn, MOST_AXES, Places, tailPlaces } from './probe-places.js';
import { type Coordinates, type QuantileSource, Quantiles, Supply } from './supply.js';
import { type CubeMap, MappedPoints } from './vegas/mapped.js';

export interface ProbeRow {
  readonly point: readonly number[];
  /** The joint columns. */
  readonly values: readonly number[];
  /** The same, averaged with their mirror images if the job is antithetic. */
  readonly unit: readonly number[];
}

/** What a probe found at some places. */
export class ProbeTable {
  /** @param cells the joint columns and then the coordinates, `count` values of each; `mirrors` has their mirror images */
  constructor(
    readonly count: number,
    private readonly width: number,
    private readonly cells: Float64Array,
    private readonly mirrors: Float64Array,
  ) {}

  column(j: number): Float64Array {
    return this.cells.subarray(j * this.count, (j + 1) * this.count);
  }

  row(place: number): ProbeRow {
    const { count, width, cells, mirrors } = this;
    const values: number[] = [];
    const point: number[] = [];
    for (let j = 0; j * count < cells.length; j++)
      (j < width ? values : point).push(cells[j * count + place]);
    const unit =
      mirrors === cells ? values : values.map((value, j) => value / 2 + mirrors[j * count + place] / 2);
    return { point, values, unit };
  }

  rows(): ProbeRow[] {
    return Array.from({ length: this.count }, (_, place) => this.row(place));
  }
}

/** The draws of a continuous law that are too near a bound for doubles to tell them from it. */
export interface RoundedDraws {
  readonly key: string;
  readonly bound: number;
  readonly mass: number;
  /** At such a draw, and at one a little way in. */
  readonly rows: readonly ProbeRow[];
}

/** A line is followed for each so many evaluations that the run may make, and four in any case. */
const EVALUATIONS_A_LINE = 16_384;
/** The search for jumps has a point for each so many evaluations, and spends as many on each round of closing in. */
const EVALUATIONS_A_POINT = 32;
const FEWEST_POINTS = 64;
const ROUNDS = 3;
const PIECES = 31;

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
  /** How many uniforms make a point; 0 if quantiles cannot make one. */
  readonly dimensions: number = 0;
  private readonly quantiles: Quantiles;
  private readonly lines: readonly Line[] = [];
  /** The law of each coordinate that has an axis. */
  private readonly laws: { key: string; law: Distribution }[] = [];
  private readonly memo = new Map<string, unknown>();

  /**
   * A job whose draws are unknown, or have no quantile, has no lines, and its probe finds nothing.
   * @param map for an adaptive domain, what the probe's places go through, as the run's points do
   */
  constructor(
    private readonly domain: Domain,
    private readonly integrands: Integrands,
    private readonly settings: Settings,
    private readonly map: CubeMap = [],
  ) {
    this.quantiles = new Quantiles('probe', 'a probe');
    if (domain.draws.length === 0 || !domain.draws.every(({ variables }) => Quantiles.reaches(variables)))
      return;
    let dimensions = 0;
    let isCertain = true;
    for (const { variables, times } of domain.draws) {
      const laws = Quantiles.lawsOf(variables);
      if (dimensions === this.laws.length) this.laws.push(...laws);
      dimensions += times * laws.length;
      isCertain &&= laws.every(({ law }) => law.support[0] === law.support[1]);
    }
    this.isCertain = isCertain;
    this.dimensions = dimensions;
    this.lines = linesIn(dimensions).slice(0, Math.max(4, settings.n / EVALUATIONS_A_LINE));
  }

  /** At the places that `tailPlaces` gives. */
  tails(): ProbeTable {
    return this.once('tails', () => this.tableAt(tailPlaces(this.dimensions, this.lines.length)));
  }

  /** Rows along the whole of every line, and from corner to corner of the cube. */
  sweep(): ProbeRow[] {
    return this.once('sweep', () => {
      const lines = this.lines.length > 1 ? [...this.lines, (position: number) => position] : this.lines;
      return this.tableAt(new Places(lines, evenly(-FARTHEST, FARTHEST, BLOCK / 2))).rows();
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
    return this.once('rounded', () => {
      const found: RoundedDraws[] = [];
      for (let coordinate = 0; coordinate < Math.min(this.laws.length, MOST_AXES); coordinate++) {
        const { key, law } = this.laws[coordinate];
        const range = law.continuousRange;
        for (let end = 0; range && end < 2; end++) {
          const bound = range[end];
          if (!Number.isFinite(bound) || law.support[0] === law.support[1]) continue;
          const inward = end === 0 ? 1 : -1;
          const mass = law.tailAt(bound + inward * spacingAt(bound), end === 0, false);
          if (!(mass * this.settings.n > 0.1)) continue;
          const scores = [mass / 4, Math.min(2 * mass, (1 + mass) / 2)].map((p) => inward * math.qnorm(p));
          const rows = this.tableAt(new Places([axis(coordinate)], scores), []).rows();
          if (rows.length > 0) found.push({ key, bound, mass, rows });
        }
      }
      return found;
    });
  }

  private once<Value>(key: string, compute: () => Value): Value {
    if (!this.memo.has(key)) this.memo.set(key, compute());
    return this.memo.get(key) as Value;
  }

  /** Closes in on the roughest stretches. A jump keeps its size, while a kink or a slope shrinks with the stretch. */
  private jumpOn(line: Line, column: number): number {
    const roughnessAt = (grids: number[][], isStrict = false): number[][] => {
      const places = new Places([line], grids.flat());
      const { count } = places;
      const values = Array.from(this.evaluate(places)?.subarray(column * count, (column + 1) * count) ?? []);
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

  /** With no rows if `evaluate` gives nothing. */
  private tableAt(places: Places, map = this.map): ProbeTable {
    const cells = this.evaluate(places, map);
    const mirrors = this.settings.antithetic ? this.evaluate(places.mirror) : cells;
    if (cells && mirrors) return new ProbeTable(places.count, this.integrands.joint.width, cells, mirrors);
    const none = new Float64Array(0);
    return new ProbeTable(0, 0, none, none);
  }

  /** The joint columns, then the coordinates. Nothing if a formula throws: the run need never come to these points. */
  private evaluate(places: Places, map = this.map): Float64Array | undefined {
    if (places.count === 0) return undefined;
    const { domain, integrands, quantiles } = this;
    try {
      for (const { variables } of domain.draws) quantiles.admit(variables);
      return withWorkspace((workspace) => {
        let done = 0;
        let coordinate = 0;
        const remembered: QuantileSource = {
          of: (sampler) => ({
            bind: (_, uniforms, out) => {
              const quantile = quantiles.of(sampler);
              const step = quantile.bind(workspace, uniforms, out);
              if (places.count > BLOCK || map.length > 0) return step;
              return () => places.fillQuantiles(coordinate - 1, quantile, out, step);
            },
          }),
        };
        const coordinates: Coordinates = (out, count) => {
          const uniforms = places.uniformsOf(coordinate++);
          writeBlock(out, count === uniforms.length ? uniforms : uniforms.subarray(done, done + count));
        };
        const design = domain.isAdaptive ? new MappedPoints(workspace, coordinates, map) : coordinates;
        const supply = new Supply(workspace, createRng(0).source, remembered, false, design);
        const { step, point, outputs } = integrands.bind(workspace, supply);
        const blocks = [...outputs.slice(0, integrands.joint.width), ...point];
        const cells = new Float64Array(blocks.length * places.count);
        for (; done < places.count; done += BLOCK) {
          const count = Math.min(BLOCK, places.count - done);
          coordinate = 0;
          step(count);
          for (let j = 0; j < blocks.length; j++) cells.set(view(blocks[j], count), j * places.count + done);
        }
        return cells;
      });
    } catch {
      return undefined;
    }
  }
}
