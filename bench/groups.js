// The work that is timed: each folder of groups/ is a group of cases. docs/benchmarks.md says how to add one.
import { GROUP_NAMES } from './group-names.js';

/** @typedef {import('./case.js').Case} Case */
/** @typedef {{ name: string, heading: string, cases: Record<string, Case> }} Group */

/** @type {Group[]} */
export const GROUPS = await Promise.all(
  GROUP_NAMES.map(async (name) => ({ name, ...(await import(`./groups/${name}/cases.js`)) })),
);

/** @type {Record<string, Case & { group: string }>} */
export const CASES = Object.fromEntries(
  GROUPS.flatMap(({ name: group, cases }) =>
    Object.entries(cases).map(([name, one]) => [name, { ...one, group }]),
  ),
);
