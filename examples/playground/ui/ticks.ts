// Keeps the labels of a chart's axes short, apart and inside the chart.

/** The width of a digit in a label, in pixels. */
const CHARACTER = 6.9;
const GAP = 8;
/** How far a label may reach into the padding of its card. */
const OVERHANG = 10;

const plain = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 15 });
const scientific = (value: number): string =>
  value === 0 ? '0' : Number(value.toPrecision(15)).toExponential().replace('+', '');

/** Plot's own labels write out every zero. All the ticks of an axis take one form, the shorter if they are extreme. */
export function tickFormat(value: number, _index?: number, ticks: Iterable<number> = [value]): string {
  const longestAs = (form: typeof plain): number =>
    Math.max(...Array.from(ticks, (tick) => form(tick).length));
  const size = Math.max(...Array.from(ticks, Math.abs));
  const isExtreme = size >= 1e6 || size < 1e-3;
  return isExtreme && longestAs(scientific) < longestAs(plain) ? scientific(value) : plain(value);
}

const labelsOf = (svg: Element, axis: 'x' | 'y'): Element[] => [
  ...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`),
];
const widthOf = (label: Element): number => CHARACTER * (label.textContent ?? '').length;
const centreOf = (label: Element): number =>
  Number.parseFloat(label.getAttribute('transform')?.slice('translate('.length) ?? '');

/** The left margin that the labels of the y axis need. */
export const roomForLabels = (svg: Element): number => Math.max(0, ...labelsOf(svg, 'y').map(widthOf));

/** Keeps every second or third label of the x axis, or fewer, where they would overlap. */
export function thinLabels(svg: Element, width: number): void {
  const labels = labelsOf(svg, 'x').filter((label) => label.textContent);
  const spacing = Math.min(...labels.slice(1).map((label, i) => centreOf(label) - centreOf(labels[i])));
  const stride = Math.max(1, Math.ceil((Math.max(...labels.map(widthOf)) + GAP) / spacing));
  const inside = labels.filter(
    (label) => Math.min(centreOf(label), width - centreOf(label)) + OVERHANG >= widthOf(label) / 2,
  );
  const kept = inside.filter((_, i) => i % stride === 0);
  for (const label of labels) if (!kept.includes(label)) label.remove();
}
