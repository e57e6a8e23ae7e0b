import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { EXITS_SAFELY } from '../scripts/node-flags.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a module in a new process, where `variates` resolves as it does for a user, and parses what it prints. */
const run = (code) =>
  JSON.parse(
    execFileSync(process.execPath, [EXITS_SAFELY, '--input-type=module', '-e', code], { cwd: ROOT }),
  );

test('Node reads only the core at import, and another file at the first call into it', () => {
  const [atImport, afterNormal, afterWeibull] = run(`
    import { Session } from 'node:inspector';
    import { createRng, normal, weibull } from 'variates';
    const files = [];
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => files.push(...(params.url.match(/(?<=dist.shared.)\\w+(?=.js)/) ?? [])));
    session.post('Debugger.enable');
    const stages = [[...files]];
    for (const make of [() => normal(), () => weibull({ shape: 2 })]) {
      createRng(1).sample(make(), 10);
      stages.push([...files]);
    }
    console.log(JSON.stringify(stages));`);
  // An exported class or constant loads its file at import: see CHUNKS in scripts/build.js.
  expect(atImport).toEqual(['core']);
  expect(afterNormal).toEqual(['core']);
  expect(afterWeibull).toEqual(['core', 'families']);
});

test("Node's entry points export what the plain ones do", () => {
  const [lazy, plain] = run(`
    const shapeOf = (entry) => Object.entries(entry).map(([key, x]) => [key, typeof x, x.length, Object.keys(x)]);
    const shapes = [[], []];
    for (const name of ['index', 'parallel', 'r', 'reference', 'diagnostics', 'mcmc', 'bullmq']) {
      shapes[0].push(shapeOf(await import(name === 'index' ? 'variates' : 'variates/' + name)));
      shapes[1].push(shapeOf(await import('./dist/' + name + '.js')));
    }
    console.log(JSON.stringify(shapes));`);
  expect(lazy).toEqual(plain);
});

test('a first call works while other entry points are still loading', () => {
  const means = run(`
    import * as variates from 'variates';
    const loading = Promise.all(['parallel', 'diagnostics', 'bullmq'].map((name) => import('variates/' + name)));
    const means = [];
    for (const call of [
      () => variates.integrate('2', { x: [0, 1] }, { n: 100 }).value,
      () => variates.poisson({ lambda: 2 }).mean,
      () => variates.sumOf(variates.normal({ mean: 1 }), 2).mean,
    ]) {
      for (let turn = 0; turn < 8; turn++) await new Promise(setImmediate);
      means.push(call());
    }
    await loading;
    console.log(JSON.stringify(means));`);
  expect(means).toEqual([2, 2, 2]);
});

test('every entry point shares one engine under a loader that compiles what is required, as tsx does', () => {
  const cores = run(`
    import { readFileSync } from 'node:fs';
    import { Session } from 'node:inspector';
    import { createRequire } from 'node:module';
    import { pathToFileURL } from 'node:url';
    import { transformSync } from 'esbuild';
    const { extensions } = createRequire(import.meta.url);
    const usual = extensions['.js'];
    extensions['.js'] = (module, file) => {
      if (file.includes('node_modules')) return usual(module, file);
      const define = { 'import.meta.url': JSON.stringify(pathToFileURL(file)) };
      module._compile(transformSync(readFileSync(file, 'utf8'), { format: 'cjs', define }).code, file);
    };
    let cores = 0;
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => { cores += /shared.core.js$/.test(params.url); });
    session.post('Debugger.enable');
    for (const name of ['', '/parallel', '/mcmc', '/bullmq']) await import('variates' + name);
    console.log(cores);`);
  expect(cores).toBe(1);
});
