import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

const SCRIPT = new URL('../scripts/install.js', import.meta.url);

/** Installs offline, in a project that has version 1 of a tool and wants version 2, which `pack` may provide. */
function install(pack) {
  const root = mkdtempSync(join(tmpdir(), 'variates-install-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const save = (folder, name, value) => {
    mkdirSync(join(root, folder), { recursive: true });
    writeFileSync(join(root, folder, name), JSON.stringify(value));
  };
  const env = { ...process.env, npm_config_offline: 'true', npm_config_cache: join(root, 'cache') };
  save('tool', 'package.json', { name: 'tool', version: '2.0.0' });
  if (pack) spawnSync('npm pack ./tool', { cwd: root, shell: true, env });
  const resolved = pack ? `file:${join(root, 'tool-2.0.0.tgz')}` : undefined;
  const manifest = { name: 'app', devDependencies: { tool: resolved ?? '2.0.0' } };
  const packages = { '': manifest, 'node_modules/tool': { version: '2.0.0', resolved, dev: true } };
  save('app', 'package.json', manifest);
  save('app', 'package-lock.json', { name: 'app', lockfileVersion: 3, packages });
  save('app/node_modules/tool', 'package.json', { name: 'tool', version: '1.0.0' });
  const code = `import('${SCRIPT}').then((script) => script.installIfStale('.', 'the tools'))`;
  const { status, stderr } = spawnSync(process.execPath, ['-e', code], { cwd: join(root, 'app'), env });
  expect(readdirSync(join(root, 'app')).sort()).toEqual([
    'node_modules',
    'package-lock.json',
    'package.json',
  ]);
  const { version } = JSON.parse(readFileSync(join(root, 'app/node_modules/tool/package.json'), 'utf8'));
  return { status, err: String(stderr), version };
}

it('keeps the installed packages when the new ones cannot be had', () => {
  expect(install(false)).toEqual({
    status: 1,
    version: '1.0.0',
    err: expect.stringMatching(/ENOTCACHED.*node_modules is as it was/s),
  });
});

it('replaces them when they can', () => {
  expect(install(true)).toMatchObject({ status: 0, version: '2.0.0' });
});
