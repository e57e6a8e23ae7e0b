import * as Plot from '@observablehq/plot';
import type { Curve } from 'variates/diagnostics';
import type { Bars } from '../experiments/bars.js';
import { element } from './dom.js';
import { roomForLabels, thinLabels, tickFormat } from './ticks.js';

export const MAIN = 'var(--main)';
export const TRUTH = 'var(--truth)';
export const FAINT = 'var(--faint)';

/** Plot's options for a given width. */
export type Drawing = (width: number) => Plot.PlotOptions;
export type Legend = Readonly<Record<string, string>>;

/** A chart that is drawn again whenever its width changes. */
export class Chart extends HTMLElement {
  private readonly observer = new ResizeObserver(() => {
    if (this.clientWidth !== this.width) requestAnimationFrame(() => this.draw(this.drawing));
  });
  private drawing: Drawing | undefined;
  private width = 0;

  connectedCallback(): void {
    this.draw(this.drawing);
    this.observer.observe(this);
  }

  disconnectedCallback(): void {
    this.observer.disconnect();
  }

  draw(drawing: Drawing | undefined): void {
    this.drawing = drawing;
    this.width = this.clientWidth;
    if (!drawing || this.width === 0) return;
    try {
      this.plot(drawing(this.width));
    } catch (error) {
      // Plot's scales give out near the ends of the range of a double.
      this.replaceChildren(`These values cannot be drawn: ${(error as Error).message}`);
    }
  }

  private plot({ x, y, ...options }: Plot.PlotOptions): void {
    const axis = { tickSize: 0, tickPadding: 7, tickFormat, labelArrow: false };
    const plotWith = (marginLeft: number): Element =>
      Plot.plot({
        width: this.width,
        height: innerWidth < 500 ? 240 : 330,
        marginRight: 14,
        marginTop: 26,
        marginBottom: 36,
        style: { fontFamily: 'inherit', fontSize: '11.5px' },
        x: { ...axis, tickSpacing: 65, labelAnchor: 'center', ...x },
        y: { ...axis, tickSpacing: 55, grid: true, ...y },
        ...options,
        marginLeft,
      });
    const { marginLeft = 48 } = options;
    const first = plotWith(marginLeft);
    const needed = roomForLabels(first);
    const svg = needed > marginLeft ? plotWith(needed) : first;
    thinLabels(svg, this.width);
    this.replaceChildren(svg);
  }
}
customElements.define('variates-chart', Chart);

export function chart(description: string, drawing?: Drawing): Chart {
  const made = new Chart();
  made.role = 'img';
  made.ariaLabel = description;
  made.draw(drawing);
  return made;
}

export function swatch(name: string, colour: string): HTMLElement {
  const made = element('span', { class: 'swatch' }, name);
  made.style.setProperty('--colour', colour);
  return made;
}

export function card(
  title: string,
  legend: Legend,
  content: HTMLElement,
  note: Node | string = '',
): HTMLElement {
  const swatches = Object.entries(legend).map(([name, colour]) => swatch(name, colour));
  const bar = element('div', { class: 'bar' }, element('h2', {}, title), ...swatches);
  return element('section', { class: 'card' }, bar, content, element('p', { class: 'hint' }, note));
}

export function chartCard(
  title: string,
  legend: Legend,
  drawing: Drawing,
  note?: Node | string,
): HTMLElement {
  return card(title, legend, chart(title, drawing), note);
}

export const sideBySide = (widths: 'even' | 'uneven', ...cards: HTMLElement[]): HTMLElement =>
  element('div', { class: `pair ${widths}` }, ...cards);

export const line = ({ x, y }: Curve, options: Plot.LineOptions): Plot.Markish =>
  Plot.line(x, { x, y, strokeWidth: 2, clip: true, ...options });

/** Thousands of dots as one path, which draws fast enough to follow a slider. */
export function cloud({ x, y }: Curve, colour: string, size: number): Plot.Markish {
  const render: Plot.RenderFunction = (index, _scales, { x: left = [], y: top = [] }) => {
    const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
    path.setAttribute(
      'd',
      Array.from(index, (i) => `M${left[i].toFixed(1)} ${top[i].toFixed(1)}h0`).join(''),
    );
    path.setAttribute('style', `stroke: ${colour}; stroke-width: ${size}; stroke-linecap: round`);
    return path;
  };
  return Plot.dot(x, { x, y, render });
}

/** A histogram under a curve, or for a discrete law under a dot for each bar. */
export function histogramDrawing({ breaks, density, truth, discrete }: Bars, label: string): Drawing {
  const tallest = Math.max(...density);
  // A pole would otherwise flatten the bars.
  const top = 1.05 * Math.max(tallest, Math.min(1.5 * tallest, Math.max(...truth.y)));
  const isByOnes = discrete && breaks[1] - breaks[0] === 1;
  return (width) => ({
    x: { label, ticks: isByOnes && density.length < 12 ? truth.x : undefined },
    y: { label: isByOnes ? 'probability' : 'density', domain: [0, top || 1] },
    marks: [
      Plot.rectY(density, {
        x1: breaks.slice(0, -1),
        x2: breaks.slice(1),
        y: density,
        fill: MAIN,
        fillOpacity: 0.55,
        inset: 0,
        shapeRendering: 'crispEdges',
        insetLeft: width / density.length > 6 ? 1 : 0,
      }),
      discrete
        ? cloud(truth, TRUTH, Math.min(8, (0.8 * width) / density.length))
        : line({ x: truth.x, y: truth.y.map((y) => Math.min(y, 10 * top)) }, { stroke: TRUTH }),
      Plot.ruleY([0], { stroke: FAINT }),
    ],
  });
}

export function qqCard(points: Curve, against: string, note: string): HTMLElement {
  const ends = [points.x[0], points.x[points.x.length - 1]];
  const drawing: Drawing = () => ({
    x: { label: `${against} quantile`, inset: 4 },
    y: { label: 'sample quantile', inset: 4 },
    marks: [line({ x: ends, y: ends }, { stroke: TRUTH, strokeWidth: 1.5 }), cloud(points, MAIN, 4)],
  });
  return chartCard('QQ plot', {}, drawing, note);
}
