import type { Family } from './family.js';
import * as constructors from './index.js';

/** The descriptor of every family of laws on the real line, by its name. */
export function families(): ReadonlyMap<string, Family> {
  const described = Object.values(constructors).flatMap((make) =>
    'descriptor' in make ? [make.descriptor] : [],
  );
  return new Map(described.map((family) => [family.name, family]));
}
