import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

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
 * Installs what a folder's lockfile names, unless it is there already.
 * @param {string} folder @param {string} description of the packages @returns {void}
 */
export function installIfStale(folder, description) {
  if (matchesLockfile(folder)) return;
  console.error(`Installing ${description}...`);
  // `npm ci` empties node_modules first, and would leave it empty if there is no network.
  const verb = existsSync(join(folder, 'node_modules')) ? 'install --no-save' : 'ci';
  // The flags override what an enclosing `npm pack --dry-run` or `npm install --global` passes down.
  const command = `npm ${verb} --include=dev --ignore-scripts --no-dry-run --no-global`;
  execSync(command, { cwd: folder, stdio: ['ignore', 2, 2] });
}
