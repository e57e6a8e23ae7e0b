import * as Plot from '@observablehq/plot';
import type { Traced } from '../../experiments/model/fit.js';
import { type Bins, quantileOf, type Spread } from '../../experiments/model/shapes.js';
import { chartCard, type Drawing, FAINT, MAIN, TRUTH } from '../../ui/charts.js';

const tint = (percent: number): string => `color-mix(in srgb, ${MAIN} ${percent}%, var(--card))`;

/** From the widest to the narrowest. */
const BANDS = [
  { label: '98%', low: 0.01, high: 0.99, opacity: 0.13, seen: tint(13) },
  { label: '90%', low: 0.05, high: 0.95, opacity: 0.2, seen: tint(30) },
  { label: '50%', low: 0.25, high: 0.75, opacity: 0.36, seen: tint(55) },
];
export const CHAIN_COLOURS = [MAIN, TRUTH, 'var(--latin)', 'var(--antithetic)'];

/** Fewer elements than this are seldom a series, so they are drawn apart. */
const SHORTEST_FAN = 13;
/** The share at each end that a histogram leaves out, lest a long tail squeeze the rest. */
const UNSEEN = 0.001;

/** Bars are darker within the central 90%, and a line marks the median. */
export function binsDrawing({ breaks, density }: Bins, spread: Spread, height: number): Drawing {
  let below = 0;
  const all = density.map((y, i) => {
    const [x1, x2, start] = [breaks[i], breaks[i + 1], below];
    below += y * (x2 - x1);
    return { x1, x2, y, start, end: below };
  });
  const bars = all.length < 12 ? all : all.filter(({ start, end }) => end > UNSEEN && start < below - UNSEEN);
  const [low, median, high] = [0.05, 0.5, 0.95].map((p) => quantileOf(spread, p));
  const isByOnes = breaks[1] - breaks[0] === 1 && Math.abs(breaks[0] % 1) === 0.5;
  return (width) => ({
    height,
    marginTop: 8,
    marginBottom: 22,
    marginLeft: isByOnes ? 36 : 10,
    x: { label: null, ticks: isByOnes && bars.length < 12 ? bars.map(({ x1 }) => x1 + 0.5) : undefined },
    y: isByOnes
      ? { label: null, tickFormat: (p: number) => `${Number((100 * p).toPrecision(3))}%` }
      : { axis: null, grid: false },
    marks: [
      Plot.rectY(bars, {
        x1: 'x1',
        x2: 'x2',
        y: 'y',
        fill: MAIN,
        fillOpacity: ({ x1, x2 }) => (x2 > low && x1 <= high ? 0.62 : 0.26),
        insetLeft: width / bars.length > 6 ? 1 : 0,
        shapeRendering: 'crispEdges',
      }),
      Plot.ruleX([median], { stroke: TRUTH, strokeWidth: 2 }),
      Plot.ruleY([0], { stroke: FAINT }),
    ],
    opacity: { type: 'identity' },
  });
}

export const BINS_LEGEND = { median: TRUTH, '90%': tint(62) };

/** The quantiles of an array's elements, side by side. */
export function fanCard(name: string, elements: readonly Spread[], height: number): HTMLElement {
  const isMatrix = elements[0].name.includes(',');
  const x = elements.map((own, i) => (isMatrix ? i + 1 : Number(own.name.slice(name.length + 1, -1))));
  const at = (p: number): number[] => elements.map((own) => quantileOf(own, p));
  const isFan = elements.length >= SHORTEST_FAN && !isMatrix;
  const sides = { x1: x.map((i) => i - 0.3), x2: x.map((i) => i + 0.3) };
  const bands = BANDS.map(({ low, high, opacity }) => {
    const band = { y1: at(low), y2: at(high), fill: MAIN, fillOpacity: opacity };
    return isFan ? Plot.areaY(x, { x, ...band }) : Plot.rect(x, { ...sides, ...band });
  });
  const median = { y: at(0.5), stroke: TRUTH, strokeWidth: 2 };
  const drawing: Drawing = () => ({
    height,
    marginTop: 10,
    x: {
      label: isMatrix ? 'element, row after row' : 'index',
      ticks: x.length < SHORTEST_FAN ? x : undefined,
      inset: isFan ? 0 : 8,
    },
    y: { label: null, nice: true, tickSpacing: 45 },
    marks: [bands, isFan ? Plot.line(x, { x, ...median }) : Plot.ruleY(x, { ...sides, ...median })],
  });
  const legend = Object.fromEntries(BANDS.map(({ label, seen }) => [label, seen]).reverse());
  return chartCard(name, { median: TRUTH, ...legend }, drawing);
}

export function traceDrawing({ chains, stride }: Traced, height: number): Drawing {
  return () => ({
    height,
    marginTop: 8,
    marginBottom: 22,
    marginLeft: 40,
    x: { label: null },
    y: { label: null, tickSpacing: 35 },
    marks: chains.map((y, c) =>
      Plot.lineY(y, {
        x: (_, i) => i * stride,
        stroke: CHAIN_COLOURS[c],
        strokeWidth: 0.8,
        strokeOpacity: 0.75,
      }),
    ),
  });
}
