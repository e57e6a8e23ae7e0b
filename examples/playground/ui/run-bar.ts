import { button, element } from './dom.js';
import { LIMIT_SECONDS, OutOfTime } from './laboratory.js';

export interface Attempt {
  /** Aborted by the Stop button, and when the settings change. */
  readonly signal: AbortSignal;
  /** Whether the button started it, and not a link or an edit. */
  readonly isAskedFor: boolean;
  progress(share: number, done: string): void;
}

/** The progress of a long job, with the button that stops it and starts it again. */
export class RunBar {
  private press = (): void => undefined;
  private readonly status = element('span', { role: 'status' });
  private readonly done = element('span', { class: 'done' });
  private readonly meter = element('progress', { 'aria-label': 'Progress', value: '0' });
  private readonly control = button('Stop', () => this.press());
  readonly root = element('div', { class: 'run-bar' }, this.control, this.status, this.done, this.meter);

  constructor() {
    this.control.className = 'primary';
  }

  /** Does the work now, and again at each press of the button, until `closing` aborts or the work fails. */
  async repeat(
    closing: AbortSignal,
    work: (attempt: Attempt) => Promise<void>,
    onEnd: () => void,
  ): Promise<void> {
    closing.addEventListener('abort', () => this.press());
    for (let isAskedFor = false; !closing.aborted; isAskedFor = true) {
      const stop = new AbortController();
      this.press = () => stop.abort();
      this.control.textContent = 'Stop';
      this.status.textContent = 'Running…';
      const progress = (share: number, done: string): void => {
        if (closing.aborted) return;
        this.meter.value = share;
        this.done.textContent = done;
      };
      progress(0, '');
      const start = performance.now();
      const outcome = await work({ signal: stop.signal, isAskedFor, progress }).then(
        () => `Done in ${((performance.now() - start) / 1000).toFixed(1)} s`,
        (error) => {
          if (stop.signal.aborted) return 'Stopped early';
          if (error instanceof OutOfTime) return `Stopped after ${LIMIT_SECONDS} s. Run again has no limit.`;
          throw error;
        },
      );
      if (closing.aborted) return;
      onEnd();
      this.status.textContent = outcome;
      this.control.textContent = 'Run again';
      await new Promise<void>((resolve) => {
        this.press = resolve;
      });
    }
  }
}
