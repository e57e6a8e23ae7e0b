// Compiles the kernels, and writes what src/engine needs of them: each part's bytes, and a typed function a kernel.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import InlineTransform from './inline-transform.js';
import { PART_NAMES, partOf, splitKernels } from './kernel-parts.js';
import KernelSignatures from './kernel-signatures.js';

const GENERATED = 'src/engine/generated';
const NOTICE = '// Written by the build.\n';
const LABELLED = 'build/labelled.wasm';
const SECTION = 'variates';
const CUSTOM_SECTION_ID = 0;

/** @param {string} type in AssemblyScript @returns {string} in TypeScript */
function hostType(type) {
  if (type === 'usize') throw new Error('An exported kernel must call each address a Block or a Stream.');
  return { Block: type, Stream: type, void: type, bool: 'boolean' }[type] ?? 'number';
}

/** @param {import('./kernel-signatures.js').Signature} signature @returns {string} */
function wrapperOf({ name, file, parameters, result }) {
  const typed = parameters.map(([parameter, type]) => `${parameter}: ${hostType(type)}`).join(', ');
  const part = partOf(file);
  const call = `(${part} ?? ${part}Loaded()).${name}(${parameters.map(([parameter]) => parameter).join(', ')})`;
  const body = result === 'void' ? call : `return ${call}${result === 'bool' ? ' !== 0' : ''}`;
  return `export function ${name}(${typed}): ${hostType(result)} {\n  ${body};\n}\n`;
}

/** @param {string} part @returns {string} */
function loaderOf(part) {
  const load = part === 'core' ? 'coreExports()' : `partExports('${part}', ${part.toUpperCase()})`;
  return `let ${part}: Exports | undefined;\nfunction ${part}Loaded(): Exports {\n  ${part} = ${load};\n  return ${part};\n}\n`;
}

/** @param {import('./kernel-signatures.js').Signature[]} kernels @param {Record<string, Buffer>} parts @returns {void} */
function writeSources(kernels, parts) {
  const constants = PART_NAMES.map((part) => part.toUpperCase());
  const binary = PART_NAMES.map(
    (part, i) => `export const ${constants[i]}: string = '${parts[part].toString('base64')}';\n`,
  );
  const all = PART_NAMES.map((part, i) => `${part}: ${constants[i]}`).join(', ');
  binary.push(`export const allParts = (): Record<string, string> => ({ ${all} });\n`);
  writeFileSync(`${GENERATED}/binary.ts`, NOTICE + binary.join(''));
  const imports = [
    "import type { Block, Stream } from '../handles.js';\n",
    "import { coreExports, type Exports, partExports } from '../module.js';\n",
    `import { ${constants.filter((name) => name !== 'CORE').join(', ')} } from './binary.js';\n`,
  ];
  const wrappers = [NOTICE, ...imports, ...PART_NAMES.map(loaderOf), ...kernels.map(wrapperOf)];
  writeFileSync(`${GENERATED}/kernels.ts`, wrappers.join(''));
}

/** Adds a digest in a custom section, by which `useCompiledModule` knows the module. @param {Buffer} code @returns {void} */
function writeLabelled(code) {
  const digest = createHash('sha256').update(code).digest('hex').slice(0, 16);
  // Both lengths are below 128, so each is one byte of LEB128.
  const content = [SECTION.length, ...Buffer.from(SECTION + digest)];
  writeFileSync(
    LABELLED,
    Buffer.concat([code, Buffer.from([CUSTOM_SECTION_ID, content.length, ...content])]),
  );
  writeFileSync(
    `${GENERATED}/label.ts`,
    `${NOTICE}export const LABEL = ${JSON.stringify({ section: SECTION, digest })};\n`,
  );
}

/** @returns {Promise<void>} */
export async function buildKernels() {
  const signatures = new KernelSignatures();
  const { error } = await asc.main([], { stderr: process.stderr, transforms: [InlineTransform, signatures] });
  if (error) throw error;
  const code = readFileSync('build/variates.wasm');
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(code)).filter(
    ({ kind }) => kind === 'function',
  );
  const kernels = exported.map(({ name }) => {
    const matches = signatures.found.filter((signature) => signature.name === name);
    if (matches.length !== 1) throw new Error(`${matches.length} files of assembly/ export ${name}.`);
    return matches[0];
  });
  rmSync(GENERATED, { recursive: true, force: true });
  mkdirSync(GENERATED);
  writeSources(kernels, splitKernels(code, new Map(kernels.map(({ name, file }) => [name, partOf(file)]))));
  writeLabelled(code);
}
