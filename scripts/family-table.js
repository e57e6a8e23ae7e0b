// Rewrites the table of families in docs/distributions.md from the descriptors of the built package.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @typedef {import('../src/distributions/family.js').Family} Family */

export const PAGE = new URL('../docs/distributions.md', import.meta.url);
const TABLE = /^\| Family .*\n(?:\|.*\n)+/m;

/** @param {string} text @returns {string} */
const code = (text) => `\`${text}\``;

/** @param {Family} family @returns {string} */
function parametersOf({ parameters, variants = {} }) {
  const cells = parameters
    .filter(({ name }) => !variants[name]?.replaces)
    .map(({ name, default: usual }) => {
      const others = Object.keys(variants).filter((other) => variants[other].replaces === name);
      const choices = [usual === undefined ? name : `${name} = ${usual}`, ...others].map(code).join(' or ');
      return name in variants && usual === undefined ? `optional ${choices}` : choices;
    });
  return cells.join(', ');
}

/** @param {Family} family @returns {string[]} */
function rowOf(family) {
  const { name, title, rName } = family;
  return [code(name), title, parametersOf(family), rName ? code(`p${rName}`) : ''];
}

/** With its columns aligned, as the formatter wants them. @param {string[][]} rows @returns {string} */
function tableOf([head, ...rows]) {
  const widths = head.map((title, k) => Math.max(title.length, ...rows.map((row) => row[k].length)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |\n`)
    .join('');
}

/** @param {string} page @param {object} exports the package's @returns {string} the page with its table up to date */
export function withFamilyTable(page, exports) {
  if (!TABLE.test(page)) throw new Error('The page has no table of families.');
  const families = Object.values(exports).flatMap(({ descriptor }) => descriptor ?? []);
  const rows = families.sort((a, b) => a.name.localeCompare(b.name, 'en')).map(rowOf);
  return page.replace(TABLE, () => tableOf([['Family', 'Law', 'Parameters', "R's cdf"], ...rows]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await import('./ready.js');
  writeFileSync(PAGE, withFamilyTable(readFileSync(PAGE, 'utf8'), await import('../dist/index.js')));
}
