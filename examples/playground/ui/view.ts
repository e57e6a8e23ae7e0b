import type { Ask } from './fields.js';

export interface Output {
  /** Aborted when the settings change or the view closes. */
  readonly signal: AbortSignal;
  /** Replaces the results, and the program that reproduces them. */
  show(results: HTMLElement[], code: string): void;
}

export interface View {
  readonly id: string;
  readonly name: string;
  readonly title: string;
  readonly lead: string;
  /** For each example, the fields that differ from their initial text. */
  readonly presets: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** For fields so tall that examples below them would be out of sight. */
  readonly hasExamplesFirst?: boolean;
  /** Stays above the results while they are replaced. */
  readonly toolbar?: HTMLElement;
  /** Asks for the fields, and returns the work to do if all are sound. */
  read(ask: Ask): (output: Output) => Promise<void>;
}
