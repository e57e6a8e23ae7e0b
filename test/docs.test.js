import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import * as variates from 'variates';
import { expect, it } from 'vitest';
import { examplesOf, outputOf, PAGES as pages } from '../scripts/doc-examples.js';
import { PAGE, withFamilyTable } from '../scripts/family-table.js';
import { EXITS_SAFELY } from '../scripts/node-flags.js';

const examples = pages.flatMap((page) => examplesOf(page).map((example, i) => ({ page, i, ...example })));

// After a change that is meant to alter an output, `node scripts/doc-examples.js` rewrites the pages.
it.concurrent.each(examples)('example $i of $page prints what the page shows', async ({ code, shown }) => {
  expect(await outputOf(code)).toBe(shown);
});

it.concurrent.each(readdirSync('examples').filter((name) => name.endsWith('.js')))(
  'runs examples/%s',
  async (name) => {
    const { stdout } = await promisify(execFile)(process.execPath, [EXITS_SAFELY, `examples/${name}`]);
    expect(stdout).toMatch(/^(?!.*(NaN|undefined)).*\d/s);
  },
);

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('links only to files and headings that exist', () => {
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(
      ([, file, anchor]) => ({
        page,
        target: file ? join(dirname(page), file) : page,
        anchor,
      }),
    ),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
  const reached = new Set(['README.md', ...links.map(({ target }) => target)]);
  expect(pages.filter((page) => !reached.has(page))).toEqual([]);
});

it('has the reference table of families that `node scripts/family-table.js` writes', () => {
  const page = readFileSync(PAGE, 'utf8');
  expect(page).toBe(withFamilyTable(page, variates));
});

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

it.each(Object.keys(exports).filter((entry) => exports[entry].types))(
  'lists every export of %s in the reference',
  async (entry) => {
    const reference = readFileSync('docs/reference.md', 'utf8');
    const names = Object.keys(
      await import(/* @vite-ignore */ `../${exports[entry].node?.default ?? exports[entry].default}`),
    );
    expect(names.length).toBeGreaterThan(0);
    expect(names.filter((name) => !new RegExp(`^### .*\`${name}\`$`, 'm').test(reference))).toEqual([]);
  },
);

it("imports only up the architecture's table of folders", () => {
  const [table] = readFileSync('docs/architecture.md', 'utf8').split('\n## ');
  const order = [...table.matchAll(/`src\/(\w+)\/`/g)].map(([, folder]) => folder);
  expect(order.toSorted()).toEqual(readdirSync('src').filter((name) => name !== 'index.ts'));
  const downward = order.flatMap((folder, place) =>
    readdirSync(`src/${folder}`)
      .filter((name) => name.endsWith('.ts'))
      .flatMap((name) =>
        [...readFileSync(`src/${folder}/${name}`, 'utf8').matchAll(/'\.\.\/(\w+)\//g)]
          .filter(([, imported]) => order.indexOf(imported) > place)
          .map(([, imported]) => `${folder}/${name} imports ${imported}`),
      ),
  );
  expect(downward).toEqual([]);
});
