import * as Plot from '@observablehq/plot';
import type { Estimate, TracePoint } from 'variates';
import {
  converge,
  integralCode,
  METHOD_NAMES,
  type MethodName,
  type Settings,
} from '../experiments/integral.js';
import { card, chart, type Drawing, sideBySide, swatch } from '../ui/charts.js';
import { button, element } from '../ui/dom.js';
import { count, type Field, formula, SEED, textUpTo } from '../ui/fields.js';
import { datum, digitsOf, rounded } from '../ui/figures.js';
import { LONGEST_FORMULA, parseNumber } from '../ui/numbers.js';
import type { Output, View } from '../ui/view.js';

const LABELS: Record<MethodName, string> = {
  plain: 'Plain',
  antithetic: 'Antithetic',
  latin: 'Latin hypercube',
  stratified: 'Stratified',
  sobol: 'Sobol',
};
const MOST_VARIABLES = 20;
/** Sobol's method stops at 2^35. */
const MOST_EVALUATIONS = 3e10;

type Standings = Map<MethodName, { estimate: Estimate; share: number }>;

function parseBounds(text: string): Settings['bounds'] {
  const bounds: Settings['bounds'] = {};
  // A comma may also be inside an end, as in 100,000 or max(1, 2).
  const parts = textUpTo(LONGEST_FORMULA)(text)
    .trim()
    .split(/[,;\s]+(?=[a-z]\w*\s*=)/i);
  if (parts.length > MOST_VARIABLES) throw new RangeError(`Give at most ${MOST_VARIABLES} variables.`);
  for (const part of parts) {
    const [, name = 'x', low, high] = part.match(/^(?:([a-z]\w{0,30})\s*=)?([^:=]+):([^:=]+)$/i) ?? [];
    if (!low) throw new RangeError('Write each as name = low:high, with commas between.');
    if (Object.hasOwn(bounds, name)) throw new RangeError(`${name} is given twice.`);
    bounds[name] = [parseNumber(low), parseNumber(high)];
  }
  return bounds;
}

const BOUNDS: Field<Settings['bounds']> = {
  ...formula('bounds', 'Over', 'x = 0:1, y = 0:1', 'An end may be a number, such as 2*pi or Inf.'),
  parse: parseBounds,
};

const colourOf = (method: MethodName): string => `var(--${method})`;
const traceOf = (estimate: Estimate): TracePoint[] => [...(estimate.trace ?? []), estimate];
const powerOfTen = (value: number): string =>
  Math.abs(Math.log10(value) % 1) < 1e-9 ? value.toExponential(0).replace('+', '') : '';

/** The first few estimates are so rough that they would flatten the rest. */
const firstShown = (n: number): number => Math.min(n / 10, 1000);

function tracesDrawing(
  standings: Standings,
  n: number,
  y: Plot.ScaleOptions,
  marksOf: (trace: TracePoint[], colour: string) => Plot.Markish,
): Drawing {
  const first = firstShown(n);
  const traces = [...standings].map(([method, { estimate }]) => ({
    method,
    trace: traceOf(estimate).filter((point) => point.n >= first),
  }));
  return () => ({
    height: 280,
    marginLeft: 54,
    marginTop: 10,
    x: {
      type: 'log',
      label: 'evaluations',
      domain: [first, n],
      tickFormat: powerOfTen,
      ticks: 6,
      tickSpacing: undefined,
    },
    y,
    marks: traces.map(({ method, trace }) => marksOf(trace, colourOf(method))),
  });
}

/** A wide or unbounded interval early in a trace would flatten the rest, so its band leaves the chart. */
function estimatesDrawing(standings: Standings, n: number): Drawing {
  const estimates = Array.from(standings.values(), ({ estimate }) => estimate);
  const points = estimates.flatMap(traceOf).filter((point) => point.n >= firstShown(n));
  const values = [
    ...points.map(({ value }) => value),
    ...estimates.flatMap(({ interval }) => interval),
  ].filter(Number.isFinite);
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const margin = (high - low) / 2 || Math.abs(low) || 1;
  const domain = [low - margin, high + margin];
  const inView = (end: number): number => Math.max(domain[0], Math.min(domain[1], end));
  return tracesDrawing(standings, n, { label: null, domain }, (trace, colour) => {
    const [y1, y2] = [0, 1].map((end) => trace.map(({ interval }) => inView(interval[end])));
    return [
      Plot.areaY(trace, { x: 'n', y1, y2, fill: colour, fillOpacity: 0.1 }),
      Plot.line(trace, { x: 'n', y: 'value', stroke: colour }),
    ];
  });
}

function errorMarks(trace: TracePoint[], colour: string): Plot.Markish {
  const points = trace.filter(({ standardError }) => standardError > 0 && standardError < Infinity);
  const position = { x: 'n', y: 'standardError' };
  return [
    Plot.line(points, { ...position, stroke: colour, strokeWidth: 2 }),
    Plot.dot(points.slice(-1), { ...position, fill: colour }),
  ];
}

