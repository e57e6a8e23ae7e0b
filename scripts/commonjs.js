// Writes dist/cjs: the bundles again, file for file, for loaders that cannot `require` an ES module, such as Jest's.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';

/** @param {string} file in dist @returns {string} its copy there */
export const commonJsOf = (file) => `cjs/${file.replace(/\.js$/, '.cjs')}`;

/** @param {string} code @returns {Promise<string>} */
async function toCommonJs(code) {
  const renamed = code.replace(/^((?:import|export) .*"\..*)\.js";$/gm, '$1.cjs";');
  const result = await transform(renamed, { format: 'cjs', define: { 'import.meta.url': '$url' } });
  const url = result.code.includes('$url')
    ? "const $url = require('node:url').pathToFileURL(__filename).href;\n"
    : '';
  return `'use strict';\n${url}${result.code}`;
}

/**
 * Copies the shared files, and each entry point whose copy package.json names.
 * @param {import('rolldown').OutputChunk[]} output @returns {Promise<void>}
 */
export async function writeCommonJs(output) {
  const manifest = readFileSync('package.json', 'utf8');
  const chunks = output.filter(
    ({ fileName }) => fileName.startsWith('shared/') || manifest.includes(commonJsOf(fileName)),
  );
  mkdirSync('dist/cjs/shared', { recursive: true });
  await Promise.all(
    chunks.map(async ({ fileName, code }) =>
      writeFileSync(`dist/${commonJsOf(fileName)}`, await toCommonJs(code)),
    ),
  );
}
