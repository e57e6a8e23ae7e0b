import type { PackedMoments, RunningMoments } from '../engine/moments.js';

/** Running moments that can also be looked at part of the way, for a trace, without changing the result. */
export class Tally {
  readonly snapshots: PackedMoments[] = [];
  private count = 0;
  private mark: number;

  /**
   * @param repair makes the first `count` rows of a column finite, or throws
   * @param nextMark the count at which to take the next snapshot
   */
  constructor(
    private readonly moments: RunningMoments,
    private readonly repair: (column: number, count: number) => void,
    private readonly nextMark?: (count: number) => number,
  ) {
    this.mark = nextMark?.(0) ?? Infinity;
  }

  add(count: number): void {
    while (this.mark <= this.count + count) {
      const before = this.moments.read();
      this.take(this.mark - this.count);
      this.snapshot();
      this.moments.write(before);
    }
    this.take(count);
    this.count += count;
  }

  /** Takes in the means of another tally as one row, and empties it. */
  addUnit(unit: Tally): void {
    this.moments.addMeans(unit.read());
    unit.moments.clear();
    if (++this.count === this.mark) this.snapshot();
  }

  read(): PackedMoments {
    return this.moments.read();
  }

  private take(count: number): void {
    for (let column = this.moments.add(count); column >= 0; column = this.moments.add(count))
      this.repair(column, count);
  }

  private snapshot(): void {
    this.snapshots.push(this.moments.read());
    this.mark = this.nextMark?.(this.mark) ?? Infinity;
  }
}
