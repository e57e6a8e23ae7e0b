import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { expectation, integrate, model } from 'variates';
import { posterior } from 'variates/mcmc';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchChromium } from './support/browser.js';
import { fitJob, JOB, modelJob, timeless } from './support/pages/pool-cases.js';
import { describeWith } from './support/programs.js';

const html = (script) => `<!doctype html><body><script type="module" src="${script}"></script>`;
const main = (core, parallel) => `import * as variates from '${core}';
  import { createPool } from '${parallel}';
  import { showPool } from './pool-cases.js';
  showPool(variates, createPool);`;
const MODEL = `export const square = (x) => x * x;
  export function fails() { throw new RangeError('the volatility is negative'); }
  export function closes(x) { if (!self.closed) self.close(); self.closed = true; return x; }
  export function endless() { for (;;); }`;
const LOOPBACK = { host: '127.0.0.1', port: 0 };

describeWith(CHROMIUM, 'the pool in Chromium', (path) => {
  let browser;
  let root;

  function write(name, text) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }

  const config = () => ({ root, configFile: false, logLevel: 'warn' });

  /** Serves a folder of the project as it is. */
  async function serve(outDir, headers) {
    const server = await preview({ ...config(), build: { outDir }, preview: { ...LOOPBACK, headers } });
    onTestFinished(() => server.close());
    return server.resolvedUrls.local[0];
  }

  /** A site with no bundler, whose copy of the package is at `base`. */
  function serveBare(base, headers) {
    write('public/bare.html', html('bare.js'));
    write('public/bare.js', main(`${base}index.js`, `${base}parallel-web.js`));
    cpSync(join(root, 'pool-cases.js'), join(root, 'public/pool-cases.js'));
    cpSync('dist', join(root, 'public/variates'), { recursive: true });
    return serve('public', headers).then((url) => `${url}bare.html`);
  }

  async function visit(url) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const failure = once(page, 'pageerror').then(([error]) => Promise.reject(error));
    const outcome = page.goto(url).then(() => page.textContent('output', { timeout: 90_000 }));
    return JSON.parse(await Promise.race([outcome, failure]));
  }

  async function expectToWork(url, memory = 'ArrayBuffer') {
    expect(await visit(url)).toEqual({
      estimate: timeless(integrate(...JOB)),
      model: timeless(expectation(...modelJob({ model }))),
      fit: timeless(posterior(...fitJob({ model }))),
      abortedFit: 'under way',
      sampleMatches: true,
      memory,
      longRun: { name: 'AbortError', frames: expect.toSatisfy((frames) => frames >= 30) },
      fails: 'RangeError: the volatility is negative',
      closes: expect.stringMatching(/died on the same task 4 times.*closed itself/),
      endless: expect.stringMatching(/^TimeoutError/),
      square: timeless(integrate((x) => x * x, { x: [0, 1] }, { seed: 1 })),
    });
  }

  beforeAll(async () => {
    root = realpathSync(mkdtempSync(join(tmpdir(), 'variates-site-')));
    for (const name of ['dist', 'package.json'])
      cpSync(name, join(root, 'node_modules/variates', name), { recursive: true });
    cpSync('test/support/pages/pool-cases.js', join(root, 'pool-cases.js'));
    write('package.json', '{}');
    write('index.html', html('/main.js'));
    write('main.js', main('variates', 'variates/parallel'));
    write('public/model.js', MODEL);
    browser = await launchChromium(path);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(root, { recursive: true, force: true });
  });

  test('from a Vite production build', async () => {
    await build(config());
    await expectToWork(await serve('dist'));
  });

  test("from Vite's development server", async () => {
    const server = await createServer({ ...config(), server: LOOPBACK });
    onTestFinished(() => server.close());
    await expectToWork((await server.listen()).resolvedUrls.local[0]);
  });

  test('from an esbuild bundle, on an isolated page, which shares memory', async () => {
    buildSync({
      entryPoints: [join(root, 'main.js')],
      bundle: true,
      outfile: join(root, 'public/bundle.js'),
    });
    write('public/bundle.html', html('bundle.js'));
    const headers = {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    };
    await expectToWork(`${await serve('public', headers)}bundle.html`, 'SharedArrayBuffer');
  });

  test('with no bundler, from another origin', async () => {
    await expectToWork(await serveBare(await serve('node_modules/variates/dist')));
  });

  test('names the fix for a content policy that blocks workers, and the fix works', async () => {
    const under = (policy) => serveBare('/variates/', { 'Content-Security-Policy': policy });
    const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'";
    expect((await visit(await under(policy))).error).toMatch('Add blob: to worker-src');
    await expectToWork(await under(`${policy}; worker-src 'self' blob:`));
  });
});
