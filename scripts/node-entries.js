// Writes dist/node: the entry points as Node loads them. V8 scans all of a file that it loads, called or not, so there the
// main entry point reads only the core, and `require` reads each other file at the first call into it.
// Bundlers and browsers take the plain entry points, which import the same files.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { commonJsOf } from './commonjs.js';

/** @typedef {import('rolldown').OutputChunk} Chunk */

const CORE = 'shared/core.js';
const require = createRequire(new URL('../dist/', import.meta.url));

/** Jest imports these entry points as Node does, but its `require` may refuse an ES module. It gets the CommonJS copy. */
const HEAD = `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
let $isNative = true;
try {
  require('../${CORE}');
} catch (error) {
  if (error.code !== 'ERR_REQUIRE_ESM') throw error;
  $isNative = false;
}
`;

/** The paths are spelt out for tools that trace an app's files. @param {string} file in dist @returns {string} */
const requireOf = (file) => `($isNative ? require('../${file}') : require('../${commonJsOf(file)}'))`;

/** A function that loads the real one when it is called, or a property of it is read. @returns {string} */
function forwarder(/** @type {string} */ name, /** @type {Function} */ real, /** @type {string} */ load) {
  const loaded = `($${name} ??= ${load})`;
  const parameters = Array.from({ length: real.length }, (_, i) => `$${i}`).join(', ');
  const properties = Object.keys(real).map(
    (key) => `Object.defineProperty(${name}, '${key}', { enumerable: true, get: () => ${loaded}.${key} });\n`,
  );
  return `let $${name};\nexport function ${name}(${parameters}) { return ${loaded}(...arguments); }\n${properties.join('')}`;
}

/**
 * A class or a constant cannot be forwarded, so its file loads at import.
 * @param {Chunk} entry @param {Map<string, Chunk>} chunks by file @returns {string}
 */
function lazyEntry({ fileName, imports }, chunks) {
  const places = new Map();
  for (const file of [fileName, ...imports.filter((name) => chunks.has(name))]) {
    for (const [key, value] of Object.entries(require(`./${file}`))) places.set(value, { file, key });
  }
  /** @type {Set<string>} */
  const files = new Set();
  const exports = Object.entries(require(`./${fileName}`)).map(([name, value]) => {
    const { file, key } = places.get(value);
    if (file === CORE) return `export const ${name} = $.${key};\n`;
    const load = `$load${[...files.add(file)].indexOf(file)}().${key}`;
    const isPlainFunction = typeof value === 'function' && !/^class\b/.test(String(value));
    return isPlainFunction ? forwarder(name, value, load) : `export const ${name} = ${load};\n`;
  });
  const loaders = [...files].map((file, i) => `const $load${i} = () => ${requireOf(file)};\n`);
  return `${HEAD}const $ = ${requireOf(CORE)};\n${loaders.join('')}${exports.join('')}`;
}

/**
 * A file that awaits cannot be required. Nor may it be imported: under a loader that compiles what is required, such as
 * tsx, its imports would start a second engine. So this is its code, with `require` for each import of a shared file.
 * @param {string} fileName @param {string} code @returns {string}
 */
function copyOf(fileName, code) {
  return code
    .replace(/^import (?:(\{.*\}) from )?"\.\/(.*)";$/gm, (_, names, file) =>
      names ? `const ${names.replaceAll(' as ', ': ')} = ${requireOf(file)};` : `${requireOf(file)};`,
    )
    .replaceAll('import.meta.url', `new URL('../${fileName}', import.meta.url)`);
}

/**
 * `require` throws on a file that an `import` has begun to load. So the other entry points load the shared files with
 * `require` too, and other packages before that.
 * @param {Chunk} entry @param {Map<string, Chunk>} chunks by file @returns {string}
 */
function eagerEntry({ fileName, imports, exports, code }, chunks) {
  const reached = new Set(imports);
  for (const file of reached) for (const next of chunks.get(file)?.imports ?? []) reached.add(next);
  const packages = [...reached]
    .filter((name) => !/^node:|\.js$/.test(name))
    .map((name) => `import '${name}';\n`);
  const awaitsAtTopLevel = /^\S.*\bawait\b/m.test(code);
  const body = awaitsAtTopLevel
    ? copyOf(fileName, code)
    : `export const { ${exports.join(', ')} } = ${requireOf(fileName)};\n`;
  return packages.join('') + HEAD + body;
}

/** Writes each file of dist/node that package.json names. @param {Chunk[]} output @returns {void} */
export function writeNodeEntries(output) {
  const chunks = new Map(output.map((chunk) => [chunk.fileName, chunk]));
  mkdirSync('dist/node');
  for (const [path, file] of readFileSync('package.json', 'utf8').matchAll(/dist\/node\/([\w-]+\.js)/g)) {
    const entry = chunks.get(file);
    writeFileSync(path, file === 'index.js' ? lazyEntry(entry, chunks) : eagerEntry(entry, chunks));
  }
}
