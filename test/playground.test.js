import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { integrate } from 'variates';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { EXAMPLES } from '../examples/playground/views/model/examples.ts';
import { EXITS_SAFELY } from '../scripts/node-flags.js';
import { CHROMIUM, FIREFOX, launchChromium } from './support/browser.js';
import { describeWith } from './support/programs.js';

const MARKUP = `<img src=x onerror=alert(1)> '"\\ \${1} \` </script>`;
const address = (view, values) => `${view}?${new URLSearchParams(values)}`;

/** The numbers that a program gives to console.log, as text. */
function printedBy(code) {
  const log =
    'console.log = (o) => process.stdout.write(Object.entries(o).map((e) => e.join(": ") + "\\n").join(""));';
  const input = `${log} console.timeEnd = () => {};\n${code}`;
  return String(
    execFileSync(process.execPath, [EXITS_SAFELY, '--input-type=module'], { input, timeout: 100_000 }),
  )
    .trim()
    .split('\n');
}

let folder, server, onReport;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'variates-playground-'));
  const config = { root: 'examples/playground', logLevel: 'error' };
  await build({ ...config, build: { outDir: join(folder, 'some/where') } });
  const takeReport = async (request, response) => {
    onReport(await json(request));
    response.end();
  };
  server = await preview({
    ...config,
    appType: 'mpa',
    build: { outDir: folder },
    preview: { host: '127.0.0.1', port: 0 },
    plugins: [
      {
        name: 'report',
        configurePreviewServer: ({ middlewares }) => void middlewares.use('/report', takeReport),
      },
    ],
  });
});

