import { readFileSync } from 'node:fs';
import { integrate, model } from 'variates';
import { posterior } from 'variates/mcmc';
import { expect, test } from 'vitest';
import { CHROMIUM, FIREFOX, ISOLATED, runInBrowser } from './support/browser.js';
import { fitJob, JOB, timeless } from './support/pages/pool-cases.js';
import square from './support/pages/square.js';
import { describeWith } from './support/programs.js';

const policy = (text) => ({ 'Content-Security-Policy': text });

for (const browser of [CHROMIUM, FIREFOX]) {
  describeWith(browser, `the built package in ${browser.name}`, (path) => {
    const run = (page, headers) => runInBrowser(browser, path, `test/support/pages/${page}.js`, headers);

    test('gives the pinned values, bit for bit', async () => {
      const pinned = JSON.parse(readFileSync(new URL('data/pinned.json', import.meta.url), 'utf8'));
      expect(await run('pinned')).toEqual(pinned);
    });

    test('gives the draws of fits that Node does', async () => {
      const pinned = JSON.parse(readFileSync(new URL('data/pinned-adaptive.json', import.meta.url), 'utf8'));
      expect(await run('adaptive')).toEqual(pinned);
    });

    test('names the fix when the content policy forbids WebAssembly', async () => {
      await expect(run('integral', policy("default-src 'self'"))).rejects.toThrow(
        "Add 'wasm-unsafe-eval' to script-src",
      );
    });

    test("runs formulas with 'wasm-unsafe-eval' and no 'unsafe-eval'", async () => {
      const strict = policy("default-src 'none'; connect-src 'self'; script-src 'self' 'wasm-unsafe-eval'");
      const { value, standardError } = await run('integral', strict);
      expect(standardError).toBeLessThan(0.002);
      expect(Math.abs(value - 1.462651745907182)).toBeLessThan(4 * standardError);
    });

    // pool-browser.test.js takes Chromium further.
    if (browser !== FIREFOX) return;
    test.each([
      ['ArrayBuffer', {}],
      ['SharedArrayBuffer', ISOLATED],
    ])("has a pool that gives Node's bits, with samples in an %s", async (memory, headers) => {
      expect(await run('pool', headers)).toEqual({
        aborted: 'TimeoutError',
        estimate: timeless(integrate(...JOB)),
        square: timeless(integrate(square, { x: [0, 1] }, { seed: 1 })),
        fit: timeless(posterior(...fitJob({ model }))),
        abortedFit: 'under way',
        sampleMatches: true,
        memory,
      });
    });
  });
}