function tableRow(method: MethodName, standings: Standings): HTMLElement {
  const { estimate, share = 0 } = standings.get(method) ?? {};
  const progress = element('progress', { value: `${share}`, 'aria-label': `${LABELS[method]} progress` });
  const cells = estimate
    ? [
        datum(method, estimate.value, digitsOf(estimate)),
        datum(`${method}Error`, estimate.standardError, 2),
        rounded(estimate.n),
      ]
    : ['…', '…', '0'];
  const heading = element('th', { scope: 'row' }, swatch(LABELS[method], colourOf(method)));
  return element('tr', {}, heading, ...[...cells, progress].map((cell) => element('td', {}, cell)));
}

/** The table and charts of one integral, with the button that stops and restarts it. */
class Board {
  readonly parts: HTMLElement[];
  readonly status = element('span', { role: 'status' });
  readonly control: HTMLButtonElement;
  private readonly rows = element('tbody');
  private readonly warnings = element('p', { class: 'hint warnings' });
  private readonly estimates = chart('The estimates against the number of evaluations');
  private readonly errors = chart('The standard errors against the number of evaluations');

  constructor(
    private readonly n: number,
    onPress: () => void,
  ) {
    this.control = button('Stop', onPress);
    this.control.className = 'primary';
    const headings = ['Method', 'Estimate', 'Std. error', 'Evaluations', 'Progress'];
    const head = element('tr', {}, ...headings.map((text) => element('th', { scope: 'col' }, text)));
    const table = card(
      'Five methods',
      {},
      element('table', { class: 'methods' }, element('thead', {}, head), this.rows),
    );
    table.firstElementChild?.append(this.status, this.control);
    table.append(this.warnings);
    const estimates = card(
      'Estimate',
      {},
      this.estimates,
      'The bands are 95% intervals, cut off at the edges.',
    );
    const errors = card('Standard error', {}, this.errors, 'Lower is better, and steeper converges faster.');
    this.parts = [table, sideBySide('even', estimates, errors)];
  }

  draw(standings: Standings): void {
    this.rows.replaceChildren(...METHOD_NAMES.map((method) => tableRow(method, standings)));
    const warnings = [...standings].flatMap(([method, { estimate }]) =>
      estimate.warnings.map((warning) => `${LABELS[method]}: ${warning}`),
    );
    this.warnings.textContent = warnings.join('\n');
    this.estimates.draw(estimatesDrawing(standings, this.n));
    const logarithmic = { type: 'log', label: null, nice: true, ticks: 5, tickFormat: powerOfTen } as const;
    this.errors.draw(tracesDrawing(standings, this.n, logarithmic, errorMarks));
  }
}

/** Runs again at each press of the button, until the settings change or the integrand fails. */
async function watch(settings: Settings, { signal, show }: Output): Promise<void> {
  let press = (): void => undefined;
  const board = new Board(settings.n, () => press());
  signal.addEventListener('abort', () => press());
  let isShown = false;
  while (!signal.aborted) {
    const stop = new AbortController();
    const standings: Standings = new Map();
    let frame = 0;
    const draw = (): void => {
      cancelAnimationFrame(frame);
      board.draw(standings);
      if (!isShown) show(board.parts, integralCode(settings));
      isShown = true;
    };
    press = () => stop.abort();
    board.control.textContent = 'Stop';
    board.status.textContent = 'Running…';
    const start = performance.now();
    await converge(settings, stop.signal, (method, estimate, share) => {
      standings.set(method, { estimate, share });
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(draw);
    });
    if (signal.aborted) return;
    draw();
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    board.status.textContent = stop.signal.aborted ? 'Stopped early' : `Done in ${seconds} s`;
    board.control.textContent = 'Run again';
    await new Promise<void>((resolve) => {
      press = resolve;
    });
  }
}

export const integral: View = {
  id: 'integral',
  name: 'Integral',
  title: 'Watch an integral converge',
  lead: 'Five Monte Carlo methods estimate it at once, on every core of this device.',
  presets: {
    Smooth: {},
    'π from a disc': { integrand: '4 * (x^2 + y^2 <= 1)' },
    'Whole line': { integrand: 'exp(-x^2) * cos(x)', bounds: 'x = -Inf:Inf' },
    'Five dimensions': { integrand: 'sqrt(a + b + c + d + f)', bounds: 'a=0:1, b=0:1, c=0:1, d=0:1, f=0:1' },
    'A long run': { n: '1e10' },
  },
  read(ask) {
    const settings = {
      integrand: ask(formula('integrand', 'Integrand', 'exp((x + y)^2)')),
      bounds: ask(BOUNDS),
      n: ask(count('n', 'Evaluations', '1e8', 1000, MOST_EVALUATIONS)),
      seed: ask(SEED),
    };
    return (output) => watch(settings, output);
  },
};