afterAll(async () => {
  await server?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** With a flat prior and sd 2, the mean of these four has the posterior normal(5, 1). */
const FIT = { task: 'fit', text: 'm ~ normal(0, 1000)\ny ~ normal(m, 2)', table: 'y\n2\n4\n6\n8' };
const ENDLESS = 'x ~ normal()\nfor (i in 1:1e6) for (j in 1:1e6) for (k in 1:1e6) x = sin(x + 1)';
const valueIn = (numbers, name) =>
  Number(numbers.find((line) => line.startsWith(`${name}: `)).split(': ')[1]);

describeWith(CHROMIUM, 'the playground, built and served from a sub-path', (executable) => {
  let browser, page;
  const faults = [];

  beforeAll(async () => {
    browser = await launchChromium(executable);
    page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    page.setDefaultTimeout(20_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
  });

  afterAll(() => browser?.close());

  afterEach(() => expect(faults.splice(0)).toEqual([]));

  const reach = (state) => page.waitForSelector(`[data-state=${state}]`);
  const field = (label) => page.getByLabel(label, { exact: true });
  const codeWith = (text) => page.locator('code', { hasText: text }).waitFor();
  const numbers = () => page.$$eval('data', (all) => all.map(({ title }) => title));
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

  const bottomOfFirstChart = () =>
    page.$eval('variates-chart svg', (svg) => svg.getBoundingClientRect().bottom + scrollY);
  const done = () => page.getByText('Done in').waitFor();

  async function open(hash, state = 'ready') {
    await page.goto('about:blank');
    await page.goto(`${server.resolvedUrls.local[0]}some/where/#${hash}`);
    await reach(state);
  }

  /** The alert that a screen reader is given for a field. */
  async function errorOf(label) {
    expect(await field(label).getAttribute('aria-invalid')).toBe('true');
    const [id] = (await field(label).getAttribute('aria-describedby')).split(' ');
    return page
      .locator('.field', { has: field(label) })
      .locator(`[role=alert][id="${id}"]`)
      .innerText();
  }

  it.each([
    ['distribution', 2],
    ['distribution?family=poisson', 2],
    ['rejection', 1],
    ['rejection?density=x&family=uniform&bound=2', 1],
    ['integral?n=1e5&bounds=x=0:pi,y=-1:0', 2],
    ['generators?a=6364136223846793005&m=2^64&algorithm=pcg64', 3],
    ['paths', 1],
    ['paths?process=randomWalk', 1],
    ['paths?process=poissonProcess', 1],
    ['paths?process=simulate', 1],
    ['central-limit?family=integers', 2],
  ])('draws %s on a phone, with code that gives its numbers in Node', async (hash, count) => {
    await open(hash);
    if (hash.startsWith('integral')) await page.getByText('Done in').waitFor();
    await page
      .locator('variates-chart svg')
      .nth(count - 1)
      .waitFor();
    const inked = await page.$$eval('variates-chart svg', (charts) =>
      charts.map((svg) =>
        [...svg.querySelectorAll(':is(path, rect):not([aria-label*=axis] *)')].some(
          (mark) => mark.getBBox().width > 100,
        ),
      ),
    );
    expect(inked).toEqual(Array(count).fill(true));
    expect(await overflow()).toBe(0);
    expect(await bottomOfFirstChart()).toBeLessThan(740);

    expect(printedBy(await page.textContent('code')).sort()).toEqual((await numbers()).sort());
    for (const [text, value] of await page.$$eval('data', (all) =>
      all.map((d) => [d.textContent, +d.value]),
    )) {
      // The coarsest has two figures.
      expect(Math.abs(text.replaceAll(',', '') - value)).toBeLessThanOrEqual(0.05 * Math.abs(value));
    }
  });

  it('paints as accepted the points under the density, and the rest as rejected', async () => {
    await open('rejection?density=x&family=uniform&bound=2');
    const [rejected, accepted] = await page.$$eval('svg > path', (clouds) =>
      clouds.map((path) =>
        [...path.getAttribute('d').matchAll(/M(\S+) (\S+?)h/g)].map(([, x, y]) => [+x, +y]),
      ),
    );
    const box = await page
      .locator('[aria-label=line] path')
      .last()
      .evaluate((path) => {
        const { x, y, width, height } = path.getBBox();
        return { x, bottom: y + height, slope: height / width };
      });
    const pixelsAbove = ([x, y]) => box.bottom - (x - box.x) * box.slope - y;
    expect(Math.max(...accepted.map(pixelsAbove))).toBeLessThan(0.5);
    expect(Math.min(...rejected.map(pixelsAbove))).toBeGreaterThan(-0.5);
    expect(await numbers()).toContain(`accepted: ${accepted.length}`);
    // The triangle is a quarter of the box; the standard error is 0.008.
    expect(Math.abs(accepted.length / 3000 - 0.25)).toBeLessThan(0.04);
  });

  it("turns RANDU's cube until only its 15 planes show", async () => {
    await open('generators');
    await page.getByRole('button', { name: '15 planes' }).click();
    await codeWith('65539');
    const stripes = await page.$$eval('svg > path', (clouds) =>
      clouds.map((path) => {
        // The planes are upright but for a lean, so a thin slice of the picture meets each at one place.
        const points = [...path.getAttribute('d').matchAll(/M(\S+) (\S+?)h/g)];
        const xs = points
          .filter(([, , y]) => Math.abs(y - 140) < 12)
          .map(([, x]) => +x)
          .sort((a, b) => a - b);
        return xs.filter((x, i) => x - xs[i - 1] > 12).length + 1;
      }),
    );
    expect(stripes[0]).toBeGreaterThan(10);
    expect(stripes[0]).toBeLessThanOrEqual(15);
    expect(stripes[1]).toBeLessThan(5);
  });

  it('keeps its state in the URL, through reload, back and forward', async () => {
    await open('distribution');
    const first = await numbers();
    await field('Distribution').selectOption('gamma');
    await field('shape').fill('7');
    await codeWith('shape: 7');
    const edited = await numbers();
    expect(edited).not.toEqual(first);

    await page.reload();
    await reach('ready');
    expect([await field('shape').inputValue(), await numbers()]).toEqual(['7', edited]);
    await page.getByRole('link', { name: 'Paths' }).click();
    await codeWith('brownianMotion');
    for (const text of ['shape: 7', 'shape: 3', 'fromDensity']) {
      await page.goBack();
      await codeWith(text);
    }
    expect(await numbers()).toEqual(first);
    await page.goForward();
    await codeWith('shape: 3');
  });

  it("puts a formula's error beside its field with a caret, and recovers", async () => {
    await open('rejection');
    await field('Density').fill('6x * (1 - x)');
    await reach('failed');
    expect(await errorOf('Density')).toMatch(/To multiply write \*.*\n+6x \* \(1 - x\)\n \^$/);
    await field('Density').fill('dnorm(x)');
    await reach('ready');
    expect(await page.locator('[aria-invalid], [role=alert]:not(:empty)').count()).toBe(0);
  });

  it('answers a damaged or extreme URL with an error at the field', async () => {
    await open('nowhere?%%%=%E0&&=&n=100');
    for (const [hash, label, message] of [
      ['distribution?n=1e300', 'Draws', /from 20 to 10,000,000/],
      ['distribution?family=constructor', 'Distribution', /from the list/],
      ['distribution?family=gamma&gamma.rate=-1', 'rate', /rate must be/],
      [`rejection?density=${'('.repeat(50_000)}`, 'Density', /at most 1,000/],
      ['distribution?family=normal&normal.sd=1e-320', 'Distribution', /too close together/],
      ['rejection?bound=0.1', 'Bound', /too low/],
      ['integral?bounds=__proto__=0:1', 'Over', /name = low:high/],
      ['integral?integrand=log(x-y)', 'Integrand', /NaN/],
      ['generators?m=2^99', 'Modulus m', /m must be/],
      ['paths?process=poissonProcess&rate=1e9', 'Rate', /2000 events or more/],
      ['distribution?n=2,5', 'Draws', /decimals with a point/],
      ['distribution?fromDensity.density=exp(-x)', 'Density', /^(?!.*(logDensity|center)).*From and To/],
      ['distribution?fromDensity.density=besselj(x)', 'Density', /functions include abs, acos/],
      [address('model', { table: 'x\n'.repeat(50_000) }), 'Table', /link may hold 20,000/],
      ['central-limit?k=-4', 'Terms in a sum', /from 1 to 100/],
      ['central-limit?family=cauchy', 'Each term', /finite variance.*has none/],
    ]) {
      await page.evaluate((to) => location.assign(`#${to}`), hash);
      await page.getByRole('alert').filter({ hasText: message }).waitFor();
      expect(await errorOf(label)).toMatch(message);
      expect(await overflow()).toBe(0);
    }
  });

  it('drops a long computation for the next', async () => {
    await open('central-limit?family=studentizedRange&k=100&n=1e6', 'working');
    await page.getByRole('button', { name: 'Dice' }).click();
    await page.locator('code', { hasText: 'integers' }).waitFor({ timeout: 10_000 });
    expect(await numbers()).toHaveLength(3);
  });

  it('keeps markup as text, in errors and in code that still runs', async () => {
    await open(address('distribution', { 'fromDensity.density': MARKUP }), 'failed');
    expect(await errorOf('Density')).toContain('<img src=x');
    expect(await page.locator('main img').count()).toBe(0);

    const density = `dnorm(x) # ${MARKUP}`;
    await field('Density').fill(density);
    await reach('ready');
    const code = await page.textContent('code');
    expect(printedBy(`${code}\nconsole.log({ density: law.parameters.density });`)).toEqual([
      ...(await numbers()),
      `density: ${density}`,
    ]);
    expect(await page.locator('main :is(img, script)').count()).toBe(0);
  });

  it('converges live, stops, and starts again', async () => {
    await open('integral?n=3e10');
    const table = () => page.textContent('tbody');
    await expect.poll(table, { timeout: 10_000 }).not.toContain('…');
    await expect.poll(table, { timeout: 10_000 }).not.toBe(await table());
    await page.getByRole('button', { name: 'Stop' }).press('Enter');
    await page.getByText('Stopped early').waitFor();
    const stopped = await table();
    await page.waitForTimeout(600);
    expect(await table()).toBe(stopped);
    await page.keyboard.press('Enter');
    await expect.poll(table, { timeout: 10_000 }).not.toBe(stopped);
  });

  it('works by keyboard alone', async () => {
    const press = async (key, times = 1) => {
      for (let i = 0; i < times; i++) await page.keyboard.press(key);
    };
    await open('paths');
    await page.getByRole('link', { name: 'Model' }).focus();
    await press('Tab', 6);
    await press('Enter');
    await codeWith('sumOf');
    await press('Tab');
    await press('ArrowDown');
    await codeWith('fisherF(');
    await press('Tab');
    await page.keyboard.type('0.5');
    await codeWith('df1: 0.5');
    await press('Tab', 2);
    await press('ArrowRight', 4);
    await codeWith('k = 7;');
    await press('Tab', 4);
    await press('Space');
    await codeWith('integers(');
    expect(await page.locator(':focus').textContent()).toBe('Dice');
  });

  it('takes numbers as people write them', async () => {
    await open(
      address('integral', { integrand: 'x', bounds: 'x=0:2*pi, y=1/4:max(1, 2) z=-1:1,000', n: '10^3' }),
    );
    await codeWith(`{ x: [0, ${2 * Math.PI}], y: [0.25, 2], z: [-1, 1000] }`);
    await field('Evaluations').fill('100,000');
    await codeWith('n: 100000,');
  });

  it('keeps long tick labels apart', async () => {
    await open('distribution?family=normal&normal.mean=1e6&normal.sd=0.01');
    const axes = await page.$$eval('[aria-label="x-axis tick label"]', (all) =>
      all.map((axis) => [...axis.children].map((label) => label.getBoundingClientRect().toJSON())),
    );
    expect(axes).toHaveLength(2);
    for (const boxes of axes) {
      expect(boxes.length).toBeGreaterThan(1);
      for (let i = 1; i < boxes.length; i++) expect(boxes[i].left).toBeGreaterThan(boxes[i - 1].right);
    }
  });

  it('says when the proposal cuts the density', async () => {
    await open('rejection?family=uniform');
    expect(await page.textContent('.warnings')).toMatch(/cut.*from 0 to 1/);
    await field('Density').fill('sqrt(x * (1 - x))');
    await codeWith('sqrt');
    expect(await page.locator('.warnings').count()).toBe(0);
  });

  it('draws an unbounded interval as a band that fills the chart', async () => {
    const [integrand, bounds, n] = ['(x > 0.99995) / sqrt(1 - x)', { x: [0, 1] }, 1e5];
    const { trace } = integrate(integrand, bounds, { n, seed: 1, trace: true });
    expect(trace.some((point) => point.n >= 1000 && point.interval[1] === Infinity)).toBe(true);
    await open(address('integral', { integrand, bounds: '0:1', n }));
    await done();
    const bands = await page.$$eval('[aria-label=area] path', (all) => all.map((path) => path.getBBox().y));
    expect(Math.min(...bands)).toBeCloseTo(10, 1);
    expect(await page.innerHTML('.results')).not.toMatch(/NaN|cannot be drawn/);
  });

  it('opens on a model, and runs each example with code that gives its numbers in Node', async () => {
    await open('?n=5000');
    await done();
    expect(await page.locator('.lead [aria-label=area]').count()).toBe(3);
    expect(await bottomOfFirstChart()).toBeLessThan(740);
    for (const values of Object.values(EXAMPLES)) {
      const before = await page.textContent('.code code');
      await page.evaluate((to) => location.assign(`#${to}`), address('model', { ...values, n: 4000 }));
      await expect.poll(() => page.textContent('.code code'), { timeout: 20_000 }).not.toBe(before);
      await done();
      const shown = await numbers();
      expect(shown.length).toBeGreaterThan(10);
      expect(printedBy(await page.textContent('.code code'))).toEqual(expect.arrayContaining(shown));
      expect(await overflow()).toBe(0);
    }
  });

  it("marks a model's errors in place, whether building or running finds them", async () => {
    await open(address('model', { text: 'x ~ normal()\ny = x + x * zeta + x', n: 1000 }), 'failed');
    expect(await errorOf('Model')).toMatch(/^Line 2: unknown name/);
    expect(await page.textContent('.cm-lintRange-error')).toBe('zeta');
    await field('Model').fill('v = [1, 2]\nk ~ poisson(1)\ny = v[k + 1]');
    await page.getByRole('alert').filter({ hasText: 'Line 3: an index' }).waitFor();
    expect(await page.textContent('.cm-line:has(.cm-lintRange-error)')).toBe('y = v[k + 1]');

    await field('Model').fill('x ~ ');
    await page.getByText('Laws and functions').click();
    await page.getByRole('button', { name: /^weibull/ }).click();
    await codeWith('x ~ weibull(shape = ');
    expect(await page.locator('.cm-lintRange-error, [aria-invalid]').count()).toBe(0);
    expect(new URLSearchParams(page.url().split('?')[1]).get('text')).toMatch(/^x ~ weibull/);
  });

  it('fits a model to a table, and reads a dropped file as a spreadsheet saved it', async () => {
    await open(address('model', FIT));
    await done();
    // The Monte Carlo errors are about 0.03 and 0.02.
    expect(Math.abs(valueIn(await numbers(), 'm mean') - 5)).toBeLessThan(0.15);
    expect(Math.abs(valueIn(await numbers(), 'm sd') - 1)).toBeLessThan(0.1);
    expect(await page.locator('.traced [aria-label=line]').count()).toBe(4);

    const bytes = [...Buffer.from('\ufeffsite;y\r\nÉ;2,5\r\nB;4\r\n', 'utf16le')];
    await page.evaluate((bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'sites.csv'));
      document.querySelector('h1').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, bytes);
    await codeWith('y: [2.5, 4]');
    await field('Model').fill('m[1:2] ~ normal(0, 10)\ny ~ normal(m[site], 2)');
    await page.getByText('site is numbered: 1 B, 2 É.').waitFor();
    await field('Table').fill('site,y\nA,1\nB,oops');
    await reach('failed');
    expect(await errorOf('Table')).toMatch(/row 3.*oops/);
  });

  it("keeps a link's markup as text, in the editor, the notes and code that still runs", async () => {
    const [text, table] = [`# ${MARKUP}\nx[1:2] ~ normal()\ny = sum(x[g])`, 'g\n<img src=x>\n<script>'];
    await open(address('model', { text, table, n: 1000 }));
    await done();
    expect(await page.textContent('.results')).toContain('1 <img src=x>');
    expect(await page.locator('main :is(img[src], script)').count()).toBe(0);
    const printed = printedBy(
      `${await page.textContent('.code code')}\nconsole.log({ first: text.split('\\n')[0] });`,
    );
    expect(printed.at(-1)).toBe(`first: # ${MARKUP}`);
  });

  it("sharpens a model's results as it runs, and ends its threads when it is stopped", async () => {
    await open(address('model', { text: 'x ~ normal()', n: '1e10' }));
    const first = await numbers();
    await expect.poll(numbers, { timeout: 10_000 }).not.toEqual(first);
    expect(page.workers().length).toBeGreaterThan(1);
    await page.getByRole('button', { name: 'Stop' }).click();
    await page.getByText('Stopped early').waitFor();
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(0);
    expect(await numbers()).toHaveLength(first.length);
  });

  it('gives the work that a link starts 20 seconds, and more only at a press of the button', async () => {
    const own = await browser.newPage();
    await own.clock.install();
    await own.goto(`${server.resolvedUrls.local[0]}some/where/#${address('model', { text: ENDLESS })}`);
    await own.getByText('Running…').waitFor();
    await own.clock.fastForward(21_000);
    await own.getByText('Stopped after 20 s').waitFor();
    await own.getByRole('button', { name: 'Run again' }).click();
    await own.clock.fastForward(60_000);
    await own.getByRole('button', { name: 'Stop' }).click();
    await own.getByText('Stopped early').waitFor();
    await own.close();
  });
});

/** Runs in a page that frames the playground, as Playwright cannot drive a stock Firefox. */
async function visit(hashes) {
  const seen = [];
  for (const hash of hashes) {
    const frame = Object.assign(document.createElement('iframe'), {
      src: `some/where/#${hash}`,
      width: 1100,
      height: 700,
    });
    document.body.replaceChildren(frame);
    const all = (selector) => [...(frame.contentDocument?.querySelectorAll(selector) ?? [])];
    while (all('[data-state=failed]').length === 0 && !/Done|Stopped/.test(all('.run-bar')[0]?.textContent))
      await new Promise((resolve) => setTimeout(resolve, 50));
    seen.push({
      numbers: all('data').map(({ title }) => title),
      charts: all('variates-chart svg').length,
      code: all('.code code')[0].textContent,
      marked: all('.cm-lintRange-error').map(({ textContent }) => textContent),
    });
  }
  await fetch('/report', { method: 'POST', body: JSON.stringify(seen) });
}

describeWith(FIREFOX, 'the playground in Firefox', (executable) => {
  it('simulates and fits with the numbers of Node, and marks an error', async () => {
    const hashes = [{ n: 5000 }, FIT, { text: 'x ~ nromal()' }].map((values) => address('model', values));
    writeFileSync(join(folder, 'visit.html'), `<body><script>(${visit})(${JSON.stringify(hashes)})</script>`);
    const ending = new AbortController();
    let seen = [];
    onReport = (report) => {
      seen = report;
      ending.abort();
    };
    const signal = AbortSignal.any([ending.signal, AbortSignal.timeout(100_000)]);
    await FIREFOX.open(executable, `${server.resolvedUrls.local[0]}visit.html`, signal);

    expect(seen.map(({ charts }) => charts)).toEqual([4, 2, 0]);
    for (const { numbers, code } of seen.slice(0, 2)) {
      expect(numbers.length).toBeGreaterThan(5);
      expect(printedBy(code)).toEqual(expect.arrayContaining(numbers));
    }
    expect(seen[2].marked).toEqual(['nromal']);
  });
});
