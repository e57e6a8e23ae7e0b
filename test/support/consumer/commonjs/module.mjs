// A user's test, for Jest with --experimental-vm-modules.
import { createRequire } from 'node:module';
import { createRng, weibull } from 'variates';
import * as reference from 'variates/reference';

test('has one engine for every entry point, imported or required', () => {
  const law = weibull({ shape: 2 });
  const value = createRng(1).draw(law);
  expect(
    createRequire(import.meta.url)('variates')
      .createRng(1)
      .draw(law),
  ).toBe(value);
  expect(reference.createRng(1).draw(law)).toBeCloseTo(value, 12);
});
