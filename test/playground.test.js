import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { CHROMIUM, launchChromium } from './support/browser.js';
import { describeWith } from './support/programs.js';

const MARKUP = `<img src=x onerror=alert(1)> '"\\ \${1} \` </script>`;
const address = (view, values) => `${view}?${new URLSearchParams(values)}`;

/** The numbers that a program gives to console.log, as text. */
function printedBy(code) {
  const log =
    'console.log = (o) => process.stdout.write(Object.entries(o).map((e) => e.join(": ") + "\\n").join(""));';
  const input = `${log} console.timeEnd = () => {};\n${code}`;
  return String(execFileSync(process.execPath, ['--input-type=module'], { input }))
    .trim()
    .split('\n');
}

describeWith(CHROMIUM, 'the playground, built and served from a sub-path', (executable) => {
  let folder, server, browser, page;
  const faults = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'variates-playground-'));
    const config = { root: 'examples/playground', logLevel: 'error' };
    await build({ ...config, build: { outDir: join(folder, 'some/where') } });
    server = await preview({
      ...config,
      appType: 'mpa',
      build: { outDir: folder },
      preview: { host: '127.0.0.1', port: 0 },
    });
    browser = await launchChromium(executable);
    page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    page.setDefaultTimeout(20_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  afterEach(() => expect(faults.splice(0)).toEqual([]));

  const reach = (state) => page.waitForSelector(`[data-state=${state}]`);
  const field = (label) => page.getByLabel(label, { exact: true });
  const codeWith = (text) => page.locator('code', { hasText: text }).waitFor();
  const numbers = () => page.$$eval('data', (all) => all.map(({ title }) => title));
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

  async function open(hash, state = 'ready') {
    await page.goto('about:blank');
    await page.goto(`${server.resolvedUrls.local[0]}some/where/#${hash}`);
    await reach(state);
  }

  /** The alert that a screen reader is given for a field. */
  async function errorOf(label) {
    expect(await field(label).getAttribute('aria-invalid')).toBe('true');
    const [id] = (await field(label).getAttribute('aria-describedby')).split(' ');
    return field(label).locator('..').locator(`[role=alert][id="${id}"]`).innerText();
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
    await open('nowhere?%%%=%E0&&=');
    for (const [hash, label, message] of [
      ['distribution?n=1e300', 'Draws', /from 20 to 10,000,000/],
      ['distribution?family=constructor', 'Distribution', /from the list/],
      ['distribution?family=gamma&gamma.rate=-1', 'rate', /rate must be/],
      [`rejection?density=${'('.repeat(50_000)}`, 'Density', /at most 1000/],
      ['distribution?family=normal&normal.sd=1e-320', 'Distribution', /too close together/],
      ['rejection?bound=0.1', 'Bound', /too low/],
      ['integral?bounds=__proto__=0:1', 'Over', /name = low:high/],
      ['integral?integrand=log(x-y)', 'Integrand', /NaN/],
      ['generators?m=2^99', 'Modulus m', /m must be/],
      ['paths?process=poissonProcess&rate=1e9', 'Rate', /2000 events or more/],
      ['central-limit?k=-4', 'Terms in a sum', /from 1 to 100/],
      ['central-limit?family=cauchy', 'Each term', /finite variance/],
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
    await open('');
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
});
