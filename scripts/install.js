import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const STAGING = '.installing';
// The flags override what an enclosing `npm pack --dry-run` or `npm install --global` passes down.
const COMMAND = 'npm ci --include=dev --ignore-scripts --prefer-offline --no-dry-run --no-global';

/** @param {string} folder @returns {boolean} */
function matchesLockfile(folder) {
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  const { dependencies, devDependencies } = packages[''];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = join(folder, 'node_modules', name, 'package.json');
    const wanted = packages[`node_modules/${name}`].version;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === wanted;
  });
}

/**
 * Installs what a folder's lockfile names, unless it is there already. `npm ci` starts by emptying node_modules, so it
 * runs in a folder of its own, and what it made replaces the old packages only if it succeeds.
 * @param {string} folder @param {string} description of the packages @returns {void}
 */
export function installIfStale(folder, description) {
  if (matchesLockfile(folder)) return;
  console.error(`Installing ${description}...`);
  const [modules, staging] = [join(folder, 'node_modules'), join(folder, STAGING)];
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging);
  try {
    for (const name of ['package.json', 'package-lock.json', '.npmrc'])
      if (existsSync(join(folder, name))) copyFileSync(join(folder, name), join(staging, name));
    if (spawnSync(COMMAND, { cwd: staging, shell: true, stdio: ['ignore', 2, 2] }).status !== 0)
      throw new Error(
        `Could not install ${description}; npm's reason is above. node_modules is as it was. If the network is down, try again when it is back.`,
      );
    if (existsSync(modules)) renameSync(modules, join(staging, 'old'));
    renameSync(join(staging, 'node_modules'), modules);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
