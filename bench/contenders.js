// Who is timed, and how each is made ready and started. worker.js describes what their programs speak.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installIfStale } from '../scripts/install.js';

/**
 * @typedef {object} Contender
 * @property {string} name as `--peers` spells it
 * @property {string} title
 * @property {string[]} command
 * @property {boolean} [isJavaScript] whether each variant needs a process of its own, and a long warm-up
 * @property {number} [maxSize] cuts a case's size, for one so slow that a whole call would take seconds
 * @property {number} [maxRounds] cuts its rounds, for the same reason
 * @property {() => string} prepare installs or builds it, and returns its version; may throw `Missing`
 */

/** A peer that this machine does not have: it is skipped, where any other error is a failure. */
export class Missing extends Error {}

/** @param {string} path relative to bench/ @returns {string} */
export const inBench = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @param {string} folder @returns {string} */
const versionIn = (folder) => JSON.parse(readFileSync(inBench(`${folder}/package.json`), 'utf8')).version;

/** @param {string[]} command @param {string} advice @param {string} [cwd] @returns {string} its output */
function required([program, ...args], advice, cwd) {
  const { status, stdout } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Missing(advice);
  return stdout.trim();
}

/** @param {string} name a package in bench/package.json @returns {string} */
function preparePackage(name) {
  try {
    installIfStale(inBench('.'), "the benchmark's JavaScript peers");
  } catch (cause) {
    throw new Missing('`npm ci` failed in bench/', { cause });
  }
  return `${name}@${versionIn(`node_modules/${name}`)}`;
}

/** @returns {string} */
function prepareNumpy() {
  const script =
    'import numpy, platform, scipy; print(f"{numpy.__version__}, SciPy {scipy.__version__}, Python {platform.python_version()}")';
  return required(['python3', '-c', script], 'needs python3 with NumPy and SciPy');
}

/** Debian's python3-numba is for the system's Python, which need not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3'];

/** @returns {Contender} */
function numba() {
  const script =
    'import numba, numpy, platform; print(f"{numba.__version__}, NumPy {numpy.__version__}, Python {platform.python_version()}")';
  const command = [PYTHONS[0], '-B', inBench('python/main.py'), 'numba'];
  const prepare = () => {
    for (const python of PYTHONS) {
      const { status, stdout } = spawnSync(python, ['-c', script], { encoding: 'utf8' });
      if (status !== 0) continue;
      command[0] = python;
      return stdout.trim();
    }
    throw new Missing('needs python3 with Numba 0.56 or later');
  };
  return { name: 'numba', title: 'Numba', prepare, command };
}

/** @returns {string} */
function prepareRust() {
  const cwd = inBench('rust');
  const advice = "needs cargo, and Debian's librust-rand-distr-dev and librust-rand-xoshiro-dev";
  const tree = required(['cargo', 'tree', '--offline', '--depth=1', '--prefix=none'], advice, cwd);
  const build = ['build', '--offline', '--release', '--quiet', '--target-dir=target'];
  execFileSync('cargo', build, { cwd, stdio: ['ignore', 2, 2] });
  return [...tree.split('\n').slice(1), required(['rustc', '--version'], advice, cwd)].join(', ');
}

/** @param {string} name @param {string} title @param {() => string} prepare @returns {Contender} */
function javascript(name, title, prepare) {
  return {
    name,
    title,
    prepare,
    isJavaScript: true,
    command: [process.execPath, inBench('javascript/main.js'), name],
  };
}

export const OURS = javascript('variates', 'variates', () => versionIn('..'));

/** @type {Contender[]} */
export const PEERS = [
  {
    name: 'numpy',
    title: 'NumPy',
    prepare: prepareNumpy,
    command: ['python3', '-B', inBench('python/main.py'), 'numpy'],
  },
  numba(),
  { name: 'rust', title: 'Rust', prepare: prepareRust, command: [inBench('rust/target/release/peer')] },
  { ...javascript('reference', 'reference', () => versionIn('..')), maxSize: 65_536, maxRounds: 2 },
  javascript('math-random', 'Math.random', () => `V8 ${process.versions.v8}`),
  javascript('d3', 'd3-random', () => preparePackage('d3-random')),
  javascript('stdlib', 'stdlib', () => preparePackage('@stdlib/random-base-improved-ziggurat')),
  javascript('pure-rand', 'pure-rand', () => preparePackage('pure-rand')),
  javascript('seedrandom', 'seedrandom', () => preparePackage('seedrandom')),
  javascript('numpy-ts', 'numpy-ts', () => preparePackage('numpy-ts')),
];
