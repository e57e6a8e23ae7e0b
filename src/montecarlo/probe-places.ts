// Where a probe looks. A point is given by the normal scores of its uniforms. Along a line in those, the position is
// itself standard normal, so each stretch has a known probability.
import * as math from '../engine/math.js';
import { type Block, view } from '../engine/memory.js';
import { writeBlock } from '../engine/transfer.js';

/** The normal score of each coordinate, at a position along the line. */
export type Line = (position: number, coordinate: number) => number;

/** Uniforms come no nearer to 0 or 1 than 2^-53, a score of 8.2. */
export const FARTHEST = 8;
/** Up to this many coordinates have lines of their own. On every line the rest are alike, by parity. */
export const MOST_AXES = 14;
const TAIL_STEP = 0.25;
export const TAIL_POINTS = 24;
const MOST_KEPT = 16;

export function evenly(from: number, to: number, count: number): number[] {
  const values: number[] = [];
  for (let i = 0; i < count; i++) values.push(from + ((to - from) * i) / (count - 1));
  return values;
}

/** Lines pass a little off the medians, where formulas are often singular. */
const offset = (coordinate: number): number => 0.0618 + 0.01 * coordinate;

export const axis =
  (moving: number): Line =>
  (position, coordinate) =>
    coordinate === moving ? position : offset(coordinate);

/** Two diagonals, then the axes. */
export function linesIn(dimensions: number): Line[] {
  if (dimensions < 2) return [axis(0)];
  const scale = 1 / Math.sqrt(dimensions);
  const lines: Line[] = [
    (position, coordinate) => (position + offset(coordinate)) * scale,
    (position, coordinate) => ((coordinate % 2 ? -position : position) + offset(coordinate)) * scale,
  ];
  if (dimensions <= MOST_AXES) for (let moving = 0; moving < dimensions; moving++) lines.push(axis(moving));
  return lines;
}

const likeOf = (coordinate: number): number =>
  coordinate < MOST_AXES ? coordinate : MOST_AXES + (coordinate % 2);

/** The same positions on each of some lines, line after line. */
export class Places {
  readonly count: number;
  private readonly uniforms: Float64Array[] = [];
  private readonly quantiles: { law: object; values: Float64Array }[] = [];
  private mirrored: Places | undefined;

  constructor(
    private readonly lines: readonly Line[],
    private readonly positions: readonly number[],
    private readonly sign = 1,
  ) {
    this.count = lines.length * positions.length;
  }

  get mirror(): Places {
    this.mirrored ??= new Places(this.lines, this.positions, -this.sign);
    return this.mirrored;
  }

  uniformsOf(coordinate: number): Float64Array {
    const like = likeOf(coordinate);
    this.uniforms[like] ??= this.compute(like);
    return this.uniforms[like];
  }

  /** Has `step` fill `out` with a law's quantiles of all of a coordinate's uniforms, unless they are the last that it did. */
  fillQuantiles(coordinate: number, law: object, out: Block, step: (count: number) => void): void {
    const like = likeOf(coordinate);
    if (this.quantiles[like]?.law === law) writeBlock(out, this.quantiles[like].values);
    else {
      step(this.count);
      this.quantiles[like] = { law, values: view(out, this.count).slice() };
    }
  }

  private compute(coordinate: number): Float64Array {
    const { lines, positions, sign } = this;
    const uniforms = new Float64Array(this.count);
    let last = Number.NaN;
    let uniform = 0;
    let at = 0;
    for (const line of lines) {
      for (let i = 0; i < positions.length; i++) {
        const score = sign * line(positions[i], coordinate);
        if (score !== last) {
          // Rounded as its complement is, so that mirror images are exact.
          const upper = Math.min(1 - math.pnorm(-Math.abs(score)), 1 - Number.EPSILON / 2);
          uniform = score < 0 ? 1 - upper : upper;
          last = score;
        }
        uniforms[at++] = uniform;
      }
    }
    return uniforms;
  }
}

const tailScores = (): number[] => evenly(FARTHEST - TAIL_STEP * (TAIL_POINTS - 1), FARTHEST, TAIL_POINTS);
const keptTails = /* @__PURE__ */ new Map<string, Places>();
let tailMasses: number[] | undefined;

/** For each end of each of the first lines in so many dimensions, TAIL_POINTS places from a score of 2.25 outwards. */
export function tailPlaces(dimensions: number, lines: number): Places {
  const key = `${dimensions} ${lines}`;
  let places = keptTails.get(key);
  if (!places) {
    const scores = tailScores();
    places = new Places(linesIn(dimensions).slice(0, lines), [...scores.map((score) => -score), ...scores]);
    if (keptTails.size === MOST_KEPT) keptTails.clear();
    keptTails.set(key, places);
  }
  return places;
}

/** For each place in a tail, the probability of the stretch that it stands for and of all beyond; then 0. */
export function massesBeyond(): readonly number[] {
  tailMasses ??= [...tailScores(), Infinity].map((score) => math.pnorm(TAIL_STEP / 2 - score));
  return tailMasses;
}
