import * as Plot from '@observablehq/plot';
import type { Curve } from 'variates/diagnostics';
import { ALGORITHMS, type Lap } from '../experiments/generators.js';
import { card, chart, chartCard, cloud, type Drawing, FAINT, MAIN, sideBySide, TRUTH } from '../ui/charts.js';
import { button, element } from '../ui/dom.js';
import { type Field, menu, slider } from '../ui/fields.js';
import { datum, rounded } from '../ui/figures.js';
import { Laboratory, laboratory } from '../ui/laboratory.js';
import { parseNumber, withoutGrouping } from '../ui/numbers.js';
import type { View } from '../ui/view.js';

function integer(key: string, label: string, initial: string): Field<bigint> {
  const parse = (text: string): bigint => {
    const plain = withoutGrouping(text.replace(/\s/g, ''));
    if (/^\d{1,20}$/.test(plain)) return BigInt(plain);
    // These are worked out in whole numbers, as a double cannot hold 2^64 - 59.
    const [, base, power, offset = '0'] = plain.match(/^(\d\d?)(?:\^|\*\*)(\d\d?)([-+]\d{1,20})?$/) ?? [];
    if (base) return BigInt(base) ** BigInt(power) + BigInt(offset);
    const value = parseNumber(text);
    if (!Number.isSafeInteger(value)) throw new RangeError('Give a whole number, such as 2048 or 2^31 - 1.');
    return BigInt(value);
  };
  return { key, label, initial, control: { kind: 'short' }, parse };
}

function lagDrawing(points: Curve, colour: string, angle: number): Drawing {
  const axis = { domain: [0, 1], ticks: [0, 0.5, 1], grid: false };
  return (width) => ({
    height: Math.min(width, 400),
    marginLeft: 32,
    x: { ...axis, label: angle === 0 ? 'value' : `two values, turned by ${angle}°` },
    y: { ...axis, label: 'next value' },
    marks: [Plot.frame({ stroke: 'var(--line)' }), cloud(points, colour, width < 350 ? 1.8 : 2.4)],
  });
}

function raceDrawing(laps: Lap[]): Drawing {
  const position = { x: 'millionsPerSecond', y: 'name' };
  const text = (lap: Lap): string => rounded(Math.round(lap.millionsPerSecond));
  const fill = (lap: Lap): string => (lap.name === 'Math.random' ? FAINT : MAIN);
  return () => ({
    height: 190,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: 92,
    marginRight: 44,
    x: { axis: null },
    y: { label: null, grid: false, tickFormat: String, padding: 0.3 },
    marks: [
      Plot.barX(laps, { ...position, fill, rx: 3, sort: { y: '-x' } }),
      Plot.text(laps, { ...position, text, textAnchor: 'start', dx: 6 }),
    ],
  });
}

/** The race has no settings, so it has its own worker and outlasts changes to them. */
function startRace(): HTMLElement {
  const track = new Laboratory();
  const bars = chart('Millions of uniforms a second');
  const status = element('span', { role: 'status' });
  const run = async (): Promise<void> => {
    if (bars.ariaBusy) return;
    bars.ariaBusy = 'true';
    status.textContent = 'Racing…';
    try {
      const laps = await track.run('race', undefined, new AbortController().signal);
      bars.draw(raceDrawing(laps));
      const speeds = laps.map(({ name, millionsPerSecond }) => `${name} ${Math.round(millionsPerSecond)}`);
      bars.ariaLabel = `Millions of uniforms a second: ${speeds.join(', ')}`;
      status.textContent = '';
    } catch (error) {
      status.textContent = (error as Error).message;
    }
    bars.ariaBusy = null;
  };
  const root = card(
    'The race',
    {},
    bars,
    'Millions of uniforms a second into an array, on one core of this device.',
  );
  root.firstElementChild?.append(status, button('Race again', run));
  root.classList.add('race');
  run();
  return root;
}

let race: HTMLElement | undefined;

export const generators: View = {
  id: 'generators',
  name: 'Generators',
  title: 'See a bad generator’s lattice',
  lead: 'Plot each value against the next. The textbook rule x → (a x + c) mod m falls on lines; a good generator shows no pattern.',
  presets: {
    'Poor multiplier': {},
    'Small modulus': { a: '137', c: '187', m: '256' },
    'RANDU, face on': { a: '65539', c: '0', m: '2^31' },
    'RANDU’s 15 planes': { a: '65539', c: '0', m: '2^31', angle: '56.3' },
    MINSTD: { a: '16807', c: '0', m: '2^31 - 1' },
  },
  read(ask) {
    const options = {
      a: ask(integer('a', 'Multiplier a', '3277')),
      c: ask(integer('c', 'Increment c', '1')),
      m: ask(integer('m', 'Modulus m', '2^15')),
      seed: ask(integer('seed', 'Seed', '1')),
    };
    const algorithm = ask(menu('algorithm', 'Compare with', 'xoshiro256++', ALGORITHMS));
    const turn = slider('angle', 'Turn, in degrees', '0', { min: 0, max: 90, step: 0.1 });
    const angle = ask({
      ...turn,
      hint: 'Three values in a row are a point in a cube. Turn it to look for planes.',
    });
    return async ({ signal, show }) => {
      const { textbook, modern, period, code } = await laboratory.run(
        'findLattice',
        { options, algorithm, angle },
        signal,
      );
      const left = chartCard('Linear congruential', {}, lagDrawing(textbook, TRUTH, angle), 'Period: ');
      left.lastElementChild?.append(datum('period', BigInt(period)));
      const right = chartCard(
        ALGORITHMS[algorithm],
        {},
        lagDrawing(modern, MAIN, angle),
        'As many points, and no lattice.',
      );
      race ??= startRace();
      show([sideBySide('even', left, right), race], code);
    };
  },
};
