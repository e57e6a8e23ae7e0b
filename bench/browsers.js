// The same probe in Node and in each browser that is installed.
import { CHROMIUM, FIREFOX, ISOLATED, runInBrowser } from '../test/support/browser.js';
import { locate } from '../test/support/locate.js';
import measure from './probes/engine.js';

/** @returns {Promise<import('./footprint.js').Footprint[]>} */
export async function browsers() {
  const node = await measure();
  const readings = [['Node', node]];
  for (const browser of [CHROMIUM, FIREFOX]) {
    const path = locate(browser);
    readings.push([
      browser.name,
      path && (await runInBrowser(browser, path, 'bench/probes/engine.js', ISOLATED)),
    ]);
  }
  return Object.keys(node).map((title) => ({
    title,
    measured: readings
      .map(([name, figures]) => `${name} ${figures?.[title].toFixed(2) ?? 'skipped'}`)
      .join(', '),
  }));
}
