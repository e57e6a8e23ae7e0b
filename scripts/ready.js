// Installs the development tools and builds the package, each only if it is missing or out of date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installIfStale } from './install.js';

const STAMP = 'build/stamp.json';
const KERNEL_SCRIPTS = ['inline-transform', 'kernel-parts', 'kernel-signatures', 'kernels'].map(
  (name) => `scripts/${name}.js`,
);

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name !== 'generated');
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

/** @param {string[]} paths @returns {string} */
function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

installIfStale('.', 'the development tools');

const built = existsSync(STAMP) ? JSON.parse(readFileSync(STAMP, 'utf8')) : {};
const current = {
  kernels: fingerprint(['assembly', 'asconfig.json', 'package-lock.json', ...KERNEL_SCRIPTS]),
  source: fingerprint([
    'src',
    'tsconfig.json',
    'tsconfig.browser.json',
    'package.json',
    'scripts/ascii.js',
    'scripts/build.js',
    'scripts/commonjs.js',
    'scripts/declarations.js',
    'scripts/node-entries.js',
  ]),
};
const kernels = built.kernels !== current.kernels || !existsSync('src/engine/generated');
const missing = !existsSync('dist/types');
if (kernels || missing || built.source !== current.source) {
  console.error('Building...');
  const { buildPackage } = await import('./build.js');
  mkdirSync('build', { recursive: true });
  writeFileSync(STAMP, '{}');
  await buildPackage({ kernels });
  writeFileSync(STAMP, JSON.stringify(current));
}
