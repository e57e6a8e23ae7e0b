// The laws and functions of the language, from the tables that its parser reads.
import * as variates from 'variates';
import { type Family, positionalNames } from '../../../src/distributions/family.js';
import { FUNCTIONS } from '../../../src/formula/builtins.js';
import { ARRAY_FUNCTIONS, OTHER_LAWS } from '../../../src/model/syntax/signatures.js';

export interface Word {
  readonly name: string;
  /** Its parameters, as they go between its brackets. */
  readonly signature: string;
  /** A call that can be run as it is, where one is known. */
  readonly example?: string;
}

const FAMILIES = Object.values(variates).flatMap((exported) =>
  'descriptor' in exported ? [exported.descriptor as Family] : [],
);

function lawOf(family: Family): Word {
  const names = positionalNames(family);
  const usual = family.parameters.filter(({ name }) => names.includes(name) && !family.variants?.[name]);
  const values = usual.map(({ name, example }) => `${name} = ${example}`);
  return { name: family.name, signature: names.join(', '), example: `${family.name}(${values.join(', ')})` };
}

function curvesOf(family: Family): Word[] {
  const parameters = positionalNames(family).join(', ');
  const firsts = family.rName ? Object.entries({ d: 'x', p: 'q', q: 'p' }) : [];
  return firsts.map(([curve, first]) => ({
    name: curve + family.rName,
    signature: `${first}, ${parameters}`,
  }));
}

const byName = (words: Word[]): Word[] => words.sort((a, b) => a.name.localeCompare(b.name, 'en'));

export const LAWS = byName([
  ...FAMILIES.map(lawOf),
  ...Array.from(OTHER_LAWS, ([name, { names }]) => ({ name, signature: names.join(', ') })),
]);

/** Another language's name for a function shares its entry, and comes after it in the table. */
export const FORMULA_FUNCTIONS = byName(
  [...FUNCTIONS]
    .filter(([, builtin], i, all) => all.findIndex(([, other]) => other === builtin) === i)
    .map(([name, { signature }]) => ({ name, signature })),
);

export const VOCABULARY: Readonly<Record<string, readonly Word[]>> = {
  Laws: LAWS,
  'Functions of numbers': FORMULA_FUNCTIONS,
  'Functions of arrays': byName(
    Array.from(ARRAY_FUNCTIONS, ([name, { signature }]) => ({ name, signature })),
  ),
  'Densities, probabilities and quantiles': FAMILIES.flatMap(curvesOf),
};
