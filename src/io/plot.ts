import { interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import { significant } from '../units/index.js';
import { escapeMarkup } from './markup.js';

export interface PlotPoint {
  readonly x: number | string;
  /** Points with the same name are joined. */
  readonly series: string;
  readonly values: Readonly<Record<string, number | null>>;
}

const panel = { width: 400, height: 280, left: 84, right: 24, top: 36, bottom: 52 };
const [mostColumns, legendLine, mostDots] = [3, 18, 40];

interface Axis {
  readonly ticks: readonly (readonly [share: number, label: string])[];
  /** From 0 at one end to 1 at the other. */
  shareOf(value: number | string): number;
}

function tickLabel(value: number): string {
  const rounded = significant(value, 10);
  return rounded && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** Evenly spaced names; or round numbers, on a logarithmic scale if the values span more than two decades. */
function axisFor(values: readonly (number | string)[]): Axis {
  if (!values.length || values.some((value) => typeof value === 'string')) {
    const names = [...new Set(values)];
    const shareOf = (value: number | string): number => (names.indexOf(value) + 0.5) / names.length;
    return { shareOf, ticks: names.map((name) => [shareOf(name), String(name)]) };
  }
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...(values as number[])));
  const logarithmic = least > 0 && most > 100 * least;
  const place = (value: number): number => (logarithmic ? Math.log10(value) : value);
  const span = Math.max(place(most) - place(least), 1e-4 * Math.abs(place(most))) || 1;
  const decade = 10 ** Math.floor(Math.log10(span / 4));
  const step = Math.max(logarithmic ? 1 : 0, decade * [1, 2, 5, 10].find((digit) => digit * decade >= span / 4)!);
  const first = Math.floor(place(least) / step);
  const count = Math.max(1, Math.ceil(place(most) / step) - first);
  return {
    shareOf: (value) => (place(value as number) / step - first) / count,
    ticks: Array.from({ length: count + 1 }, (_, tick) => {
      const at = (first + tick) * step;
      return [tick / count, tickLabel(logarithmic ? 10 ** at : at)];
    }),
  };
}

const text = (x: number, y: number, anchor: string, content: string): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeMarkup(content)}</text>`;

function drawPanel(
  xLabel: string,
  column: string,
  points: readonly PlotPoint[],
  colors: Map<string, string>,
): string[] {
  const { width, height, left, right, top, bottom } = panel;
  const present = points.filter(({ values }) => Number.isFinite(values[column]));
  const [across, up] = [axisFor(present.map(({ x }) => x)), axisFor(present.map(({ values }) => values[column]!))];
  const toX = (share: number): number => Number((left + share * (width - left - right)).toFixed(1));
  const toY = (share: number): number => Number((height - bottom - share * (height - top - bottom)).toFixed(1));
  const rule = (path: string): string => `<path d="${path}" stroke="#ddd"/>`;
  const lines = [...colors].flatMap(([name, color]) => {
    const spots = present
      .filter(({ series }) => series === name)
      .map(({ x, values }) => [toX(across.shareOf(x)), toY(up.shareOf(values[column]!))])
      .sort(([a], [b]) => a - b);
    return [
      `<polyline points="${spots.join(' ')}" fill="none" stroke="${color}" stroke-width="1.5"/>`,
      ...(spots.length > mostDots ? [] : spots).map(
        ([x, y]) => `<circle cx="${x}" cy="${y}" r="3.5" fill="${color}"/>`,
      ),
    ];
  });
  return [
    `<g font-weight="bold">${text(toX(0.5), top - 14, 'middle', column)}</g>`,
    text(toX(0.5), height - 14, 'middle', xLabel),
    ...across.ticks.flatMap(([share, name]) => [
      rule(`M${toX(share)} ${toY(0)}V${toY(1)}`),
      text(toX(share), toY(0) + 18, 'middle', name),
    ]),
    ...up.ticks.flatMap(([share, name]) => [
      rule(`M${toX(0)} ${toY(share)}H${toX(1)}`),
      text(left - 8, toY(share) + 4, 'end', name),
    ]),
    ...lines,
  ];
}

/** An SVG picture with a panel for each column, and in it a line for each series. */
export function plotSweep(xLabel: string, columns: readonly string[], points: readonly PlotPoint[]): string {
  const names = [...new Set(points.map(({ series }) => series))];
  const colors = new Map(
    names.map((name, index) => [
      name,
      names.length > schemeTableau10.length ? interpolateViridis(index / names.length) : schemeTableau10[index],
    ]),
  );
  const panels = columns.map((column, index) => {
    const corner = [(index % mostColumns) * panel.width, Math.floor(index / mostColumns) * panel.height];
    return `<g transform="translate(${corner})">\n${drawPanel(xLabel, column, points, colors).join('\n')}\n</g>`;
  });
  const below = Math.ceil(columns.length / mostColumns) * panel.height;
  const legend = names.filter(Boolean).map((name, index) => {
    const y = below + (index + 0.5) * legendLine;
    return `<path d="M${panel.left} ${y}h24" stroke="${colors.get(name)}" stroke-width="3"/>${text(panel.left + 32, y + 4, 'start', name)}`;
  });
  const [width, height] = [
    Math.min(mostColumns, columns.length) * panel.width,
    below + (legend.length + 0.5) * legendLine,
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...panels,
    ...legend,
    '</svg>\n',
  ].join('\n');
}
