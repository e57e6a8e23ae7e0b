import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { CHROMIUM, launchChromium } from './support/browser.js';
import { describeWith } from './support/programs.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DEPENDENCIES = ['commander', 'papaparse', 'piscina'];
const { exports, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const ENTRY_POINTS = Object.keys(exports)
  .filter((path) => exports[path].types)
  .map((path) => `variates${path.slice(1)}`);
const IN_NODE = { module: 'nodenext', types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] };
const BUNDLE = { bundle: true, format: 'esm' };
const LOOPBACK = { host: '127.0.0.1', port: 0 };
const WASM_MAGIC_BASE64 = 'AGFzbQ';

describe('the packed tarball, installed outside the checkout', () => {
  const tarball = `variates-${version}.tgz`;
  let project;

  function run(program, ...args) {
    const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: project, encoding: 'utf8' });
    expect(status, `${program} ${args.join(' ')}\n${error ?? stdout + stderr}`).toBe(0);
    return stdout;
  }

  const node = (...args) => run(process.execPath, ...args).trim();
  const evaluate = (code) => node('--input-type=module', '-e', code);
  const tool = (name, ...args) => run(join(ROOT, 'node_modules/.bin', name), ...args);
  const read = (name) => readFileSync(join(project, name), 'utf8');
  const write = (name, text) => writeFileSync(join(project, name), text);

  beforeAll(() => {
    project = realpathSync(mkdtempSync(join(tmpdir(), 'variates-consumer-')));
    cpSync(join(ROOT, 'test/support/consumer'), project, { recursive: true });
    write('package.json', JSON.stringify({ private: true, type: 'module' }));
    run('npm', 'pack', ROOT);
    // The dependencies are packed from the checkout, so that the test needs no network.
    for (const name of DEPENDENCIES) run('npm', 'pack', '--ignore-scripts', join(ROOT, 'node_modules', name));
    const tarballs = readdirSync(project).filter((name) => name.endsWith('.tgz'));
    run(
      'npm',
      'install',
      '--offline',
      '--omit=optional',
      '--no-audit',
      '--no-fund',
      ...tarballs.map((name) => `./${name}`),
    );
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test('brings only a thread pool and a reader of flags with it', () => {
    const { packages } = JSON.parse(readFileSync(join(project, 'node_modules/.package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toEqual(
      [...DEPENDENCIES, 'variates'].map((name) => `node_modules/${name}`),
    );
  });

  test('installs the command', () => {
    expect(
      JSON.parse(run('npx', '--no', 'variates', 'integrate', '2', '--over', 'x=0:3', '--json')).value,
    ).toBe(6);
  });

  test('runs a pool, from CommonJS', () => {
    const program = `const job = ['x^2', { x: [0, 1] }, { seed: 1 }];
      require('variates/parallel').createPool().integrate(...job)
        .then(({ value }) => console.log(value === require('variates').integrate(...job).value));`;
    expect(node('-e', program)).toBe('true');
  });

  test("gives R's numbers through variates/r", () => {
    const program = "import { setSeed } from 'variates/r'; console.log(setSeed(42).sample(10).join(' '));";
    expect(evaluate(program)).toBe('1 5 10 8 2 4 6 9 7 3');
  });

  test('runs in Node through both entry points', () => {
    const { engine, reference, estimate } = JSON.parse(node('main.js'));
    expect(new Set(engine).size).toBe(5);
    expect(reference).toEqual(engine);
    expect(estimate.standardError).toBeLessThan(0.03);
    expect(Math.abs(estimate.value - 9)).toBeLessThan(4 * estimate.standardError);
  });

  test('gives `require` and `import` the same functions, so one engine and one set of classes', () => {
    const entries = ENTRY_POINTS.filter((entry) => entry !== 'variates/bullmq');
    expect(JSON.parse(node('both-ways.cjs', ...entries))).toEqual(entries.map(() => true));
  });

  test("loads in Jest with no settings, and gives Node's values", () => {
    write('commonjs/page.json', node('page.js'));
    const { numPassedTests } = JSON.parse(tool('jest', '--rootDir=commonjs', '--runInBand', '--json'));
    expect(numPassedTests).toBe(5);
  });

  test("loads in Jest's mode for ES modules", () => {
    const jest = ['--experimental-vm-modules', join(ROOT, 'node_modules/jest/bin/jest.js')];
    const output = node(...jest, '--rootDir=commonjs', '--testRegex=module.mjs$', '--runInBand', '--json');
    expect(JSON.parse(output).numPassedTests).toBe(1);
  });

  test.each(['browser', 'node'])(
    'is bundled once for %s, though `require` and `import` both name it',
    (platform) => {
      const contents =
        "import { normal } from 'variates'; console.log(normal === require('variates').normal);";
      const stdin = { contents, resolveDir: project };
      buildSync({ ...BUNDLE, stdin, platform, outfile: join(project, 'mixed.js') });
      expect(node('mixed.js')).toBe('true');
    },
  );

  test('passes publint', () => {
    expect(tool('publint', 'run', tarball, '--strict')).toContain('All good');
  });

  test('passes attw', () => {
    expect(tool('attw', tarball, '--config-path', join(ROOT, '.attw.json'))).toContain('No problems found');
  });

  function typeCheck(file, source, settings) {
    const defaults = { strict: true, skipLibCheck: false, noEmit: true, lib: ['ES2022'], types: [] };
    write(file, source);
    write('tsconfig.json', JSON.stringify({ compilerOptions: { ...defaults, ...settings }, files: [file] }));
    return tool('tsc');
  }

  test.each([
    ['an ES module in Node', 'app.mts', IN_NODE],
    ['CommonJS in Node', 'app.cts', IN_NODE],
    ['a bundled page', 'app.ts', { module: 'preserve', moduleResolution: 'bundler', lib: ['ES2022', 'DOM'] }],
  ])('type-checks strictly, its declarations too, as %s', (_, file, settings) => {
    expect(typeCheck(file, read('typed.ts'), settings)).toBe('');
  });

  test('gives files of both kinds one set of classes, with the resolution of older projects', () => {
    write('law.cts', "import { normal } from 'variates'; export const law = normal();");
    const source = `import { createRng } from 'variates'; import { law } from './law.cjs';
      export const x: number = createRng(1).draw(law);`;
    expect(typeCheck('app.mts', source, { module: 'node16' })).toBe('');
  });

  test("needs neither Node's types nor the DOM's, but for the pool and the cluster", () => {
    const entries = ENTRY_POINTS.filter((entry) => !/parallel|bullmq/.test(entry));
    const source = entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n');
    expect(typeCheck('app.ts', source, { module: 'nodenext' })).toBe('');
  });

  test.each(ENTRY_POINTS)('has every export of %s in the program that is type-checked', async (entry) => {
    const program = read('typed.ts');
    const alias = program.match(`import \\* as (\\w+) from '${entry}'`)?.[1];
    const prefix = alias ? `${alias}\\.` : '';
    const names = Object.keys(await import(entry));
    expect(names.filter((name) => !program.match(`\\b${prefix}${name}[()]`))).toEqual([]);
  });

  test('runs the program that is type-checked', () => {
    // Less the import of the cluster, whose peers are not installed.
    const contents = "import { numbers } from './typed.ts'; console.log(numbers.every(Number.isFinite));";
    const stdin = { contents, resolveDir: project };
    const { outputFiles } = buildSync({
      ...BUNDLE,
      stdin,
      packages: 'external',
      target: 'es2022',
      write: false,
    });
    expect(evaluate(outputFiles[0].text.replace(/^import .*variates\/bullmq.*$/m, ''))).toBe('true');
  });

  test('ships an app that draws normals in 62 KB gzipped, with Vite and with esbuild', () => {
    const probe = join(ROOT, 'bench/probes/bundle.js');
    const sizes = JSON.parse(node(probe, join(project, 'normals.js'), project));
    for (const bundler of ['vite', 'esbuild']) {
      expect(sizes[bundler], bundler).toBeLessThanOrEqual(62_000);
      expect(read(`${bundler}-bundle.js`)).toContain(WASM_MAGIC_BASE64);
      expect(node(`${bundler}-bundle.js`)).toBe(node('normals.js'));
    }
  });

  test.each([
    ["integrate('x', { x: [0, 1] })", false],
    ["expectation('x', { x: normal() })", false],
    ["expectation('x', model('x ~ normal()'))", true],
  ])('bundles the compiler of models only if it is used: %s', (call, isUsed) => {
    const contents = `import { expectation, integrate, model, normal } from 'variates'; console.log(${call});`;
    const { outputFiles } = buildSync({ ...BUNDLE, stdin: { contents, resolveDir: project }, write: false });
    expect(outputFiles[0].text.includes('this break is in no loop')).toBe(isUsed);
  });

  describe('on a host that forbids compiling bytes', () => {
    const HAND_IN = 'useCompiledModule(precompile(bytes));';
    const DRAW = "await import('./normals.js');";
    const onHost = (code) =>
      evaluate(`import { bytes, precompile } from './strict-host.js';
        const { createRng, useCompiledModule } = await import('variates');
        ${code}`);
    const failing = (code) => `try { ${code} } catch (error) { console.log(String(error)); }`;

    test('runs on a module that is handed in', () => {
      expect(onHost(`${HAND_IN} await import('./page.js');`)).toBe(node('page.js'));
    });

    test('interprets a job that it would have compiled, to the same bits', () => {
      const job = `const { integrate } = await import('variates');
        console.log(integrate('x^3 - 2 * x * y + max(x, y)', { x: [0, 1], y: [0, 1] }, { n: 4e6, seed: 1 }).value);`;
      expect(onHost(HAND_IN + job)).toBe(evaluate(job));
    });

    test('fits a model interpreted, to the same bits', () => {
      const job = `const { model } = await import('variates');
        const { posterior } = await import('variates/mcmc');
        const x = Array.from({ length: 40 }, (_, i) => i / 10);
        const line = model('a ~ normal(); b ~ normal(); y ~ poisson(exp(a + b * x))', { params: { x } });
        const { draws } = posterior(line, { observed: { y: x.map(Math.floor) }, warmup: 100, draws: 20, seed: 1 });
        console.log(draws.b.join());`;
      expect(onHost(HAND_IN + job)).toBe(evaluate(job));
    });

    test.each([
      ['none', 'createRng(1).random()', /^Error: .*variates\/variates\.wasm .* useCompiledModule/],
      [
        'bytes',
        'useCompiledModule(bytes)',
        /^TypeError: .*module must be a WebAssembly.Module .*got a Buffer/,
      ],
      ['nothing', 'useCompiledModule()', /^TypeError: .*got undefined/],
      [
        'an empty module',
        'useCompiledModule(precompile(bytes.subarray(0, 8)))',
        /^RangeError: .*other than variates/,
      ],
      [
        'a module with another digest',
        'const other = Buffer.from(bytes); other[other.length - 1] ^= 1; useCompiledModule(precompile(other))',
        /^RangeError: .*another version/,
      ],
    ])('explains itself when given %s, and the next call works', (_, code, message) => {
      const [error, values] = onHost(failing(code) + HAND_IN + DRAW).split('\n');
      expect(error).toMatch(message);
      expect(values).toBe(node('normals.js'));
    });

    test('refuses a module once the engine has started', () => {
      expect(onHost(HAND_IN + DRAW + failing(HAND_IN))).toMatch(/\nError: .*already started/);
    });
  });

  describeWith(CHROMIUM, 'in Chromium', (path) => {
    const html = (script) => `<!doctype html><body><script type="module" src="${script}"></script>`;
    const config = () => ({ root: project, configFile: false, logLevel: 'warn' });
    const serveFolder = (outDir) => preview({ ...config(), build: { outDir }, preview: LOOPBACK });
    let browser;

    beforeAll(async () => {
      browser = await launchChromium(path);
      write('index.html', html('page.js'));
    });
    afterAll(() => browser?.close());

    async function expectAsInNode(server) {
      onTestFinished(() => server.close());
      const page = await browser.newPage();
      onTestFinished(() => page.close());
      await page.goto(server.resolvedUrls.local[0]);
      expect(await page.textContent('output')).toBe(node('page.js'));
    }

    test("gives Node's values from Vite's development server", async () => {
      const server = await createServer({
        ...config(),
        server: LOOPBACK,
        optimizeDeps: { entries: 'index.html' },
      });
      await expectAsInNode(await server.listen());
    });

    test("gives Node's values from a Vite build", async () => {
      await build(config());
      await expectAsInNode(await serveFolder('dist'));
    });

    test("gives Node's values from an esbuild bundle", async () => {
      buildSync({ ...BUNDLE, entryPoints: [join(project, 'page.js')], outdir: join(project, 'site') });
      write('site/index.html', html('page.js'));
      await expectAsInNode(await serveFolder('site'));
    });

    test("gives Node's values from a webpack production build, on a page with no charset", async () => {
      const output = { path: join(project, 'packed'), filename: 'page.js' };
      const stats = await promisify(webpack)({
        mode: 'production',
        context: project,
        entry: './webpack-page.js',
        output,
        performance: false,
      });
      expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
      write('packed/index.html', '<!doctype html><body><script src="page.js"></script>');
      // A server would name a charset in its headers.
      const page = await browser.newPage();
      onTestFinished(() => page.close());
      await page.route('**/*', (route) => {
        const name = new URL(route.request().url()).pathname.slice(1);
        const contentType = name.endsWith('.js') ? 'text/javascript' : 'text/html';
        return route.fulfill({ contentType, body: read(`packed/${name}`) });
      });
      await page.goto('http://localhost/index.html');
      expect(await page.evaluate('document.characterSet')).toBe('windows-1252');
      expect(await page.textContent('output', { timeout: 5000 })).toBe(node('webpack-page.js'));
    });

    test("gives Node's values with no bundler", async () => {
      const folder = '/variates';
      cpSync(join(project, 'node_modules/variates/dist'), join(project, 'bare', folder), { recursive: true });
      write('bare/page.js', read('page.js'));
      const others = ['diagnostics', 'r', 'reference'].map((name) => [
        `variates/${name}`,
        `${folder}/${name}.js`,
      ]);
      const imports = { variates: `${folder}/index.js`, ...Object.fromEntries(others) };
      const importMap = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
      write('bare/index.html', html('page.js').replace('<body>', `${importMap}<body>`));
      await expectAsInNode(await serveFolder('bare'));
    });
  });
});
