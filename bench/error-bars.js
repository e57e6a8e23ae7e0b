// How often the estimators warn about ordinary integrands, and how often their 95% intervals hold the exact value.
// Usage: node bench/error-bars.js [n] [seeds]
import process from 'node:process';
import * as variates from '../dist/index.js';
import { TECHNIQUES, tally } from '../test/support/ordinary-integrands.js';

const [n = 65_536, seeds = 40] = process.argv.slice(2).map(Number);
const percent = (count, runs) => `${((100 * count) / runs).toFixed(1)}%`;

for (const technique of TECHNIQUES) {
  const rows = tally(variates, technique, n, seeds);
  const share = (key) =>
    percent(
      rows.reduce((sum, row) => sum + row[key], 0),
      rows.length * seeds,
    );
  const worst = rows.reduce((a, b) => (b.covered < a.covered ? b : a));
  const alarms = rows.filter(({ warned }) => warned > 0).map(({ name, warned }) => `${name} (${warned})`);
  console.log(`${technique}: warned ${share('warned')}, covered ${share('covered')}`);
  console.log(`  least covered: ${worst.name}, ${percent(worst.covered, seeds)}`);
  if (alarms.length > 0) console.log(`  warned: ${alarms.join(', ')}`);
}
