import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { walkDeclarations } from './support/declarations.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const { exports, typesVersions } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const ENTRY_POINTS = Object.keys(exports).filter((entry) => exports[entry].types);
const place = ({ file, name }) => `${name} in ${file}`;
let walks;

beforeAll(() => {
  const files = ENTRY_POINTS.map((entry) => [entry, join(ROOT, exports[entry].types.default)]);
  walks = walkDeclarations(join(ROOT, 'dist/types'), Object.fromEntries(files));
});

test('the walk reaches options, results, methods and what those name', () => {
  const names = (entry) => walks[entry].members.map(({ name }) => name);
  expect(names('.')).toEqual(
    expect.arrayContaining(['GammaOptions.shape', 'TracePoint.value', 'Rng.sample']),
  );
  expect(names('./parallel')).toEqual(expect.arrayContaining(['Estimators.integrate', 'Tolerance.absolute']));
});

test('resolvers that do not read `exports` find the types of every entry point', () => {
  const subpaths = ENTRY_POINTS.slice(1).map((entry) => entry.slice(2));
  expect(Object.keys(typesVersions['*']).sort()).toEqual(subpaths.sort());
});

describe.each(ENTRY_POINTS)('the declarations of %s', (entry) => {
  test('name only types that it or the main entry point exports', () => {
    const exported = new Set([...walks[entry].exported, ...walks['.'].exported].map(place));
    expect(walks[entry].types.map(place).filter((type) => !exported.has(type))).toEqual([]);
  });

  test('have hover text for every name, option and field', () => {
    const { exported, types, members } = walks[entry];
    expect([...exported, ...types, ...members].filter(({ hover }) => !hover).map(place)).toEqual([]);
  });

  test('show no private member, and nothing of the engine', () => {
    const { types, members } = walks[entry];
    // `drawn` only carries the type of a sampler's values.
    const hidden = members.filter(({ name, isHidden }) => isHidden && name !== 'Sampler.drawn');
    const ofEngine = types.filter(({ file }) => /^(engine|compiler)\b/.test(file));
    expect([...hidden, ...ofEngine].map(place)).toEqual([]);
  });
});
