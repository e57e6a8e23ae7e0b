// Which draws the data depend on.
import { mistake } from '../../model/syntax/tree.js';
import { nameOf } from './ledger.js';
import type { Site } from './machine.js';
import type { Latent, Tracer } from './tracer.js';

export interface Unknowns {
  /** The node of each coordinate of the position. */
  readonly leaves: readonly number[];
  /** The nodes whose sum is the log density, but for a constant. */
  readonly terms: readonly number[];
  /** Each unknown number, with the node of its value. */
  readonly elements: readonly (Site & { readonly node: number })[];
}

export function unknownsOf({ machine, latents, likelihood }: Tracer): Unknowns {
  const { trace } = machine;
  const owners = new Map(latents.flatMap((latent) => latent.leaves.map(({ id }) => [id, latent] as const)));
  const priors = new Map(latents.map((latent) => [latent, machine.term(latent.logPrior ?? 0)]));
  const seen = new Uint8Array(trace.length);
  const found = new Set<Latent>();
  const queue = trace.reach(likelihood, seen);
  for (const leaf of queue) {
    const latent = owners.get(leaf) as Latent;
    if (found.has(latent)) continue;
    machine.refuseDiscrete(leaf);
    const [{ variable, indices, place }] = latent.elements;
    if (typeof latent.logPrior === 'number' && !Number.isFinite(latent.logPrior))
      throw mistake(
        place,
        `the law of ${nameOf(variable.name, indices)} has no density. If it is known, assign it with =.`,
      );
    found.add(latent);
    for (const next of trace.reach([priors.get(latent) as number], seen)) queue.push(next);
  }
  const unknown = latents.filter((latent) => found.has(latent));
  return {
    leaves: unknown.flatMap(({ leaves }) => leaves.map(({ id }) => id)),
    terms: [...unknown.map((latent) => priors.get(latent) as number), ...likelihood],
    elements: unknown.flatMap(({ elements }) =>
      elements.map(({ value, ...site }) => ({ ...site, node: machine.term(value) })),
    ),
  };
}
