import * as Plot from '@observablehq/plot';
import type { Range } from '../experiments/bars.js';
import { RUN_LENGTH } from '../experiments/rejection.js';
import { chartCard, cloud, type Drawing, FAINT, line, MAIN, TRUTH } from '../ui/charts.js';
import { count, type Field, formula, number, SEED } from '../ui/fields.js';
import { datum, figures, rounded, warningList } from '../ui/figures.js';
import { laboratory } from '../ui/laboratory.js';
import { askLaw, DENSITY_HINT } from '../ui/law-fields.js';
import { parseNumber } from '../ui/numbers.js';
import type { View } from '../ui/view.js';

const PROPOSALS = [
  'uniform',
  'normal',
  'exponential',
  'gamma',
  'beta',
  'studentT',
  'cauchy',
  'logistic',
] as const;
const ENVELOPE = 'var(--ink)';

const BOUND: Field<number | undefined> = {
  ...number('bound', 'Bound', ''),
  control: { kind: 'long' },
  hint: 'Leave it empty to have it found.',
  parse: (text) => (text.trim() === '' ? undefined : parseNumber(text)),
};

const cutNote = ([low, high]: Range): HTMLElement =>
  warningList([
    `The density is cut: the proposal reaches only from ${rounded(low)} to ${rounded(high)}, so the sample has none of the density beyond.`,
  ]);

export const rejection: View = {
  id: 'rejection',
  name: 'Rejection',
  title: 'Keep what falls under the curve',
  lead: 'Points land evenly under an envelope, the proposal times a bound. Those under the density are its sample.',
  presets: {
    Waves: {},
    'In a box': { density: '60 * x^3 * (1 - x)^2', family: 'uniform' },
    'Loose bound': { density: '60 * x^3 * (1 - x)^2', family: 'uniform', bound: '5' },
    'Half-normal': { density: '2 * dnorm(x)', family: 'exponential' },
    'Normal from Cauchy': { density: 'dnorm(x)', family: 'cauchy' },
  },
  read(ask) {
    const settings = {
      density: ask(formula('density', 'Density', 'dnorm(x) * (2 + sin(4 * x))', DENSITY_HINT)),
      proposal: askLaw(ask, 'Proposal', 'normal', PROPOSALS),
      bound: ask(BOUND),
      n: ask(count('n', 'Points', '3000', 1, 20_000)),
      seed: ask(SEED),
    };
    return async ({ signal, show }) => {
      const darts = await laboratory.run('throwDarts', settings, signal);
      const drawing: Drawing = (width) => ({
        height: width < 500 ? 280 : 400,
        x: { label: 'x' },
        y: { label: 'height', zero: true, insetTop: 6 },
        marks: [
          cloud(darts.rejected, FAINT, width < 500 ? 2 : 3.5),
          cloud(darts.accepted, MAIN, width < 500 ? 2 : 3.5),
          line(darts.envelope, { stroke: ENVELOPE, strokeWidth: 1.25 }),
          line(darts.target, { stroke: TRUTH }),
          Plot.ruleY([0], { stroke: FAINT }),
        ],
      });
      const legend = { accepted: MAIN, rejected: FAINT, density: TRUTH, envelope: ENVELOPE };
      const results = [
        figures(
          ['Bound', datum('bound', darts.bound), settings.bound ? 'as given' : 'the largest ratio, plus 1%'],
          [
            'Acceptance rate',
            datum('acceptanceRate', darts.acceptanceRate, 3),
            `over ${rounded(RUN_LENGTH)} values`,
          ],
          ['Accepted here', datum('accepted', darts.acceptedCount), `of ${rounded(settings.n)} points`],
        ),
        chartCard('Points under the envelope', legend, drawing, darts.cutTo && cutNote(darts.cutTo)),
      ];
      show(results, darts.code);
    };
  },
};
