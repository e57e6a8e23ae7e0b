/** A wait that doubles with each failure, counted in the ticks of its owner's timer. */
export class Backoff {
  private next = 1;
  private left = 0;

  constructor(private readonly longest: number) {}

  get isWaiting(): boolean {
    return this.left > 0;
  }

  /** Failures during a wait are part of the one that began it. */
  fail(): void {
    if (this.isWaiting) return;
    this.left = this.next;
    this.next = Math.min(2 * this.next, this.longest);
  }

  tick(): void {
    if (this.isWaiting) this.left--;
  }

  reset(): void {
    this.next = 1;
  }
}
