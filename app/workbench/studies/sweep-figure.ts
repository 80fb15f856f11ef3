import type { Data, Layout } from 'plotly.js';
import { describeCell } from '../../../sim-core/studies/sweep/summary.ts';
import type { Cell } from '../../../sim-core/studies/sweep/table.ts';
import { axisTitle, printedUnit, showValue } from '../ui/format.ts';
import { token } from '../ui/theme.ts';
import { colourBar, colourScale, selectionRing } from './figure-parts.ts';
import type { SweepOutline, SweepRow } from './protocol.ts';

/** Places in the outline's columns. Without `up`, the figure is a scatter plot of `shown`. */
export interface SweepAxes {
  shown: number;
  across: number;
  up: number | undefined;
  /** Which of the rows that share a cell of the heat map stands for them. */
  pick: 'greatest' | 'least';
}

/** Each point's `customdata` is its row's number. */
export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
}

type Markers = (some: SweepRow[], name: string, marker: object) => object;

const HOVER = '%{hovertext}<extra></extra>';

function valueOf({ cells }: SweepRow, column: number): number | undefined {
  const cell = cells[column];
  return typeof cell === 'number' ? cell : undefined;
}

function hoverText({ columns }: SweepOutline, row: SweepRow, shown: number): string {
  return `Row ${row.number}, ${row.result}: ${showValue(valueOf(row, shown), columns[shown].unit)}`;
}

/** One marker for each row, where `placeOf` puts it. */
function markersOf(outline: SweepOutline, shown: number, placeOf: (row: SweepRow) => Cell[]): Markers {
  return (some, name, marker) => ({
    ...{ type: 'scatter', mode: 'markers', name, marker, hovertemplate: HOVER },
    showlegend: name !== 'Selected',
    x: some.map((row) => placeOf(row)[0]),
    y: some.map((row) => placeOf(row)[1]),
    customdata: some.map(({ number }) => number),
    hovertext: some.map((row) => hoverText(outline, row, shown)),
  });
}

function heatMap(outline: SweepOutline, rows: SweepRow[], axes: SweepAxes, selected?: SweepRow): Figure {
  const { columns, levels } = outline;
  const { shown, across, up = 0, pick } = axes;
  const [xs, ys] = [levels[across] ?? [], levels[up] ?? []];
  const placeOf = (row: SweepRow): [number, number] => [
    xs.indexOf(row.cells[across]),
    ys.indexOf(row.cells[up]),
  ];
  const sign = pick === 'greatest' ? 1 : -1;
  const rank = (row: SweepRow): number => sign * (valueOf(row, shown) ?? -sign * Number.MAX_VALUE);
  const picked = ys.map(() => xs.map((): SweepRow | undefined => undefined));
  const failed = new Map<string, SweepRow>();
  for (const row of rows) {
    const [x, y] = placeOf(row);
    const rival = picked[y][x];
    if (!rival || rank(row) > rank(rival)) picked[y][x] = row;
    if (row.result !== 'pass' && !failed.has(`${x} ${y}`)) failed.set(`${x} ${y}`, row);
  }
  const eachCell = <T>(read: (row: SweepRow) => T | undefined): (T | null)[][] =>
    picked.map((line) => line.map((row) => (row && read(row)) ?? null));
  const marks = markersOf(outline, shown, placeOf);
  const axis = (column: number, cells: Cell[]): object => ({
    ...{ title: { text: axisTitle(columns[column]) }, showgrid: false, zeroline: false, fixedrange: true },
    range: [-0.5, cells.length - 0.5],
    tickvals: cells.map((_, i) => i).filter((i) => i % Math.ceil(cells.length / 40) === 0),
    ticktext: cells.map(String).filter((_, i) => i % Math.ceil(cells.length / 40) === 0),
    tickfont: { size: cells.length > 24 ? 9 : 11 },
  });
  const cross = {
    symbol: 'x',
    size: 7,
    color: token('danger'),
    line: { width: 0.5, color: token('surface') },
  };
  // Light within and dark without, so that it shows on every colour of the scale.
  const diamond = {
    symbol: 'diamond',
    size: 10,
    color: token('surface'),
    line: { width: 2, color: token('text') },
  };
  const map = {
    ...{ type: 'heatmap', xgap: 1, ygap: 1, hoverongaps: false, hovertemplate: HOVER },
    name: columns[shown].name,
    z: eachCell((row) => valueOf(row, shown)),
    customdata: eachCell(({ number }) => number),
    hovertext: eachCell((row) => hoverText(outline, row, shown)),
    colorscale: colourScale(),
    colorbar: colourBar(axisTitle(columns[shown])),
  };
  // A list of names reads from the top down.
  const downward = typeof ys[0] === 'string' && { range: [ys.length - 0.5, -0.5] };
  return {
    data: [
      map,
      marks([...failed.values()], 'Failed', cross),
      marks(selected ? [selected] : [], 'Selected', diamond),
    ] as Data[],
    layout: {
      showlegend: false,
      hovermode: 'closest',
      xaxis: axis(across, xs),
      yaxis: { ...axis(up, ys), ...downward },
    },
  };
}

function scatter(outline: SweepOutline, rows: SweepRow[], axes: SweepAxes, selected?: SweepRow): Figure {
  const { shown, across } = axes;
  const { columns, levels } = outline;
  const isText = rows.some(({ cells }) => typeof cells[across] === 'string');
  const label = (cell: Cell): string => printedUnit(describeCell(cell, columns[across]));
  const order = isText ? [...new Set(levels[across] ?? rows.map(({ cells }) => cells[across]))] : [];
  const points = markersOf(outline, shown, (row) => [
    isText ? order.indexOf(row.cells[across]) : row.cells[across],
    valueOf(row, shown) ?? null,
  ]);
  const passed = rows.filter(({ result }) => result === 'pass');
  const failed = rows.filter(({ result }) => result !== 'pass');
  const ticks = isText && { tickvals: order.map((_, i) => i), ticktext: order.map(label) };
  return {
    data: [
      points(passed, 'Passed', { color: token('accent'), size: 7, opacity: 0.8 }),
      points(failed, 'Failed', { color: token('danger'), size: 7, symbol: 'x' }),
      points(selected ? [selected] : [], 'Selected', selectionRing()),
    ] as Data[],
    layout: {
      ...{ showlegend: true, hovermode: 'closest', uirevision: `${shown} ${across}` },
      legend: { orientation: 'h', x: 1, xanchor: 'right', y: 1, yanchor: 'bottom' },
      xaxis: { title: { text: axisTitle(columns[across]) }, zeroline: false, showline: true, ...ticks },
      yaxis: { title: { text: axisTitle(columns[shown]) }, showline: true },
    },
  };
}

/** `rows` are in order, so that a tie goes to the first. */
export function sweepFigure(
  outline: SweepOutline,
  rows: SweepRow[],
  axes: SweepAxes,
  selected?: SweepRow,
): Figure {
  return (axes.up === undefined ? scatter : heatMap)(outline, rows, axes, selected);
}
