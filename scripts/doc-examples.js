// Runs the manual's examples, and rewrites the output that is shown under each:
//   node scripts/doc-examples.js [pages]
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { EXITS_SAFELY } from './node-flags.js';

/** A block of JavaScript, and the block marked `text output` that may follow it. */
const EXAMPLE = /^(```js\n(.*?)^```\n)(?:\n```text output\n(.*?)^```\n)?/gms;

export const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

/** @param {string} page its path @returns {{ code: string, shown: string }[]} */
export function examplesOf(page) {
  return [...readFileSync(page, 'utf8').matchAll(EXAMPLE)].map(([, , code, shown = '']) => ({ code, shown }));
}

/**
 * Runs an example on the built package. A line that ends in `// true` is a claim, and throws if it is false.
 * @param {string} code @returns {Promise<string>} what it printed
 */
export async function outputOf(code) {
  const run = promisify(execFile)(process.execPath, [EXITS_SAFELY, '--input-type=module'], {
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  run.child.stdin.end(
    code.replace(/^(.*); \/\/ true$/gm, 'if (($1) !== true) throw new Error("a claim is false");'),
  );
  return (await run).stdout.replace(/ +$/gm, '');
}

/** @param {string} page its path @returns {Promise<void>} */
async function rewrite(page) {
  const outputs = await Promise.all(examplesOf(page).map(({ code }) => outputOf(code)));
  const text = readFileSync(page, 'utf8').replace(EXAMPLE, (_, block) => {
    const output = outputs.shift();
    return output ? `${block}\n\`\`\`text output\n${output}\`\`\`\n` : block;
  });
  writeFileSync(page, text);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const page of process.argv.length > 2 ? process.argv.slice(2) : PAGES) await rewrite(page);
}
