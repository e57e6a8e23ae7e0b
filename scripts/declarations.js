// Finishes dist/types, which the compiler has written.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = 'dist/types';
/** The compiler writes a private member as its name alone, after its comment if it has one. */
const PRIVATE_MEMBER = /^(?: +\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)? +private (?!constructor).*;\n/gm;

/**
 * The declarations are marked as CommonJS, and an ES module passes on those of each entry point. So files of both kinds
 * can import them, and see one set of classes.
 * @returns {void}
 */
export function finishDeclarations() {
  for (const name of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = join(FOLDER, name);
    writeFileSync(file, readFileSync(file, 'utf8').replace(PRIVATE_MEMBER, ''));
  }
  writeFileSync(join(FOLDER, 'package.json'), '{ "type": "commonjs" }\n');
  for (const [file] of readFileSync('package.json', 'utf8').matchAll(/dist\/types\/[\w/]+\.d\.mts/g)) {
    writeFileSync(file, "export * from './index.js';\n");
  }
}
