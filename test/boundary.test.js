import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as kernels from '../src/engine/kernels.js';

const sources = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts') && !name.includes('generated'))
  .map((name) => ({ name: name.replaceAll('\\', '/'), text: readFileSync(`src/${name}`, 'utf8') }));

test.each([
  ['reads the memory', /import \{[^}]*\bheap\b/],
  ['turns a handle into a number, or back', /engine\/handles|as (unknown|number|never) as (Block|Stream)\b/],
  ['reaches the raw exports', /\b(coreExports|partExports)\b|engine\/generated/],
])('only src/engine %s', (_, pattern) => {
  const outside = sources.filter(({ name }) => !name.startsWith('engine/'));
  expect(outside.length).toBeGreaterThan(100);
  expect(outside.filter(({ text }) => pattern.test(text)).map(({ name }) => name)).toEqual([]);
});

test("nothing but the reference switches on a family's name", () => {
  const switches =
    /(?<!\$)\bfamily(\.name)? [!=]==? ['"`]|['"`] [!=]==? [\w.]*\bfamily\b|(switch |\.includes)\([\w.]*\bfamily(\.name)?\)|\[\w+\.family\]/;
  const found = sources.filter(({ text }) => switches.test(text)).map(({ name }) => name);
  expect(found.filter((name) => !name.startsWith('reference/'))).toEqual([]);
  // The reference does, which shows that the pattern finds them.
  expect(found.length).toBeGreaterThan(0);
});

test('every exported kernel is called', () => {
  const code = sources.map(({ text }) => text).join('\n');
  const engine = sources
    .filter(({ name }) => name.startsWith('engine/'))
    .map(({ text }) => text)
    .join('\n');
  const isCalled = (name) =>
    new RegExp(`\\b(kernel|math)\\.${name}\\b`).test(code) || engine.includes(`${name}(`);
  expect(Object.keys(kernels).filter((name) => !isCalled(name))).toEqual([]);
});
