// The cards that show a simulation or a fit.
import type { Fit, Fitted, Traced } from '../../experiments/model/fit.js';
import { CHAINS, quantileOf, type Spread } from '../../experiments/model/shapes.js';
import type { Simulated, Summaries } from '../../experiments/model/simulate.js';
import { card, chart, chartCard } from '../../ui/charts.js';
import { element } from '../../ui/dom.js';
import { datum, digitsOf, type Figure, figures, rounded, warningList } from '../../ui/figures.js';
import { BINS_LEGEND, binsDrawing, fanCard, traceDrawing } from './charts.js';

const MOST_CHARTS = 7;
const MOST_ROWS = 60;
/** The table has only the first and the last element of a longer array. */
const LONGEST_LISTED = 12;

type Columns<Output> = Readonly<Record<string, (output: Output) => HTMLElement>>;

/** Enough digits to tell apart values that lie close together, far from 0. */
function digitsFor(spread: Spread, value: number): number {
  const width = quantileOf(spread, 0.99) - quantileOf(spread, 0.01);
  return width > 0 ? Math.max(4, digitsOf({ value, standardError: width / 10 })) : 4;
}

const located = (spread: Spread, what: string | number, value: number): HTMLElement =>
  datum(`${spread.name} ${what}`, value, digitsFor(spread, value));
const quantile =
  (p: number) =>
  (spread: Spread): HTMLElement =>
    located(spread, p, quantileOf(spread, p));

function tableCard<Output extends Spread>(
  variables: [string, Output[]][],
  columns: Columns<Output>,
  notes: readonly string[],
): HTMLElement {
  const listed = variables
    .flatMap(([, own]) => (own.length > LONGEST_LISTED ? [own[0], own[own.length - 1]] : own))
    .slice(0, MOST_ROWS);
  const head = ['Output', ...Object.keys(columns)].map((text) => element('th', { scope: 'col' }, text));
  const rows = listed.map((output) => {
    const cells = Object.values(columns).map((cell) => element('td', {}, cell(output)));
    return element('tr', {}, element('th', { scope: 'row' }, output.name), ...cells);
  });
  const table = element(
    'table',
    {},
    element('thead', {}, element('tr', {}, ...head)),
    element('tbody', {}, ...rows),
  );
  const unlisted = variables.reduce((sum, [, own]) => sum + own.length, 0) - listed.length;
  const more = unlisted > 0 ? [`${unlisted} more are not listed. Name any under Outputs to see it.`] : [];
  return card(
    'Summary',
    {},
    element('div', { class: 'summary', tabindex: '0' }, table),
    [...more, ...notes].join('\n'),
  );
}

function warningCards(warnings: readonly string[]): HTMLElement[] {
  if (warnings.length === 0) return [];
  const made = card('Warnings', {}, element('p', { class: 'hint' }, warningList(warnings)));
  // On a phone they stay beside the first chart.
  made.classList.add('lead');
  return [made];
}

const isArray = (outputs: readonly Spread[]): boolean => outputs.length > 1;

function margin([low, high]: readonly number[]): string {
  return Number.isFinite(high - low) ? `± ${rounded((high - low) / 2, 2)}` : 'no error bar';
}

function headline(output: Simulated): HTMLElement {
  const { name, mean, quantiles } = output;
  const ranked = quantiles
    .filter(({ p }) => [0.05, 0.5, 0.95].includes(p))
    .map(({ p, interval }): Figure => {
      const label = p === 0.5 ? 'Median' : `${100 * p}% quantile`;
      return [label, quantile(p)(output), margin(interval)];
    });
  return figures([`Mean of ${name}`, located(output, 'mean', mean.value), margin(mean.interval)], ...ranked);
}

export function simulationCards({ variables, warnings, notes }: Summaries): HTMLElement[] {
  const varying = variables.filter(([, outputs]) => outputs.some(({ min, max }) => min !== max));
  const charts = varying.slice(0, MOST_CHARTS).map(([name, outputs], i) => {
    const [first] = outputs;
    const height = i === 0 ? 250 : 150;
    if (isArray(outputs)) return fanCard(name, outputs, Math.max(height, 180));
    return chartCard(first.name, BINS_LEGEND, binsDrawing(first.histogram, first, height));
  });
  const single = varying.find(([, outputs]) => !isArray(outputs));
  const columns: Columns<Simulated> = {
    Mean: (output) => located(output, 'mean', output.mean.value),
    SD: ({ name, sd }) => datum(`${name} sd`, sd),
    ...Object.fromEntries([1, 5, 50, 95, 99].map((percent) => [`${percent}%`, quantile(percent / 100)])),
  };
  const margins = single ? ['± is half the width of a 95% interval, which narrows with more runs.'] : [];
  return [
    ...(single ? [headline(single[1][0])] : []),
    ...charts.slice(0, 1),
    ...warningCards(warnings),
    ...(charts.length > 1 ? [element('div', { class: 'pair even' }, ...charts.slice(1))] : []),
    tableCard(variables, columns, [...margins, ...notes]),
  ];
}

function tracedCard(output: Traced, index: number): HTMLElement {
  const { name, bins, mean, sd } = output;
  const density = bins
    ? chart(`The posterior density of ${name}`, binsDrawing(bins, output, 120))
    : element('span');
  const trace = chart(`The draws of ${name} in each chain`, traceDrawing(output, 120));
  const note = index === 0 ? 'The posterior density, and the draws of each chain, which should overlap.' : '';
  const made = card(name, {}, element('div', { class: 'traced' }, density, trace), note);
  made.firstElementChild?.append(`mean ${rounded(mean, digitsFor(output, mean))}, sd ${rounded(sd, 3)}`);
  return made;
}

function diagnostics({ variables, divergences }: Fit): HTMLElement {
  const measured = variables.flatMap(([, outputs]) => outputs).filter(({ rHat }) => !Number.isNaN(rHat));
  const [worst] = [...measured].sort((a, b) => b.rHat - a.rHat);
  const [fewest] = [...measured].sort((a, b) => a.ess - b.ess);
  const mixing: Figure[] = worst
    ? [
        [
          'Largest R-hat',
          datum(`${worst.name} rHat`, worst.rHat),
          `below 1.01 if the ${CHAINS} chains agree`,
        ],
        ['Fewest effective draws', rounded(Math.round(fewest.ess)), 'aim for 400 or more'],
      ]
    : [];
  return figures(...mixing, ['Divergences', datum('divergences', divergences), 'there should be none']);
}

export function fitCards(fit: Fit): HTMLElement[] {
  const { variables, traced, warnings, notes } = fit;
  const arrays = variables.filter(([, outputs]) => isArray(outputs) && outputs.some(({ sd }) => sd !== 0));
  const columns: Columns<Fitted> = {
    Mean: (output) => located(output, 'mean', output.mean),
    SD: ({ name, sd }) => datum(`${name} sd`, sd, 3),
    ...Object.fromEntries([5, 50, 95].map((percent) => [`${percent}%`, quantile(percent / 100)])),
    ESS: ({ name, ess }) => datum(`${name} ess`, ess, 3),
    'R-hat': ({ name, rHat }) => datum(`${name} rHat`, rHat),
  };
  return [
    diagnostics(fit),
    ...warningCards(warnings),
    ...traced.map(tracedCard),
    ...arrays.slice(0, MOST_CHARTS).map(([name, outputs]) => fanCard(name, outputs, 220)),
    tableCard(variables, columns, notes),
  ];
}
