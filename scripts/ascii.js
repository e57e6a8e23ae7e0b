// Keeps the bundles in ASCII. One wide character makes V8 decode a whole file to two bytes a character, which slows the
// import, and a page that declares no charset reads a script as Windows-1252, which garbles it.
import { parseAst } from 'rolldown/parseAst';

const WIDE = /[\u0080-\uffff]/;
const WIDE_RUNS = /[\u0080-\uffff]+/g;

/** The escapes mean the same in strings, names and patterns. @param {string} code @returns {string} */
function toAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * An app's minifier would turn escapes back into characters, in strings and in keys. So each run of wide characters
 * becomes a constant that is decoded at run time. Patterns keep their escapes.
 * @param {string} code a TypeScript module @returns {string}
 */
function hideFromMinifiers(code) {
  /** @type {string[]} */
  const runs = [];
  /** @type {[start: number, end: number, text: string][]} */
  const edits = [];
  const slot = (/** @type {string} */ run) => `\${$wide${runs.push(run) - 1}}`;
  const template = (/** @type {string} */ text) =>
    `\`${JSON.stringify(text).slice(1, -1).replace(/[`$]/g, '\\$&').replace(WIDE_RUNS, slot)}\``;

  /** @param {any} node @param {boolean} isKey @returns {void} */
  function visit(node, isKey) {
    if (!node || typeof node !== 'object' || node.type === 'TSLiteralType') return;
    const text = isKey && node.type === 'Identifier' ? node.name : node.value;
    if (typeof text === 'string' && WIDE.test(text)) {
      edits.push([node.start, node.end, isKey ? `[${template(text)}]` : template(text)]);
    } else if (node.type === 'TemplateElement') {
      edits.push([node.start, node.end, code.slice(node.start, node.end).replace(WIDE_RUNS, slot)]);
    } else {
      for (const field in node) visit(node[field], field === 'key' && !node.computed);
    }
  }

  visit(parseAst(code, { lang: 'ts' }), false);
  const constants = runs.map(
    (run, i) => `const $wide${i} = /* @__PURE__ */ JSON.parse(${JSON.stringify(toAscii(`"${run}"`))});\n`,
  );
  return (
    constants.join('') +
    edits
      .sort(([a], [b]) => b - a)
      .reduce((edited, [start, end, text]) => edited.slice(0, start) + text + edited.slice(end), code)
  );
}

/** @type {import('rolldown').Plugin} */
export const ASCII_OUTPUT = {
  name: 'ascii-output',
  transform: (code, id) =>
    WIDE.test(code) && !/[\\/]cli[\\/]/.test(id) ? hideFromMinifiers(code) : undefined,
  generateBundle(_, chunks) {
    for (const chunk of Object.values(chunks)) chunk.code = toAscii(chunk.code);
  },
};
