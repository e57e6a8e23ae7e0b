import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test('an install that fails for want of a network leaves the packages that were there', () => {
  const folder = mkdtempSync(join(tmpdir(), 'variates-install-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, value) => writeFileSync(join(folder, name), JSON.stringify(value));
  const dependencies = { commander: '14.0.3' };
  const packages = { '': { dependencies }, 'node_modules/commander': { version: '14.0.3' } };
  mkdirSync(join(folder, 'node_modules/commander'), { recursive: true });
  write('package.json', { dependencies });
  write('package-lock.json', { lockfileVersion: 3, packages });
  write('node_modules/commander/package.json', { name: 'commander', version: '14.0.0' });

  const script = new URL('../scripts/install.js', import.meta.url);
  const code = `import('${script}').then(({ installIfStale }) => installIfStale('.', 'the tools'))`;
  const env = { ...process.env, npm_config_offline: 'true', npm_config_cache: join(folder, 'cache') };
  const { stderr } = spawnSync(process.execPath, ['-e', code], { cwd: folder, env, encoding: 'utf8' });
  expect(stderr).toContain('ENOTCACHED');
  expect(existsSync(join(folder, 'node_modules/commander/package.json'))).toBe(true);
});
