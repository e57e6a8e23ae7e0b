import type { Family } from './family.js';
import * as constructors from './index.js';

let byName: ReadonlyMap<string, Family> | undefined;

/** The descriptor of every family of laws on the real line, by its name. */
export function families(): ReadonlyMap<string, Family> {
  if (byName) return byName;
  const described = Object.values(constructors).flatMap((make) =>
    'descriptor' in make ? [make.descriptor] : [],
  );
  byName = new Map(described.map((family) => [family.name, family]));
  return byName;
}
