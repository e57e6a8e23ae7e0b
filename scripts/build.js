// Compiles the kernels, embeds them in the source tree, then bundles the entry points and their types.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { build } from 'rolldown';
import { ASCII_OUTPUT } from './ascii.js';
import { writeCommonJs } from './commonjs.js';
import { finishDeclarations } from './declarations.js';
import { writeNodeEntries } from './node-entries.js';

const ENTRY_POINTS = {
  bullmq: './src/bullmq/index.ts',
  'bullmq-thread': './src/bullmq/thread.ts',
  cli: './src/cli/index.ts',
  index: './src/index.ts',
  mcmc: './src/mcmc/index.ts',
  parallel: './src/parallel/index.ts',
  'parallel-web': './src/parallel/web.ts',
  'parallel-work': './src/parallel/work.ts',
  diagnostics: './src/diagnostics/index.ts',
  r: './src/r/index.ts',
  reference: './src/reference/index.ts',
};

/**
 * The files that hold the main entry point, by the modules that start each. A module goes in the first file that needs
 * it. Node reads the first at import, and each other at the first call into it (node-entries.js). They are few, because
 * a file costs as much to load as 20 KB of code.
 */
const CHUNKS = {
  core: /src[\\/](engine.[\w-]+|rng.(rng|lcg)|distributions.(normal|uniform|student-t))\.ts$/,
  montecarlo: /src[\\/]montecarlo.(integrate|expectation|simulate)\.ts$/,
  families: /src[\\/]distributions.[\w-]+\.ts$/,
  methods: /src[\\/](inversion|montecarlo|processes|sampling).[\w-]+\.ts$/,
  models: /src[\\/]model[\\/].*\.ts$/,
  resampling: /src[\\/]resampling.[\w-]+\.ts$/,
  rest: /src[\\/](?!(bullmq|cli|diagnostics|mcmc|parallel|r|reference|tables)\b)\w+[\\/][\w-]+\.ts$/,
};

/** Writes the Web Worker's script as a string, less the module's bytes. @returns {Promise<void>} */
async function embedWebWorker() {
  /** @param {string} code @param {string} id @returns {string | undefined} */
  const transform = (code, id) =>
    /generated[\\/]binary\.ts$/.test(id) ? code.replace(/'[^']*'/g, "''") : undefined;
  const { output } = await build({
    input: './src/parallel/web-worker.ts',
    plugins: [{ name: 'without-binary', transform }],
    output: { format: 'iife', minify: true, strict: true, comments: false },
    write: false,
  });
  const source = `// Written by the build.\nexport const WORKER_SOURCE: string = ${JSON.stringify(output[0].code)};\n`;
  mkdirSync('src/parallel/generated', { recursive: true });
  writeFileSync('src/parallel/generated/web-worker.ts', source);
}

/** A module that only passes on exports leaves an empty file, which takes time to load. @type {import('rolldown').Plugin} */
const NO_EMPTY_FILES = {
  name: 'no-empty-files',
  generateBundle(_, chunks) {
    const empty = Object.keys(chunks).filter((file) => chunks[file].code === '');
    const isEmpty = (/** @type {string} */ path) => empty.some((file) => basename(file) === basename(path));
    for (const file of empty) delete chunks[file];
    for (const chunk of Object.values(chunks)) {
      chunk.code = chunk.code.replace(/^import "(\..*)";\n/gm, (line, path) => (isEmpty(path) ? '' : line));
    }
  },
};

/**
 * A few bundles load much faster than a file a module. This bundler keeps `const`, which V8 needs to inline the
 * argument checks.
 * @returns {Promise<void>}
 */
async function bundle() {
  rmSync('dist', { recursive: true, force: true });
  const { output } = await build({
    input: ENTRY_POINTS,
    platform: 'neutral',
    plugins: [NO_EMPTY_FILES, ASCII_OUTPUT],
    experimental: { attachDebugInfo: 'none' },
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    output: {
      dir: 'dist',
      format: 'esm',
      chunkFileNames: 'shared/[name].js',
      comments: { jsdoc: false },
      codeSplitting: { groups: Object.entries(CHUNKS).map(([name, test]) => ({ name, test })) },
    },
  });
  writeNodeEntries(output);
  await writeCommonJs(output);
}

/** @param {string} project @returns {void} */
function runTypeScript(project) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], {
    stdio: ['ignore', 2, 2],
  });
}

/** @param {{ kernels: boolean }} stale whether the kernels need compiling too @returns {Promise<void>} */
export async function buildPackage({ kernels }) {
  if (kernels) await (await import('./kernels.js')).buildKernels();
  await embedWebWorker();
  await bundle();
  copyFileSync('build/labelled.wasm', 'dist/variates.wasm');
  runTypeScript('tsconfig.json');
  finishDeclarations();
  runTypeScript('tsconfig.browser.json');
}
