// Calls get their keys in the order in which they are made, so a key is taken before it is known that the modules
// will load or that a worker will accept the job. If they do not, the key goes back.
import { takeKey } from '../montecarlo/options.js';
import type { Rng } from '../rng/rng.js';

/** For each generator, the reservations that may yet be cancelled, the latest last. */
const undecided = new WeakMap<Rng, KeyReservation[]>();

export class KeyReservation {
  readonly key: Rng;
  private readonly before: readonly number[];
  private readonly after: string;
  private readonly open: KeyReservation[];
  private isCancelled = false;

  constructor(private readonly rng: Rng) {
    this.before = rng.source.state();
    this.key = takeKey(rng);
    this.after = rng.source.state().join();
    this.open = undecided.get(rng) ?? [];
    this.open.push(this);
    undecided.set(rng, this.open);
  }

  /** The key stays taken, and so must all before it. */
  confirm(): void {
    this.open.splice(0, this.open.indexOf(this) + 1);
  }

  /** Moves the generator back, unless the key is confirmed or anything has drawn since: no value may come twice. */
  cancel(): void {
    const { open, rng } = this;
    this.isCancelled = true;
    while (open.at(-1)?.isCancelled) {
      const last = open.pop() as KeyReservation;
      if (rng.source.state().join() === last.after) rng.source.setState(last.before);
    }
  }
}
