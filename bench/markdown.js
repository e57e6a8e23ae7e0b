// Markdown tables, written and read.

/** @typedef {{ heading: string, columns: string[], rows: string[][] }} Table */

/** @param {Table} table @returns {string} its lines, with the columns aligned */
export function formatTable({ columns, rows }) {
  const widths = columns.map((title, i) => Math.max(3, title.length, ...rows.map((row) => row[i].length)));
  return [columns, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

const TABLE = /^\|.*(\n\|.*)*/m;

/** @param {string} text @returns {Pick<Table, 'columns' | 'rows'>} the first table in it */
export function parseTable(text) {
  const [columns, , ...rows] = text
    .match(TABLE)[0]
    .split('\n')
    .map((line) =>
      line
        .slice(1, -1)
        .split(/(?<= )\|(?= )/)
        .map((cell) => cell.trim()),
    );
  return { columns, rows };
}

/** @param {string} page @param {string} heading @returns {string | undefined} the first table under that heading */
function find(page, heading) {
  const section = page.split(/^(?=## )/m).find((text) => text.startsWith(`## ${heading}\n`));
  return section?.match(TABLE)?.[0];
}

/** @param {string} page @param {string} heading @returns {Table | undefined} */
export function readTable(page, heading) {
  const text = find(page, heading);
  return text && { heading, ...parseTable(text) };
}

/** @param {string} page @param {Table} table @returns {string} the page, with the first table under its heading replaced */
export function replaceTable(page, table) {
  const old = find(page, table.heading);
  if (!old) throw new Error(`There is no table under the heading '${table.heading}'.`);
  const start = page.indexOf(old, page.indexOf(`\n## ${table.heading}\n`));
  return page.slice(0, start) + formatTable(table) + page.slice(start + old.length);
}

/** @param {Table} table @returns {string} with its heading */
export const formatSection = (table) => `## ${table.heading}\n\n${formatTable(table)}\n`;
