// Checks of a correlation matrix, whose errors name the entries at fault.
import { type Factoring, isSemidefinite, rootOf } from './covariance.js';
import { checkSquare } from './scale-matrix.js';
import { SINGLE_ROUNDING } from './stored-rounding.js';

/** A matrix that was computed in single precision is off by this much. */
const SLACK = 8 * SINGLE_ROUNDING;
const MOST_LISTED = 10;
/** The search for a smaller set of variables in conflict tries at most this many cuts of one length. */
const MOST_CUTS = 32;

type Place = readonly [row: number, column: number];

/** The first few places that `isListed` accepts, as `describe` words them, and how many more there are. */
function listPlaces(
  indices: readonly number[],
  isListed: (...place: Place) => boolean,
  describe: (...place: Place) => string,
): string {
  const listed: string[] = [];
  let count = 0;
  for (const i of indices)
    for (const j of indices) if (isListed(i, j) && count++ < MOST_LISTED) listed.push(describe(i, j));
  return listed.join(', ') + (count > MOST_LISTED ? `, and ${count - MOST_LISTED} more` : '');
}

export class Correlations {
  /** Row after row, as they were given. */
  readonly given: Float64Array;
  private readonly indices: number[];

  constructor(
    private readonly caller: string,
    readonly name: string,
    rows: unknown,
    private readonly size: number,
  ) {
    this.given = checkSquare(caller, name, rows);
    const { length } = rows as unknown[];
    if (length !== size) {
      throw new RangeError(
        `${caller}: ${name} must have ${size} rows, one for each marginal; got ${length}.`,
      );
    }
    this.indices = Array.from({ length }, (_, i) => i);
    this.require('have 1 on its diagonal', (i, j) => i === j && !(Math.abs(this.at(i, i) - 1) <= SLACK));
    this.require('have entries from -1 to 1', (i, j) => !(Math.abs(this.at(i, j)) <= 1 + SLACK));
    this.require(
      'be symmetric',
      (i, j) => i < j && Math.abs(this.at(i, j) - this.at(j, i)) > SLACK,
      (i, j) => `${this.show(i, j)} but ${this.show(j, i)}`,
    );
  }

  private at(i: number, j: number): number {
    return this.given[i * this.size + j];
  }

  private show(i: number, j: number): string {
    return `${this.name}[${i}][${j}] = ${this.at(i, j)}`;
  }

  private require(
    rule: string,
    isWrong: (...place: Place) => boolean,
    describe = (i: number, j: number): string => this.show(i, j),
  ): void {
    const faults = listPlaces(this.indices, isWrong, describe);
    if (faults) throw new RangeError(`${this.caller}: ${this.name} must ${rule}; got ${faults}.`);
  }

  /** The matrix made exactly symmetric, with `convert` applied to each entry off the diagonal. */
  cleaned(convert = (r: number): number => r): Float64Array {
    const { size } = this;
    const entries = new Float64Array(size * size).fill(1);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const r = Math.max(-1, Math.min((this.at(i, j) + this.at(j, i)) / 2, 1));
        entries[i * size + j] = entries[j * size + i] = convert(r);
      }
    }
    return entries;
  }

  /** A root of `latent`, which is this matrix cleaned, and perhaps converted from ranks. */
  factor(latent: Float64Array): Factoring {
    const { caller, name, size } = this;
    const found = rootOf(caller, name, latent, size);
    if (!Array.isArray(found)) return found;
    const plain = this.cleaned();
    const isPlainValid = isSemidefinite(plain, size, this.indices);
    const conflict = this.findConflict(isPlainValid ? latent : plain);
    const entries = listPlaces(
      conflict,
      (i, j) => i < j,
      (i, j) => this.show(i, j),
    );
    throw new RangeError(
      isPlainValid
        ? `${caller}: ${name} must be positive semidefinite once converted to the correlations of the latent variables, and is not: this copula cannot have all of ${entries}. Move them toward 0.`
        : `${caller}: ${name} must be positive semidefinite, and is not: no variables can have all of ${entries}. If they were rounded, give more digits.`,
    );
  }

  /** A few variables whose correlations conflict, found by leaving out ever shorter runs of the others. */
  private findConflict(entries: Float64Array): number[] {
    let kept = this.indices;
    for (let run = kept.length; run > 1; ) {
      run = Math.ceil(Math.min(run, kept.length) / 2);
      if (kept.length > MOST_CUTS * run) break;
      for (let end = kept.length; end > 0; end -= run) {
        const rest = kept.filter((_, at) => at < end - run || at >= end);
        if (!isSemidefinite(entries, this.size, rest)) kept = rest;
      }
    }
    return kept;
  }
}
