import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { session } from '../session/session.ts';
import { rangeAround, timeTicks, valueTicks, type Range, type Ticks } from './axis.ts';
import type { Frame, Runs } from './frames.ts';
import { geometry, MARGIN, plotWidth, xOf, type Row } from './geometry.ts';
import { infoOf } from './plots.ts';
import { extremesOf } from './readings.ts';
import { view } from './view.ts';

// The page draws the axes itself. Plotly measures every label anew at each update, which would cost more
// than all the traces together.

/** The least room for a label. */
const TICK_PIXELS = { time: 84, value: 13 };

export interface ValueAxis extends Ticks {
  row: Row;
  range: Range;
  /** The unit of the labels. */
  title: string;
  fontSize: number;
}

export interface Axes {
  time: Ticks & { caption: string };
  values: ValueAxis[];
}

/** Those of the frame on screen. */
export const drawnAxes = signal<Axes | undefined>(undefined);

export const drawnAxisOf = (name: string): ValueAxis | undefined =>
  drawnAxes.value?.values.find(({ row }) => row.names.includes(name));

function laneAxis(row: Row): ValueAxis {
  const { names, height } = row;
  return {
    row,
    range: [0, names.length],
    values: names.map((_, i) => names.length - i - 0.5),
    labels: names.map((name) => name.replace(/^pin\./, '')),
    title: '',
    fontSize: Math.min(10, Math.floor(height / names.length)),
  };
}

function valueAxis(row: Row, { live, held }: Runs): ValueAxis {
  const { names, height } = row;
  const extremes = extremesOf(names.flatMap((name) => [live?.traces[name], held?.traces[name]]));
  const before = session.state.value === 'running' ? drawnAxisOf(names[0])?.range : undefined;
  const range = view.valueRanges.value.get(names[0]) ?? rangeAround(extremes, before);
  const unit = [...new Set(names.map((name) => infoOf(name).unit).filter(Boolean))].join(', ');
  const most = Math.max(2.5, Math.min(8, height / TICK_PIXELS.value));
  return { row, range, ...valueTicks(range, most, unit), fontSize: 11 };
}

export function axesOf({ asked: { request, trigger }, result }: Frame): Axes {
  return {
    time: timeTicks([request.from, request.to], Math.max(2, plotWidth.value / TICK_PIXELS.time), trigger),
    values: geometry.value.rows.map((row) => (row.lanes ? laneAxis(row) : valueAxis(row, result ?? {}))),
  };
}

export const yOf = ({ row, range: [low, high] }: ValueAxis, value: number): number =>
  row.top + (row.height * (high - value)) / (high - low);

/** The middle of a pixel, where a thin line is sharp. */
const sharp = (place: number): number => Math.floor(place) + 0.5;

export function Grid(): JSX.Element | null {
  const axes = drawnAxes.value;
  if (!axes) return null;
  const { width, height } = geometry.value;
  const across = (y: number): string => `M${MARGIN.left} ${sharp(y)}h${plotWidth.value}`;
  const down = (x: number): string =>
    axes.values.map(({ row }) => `M${sharp(x)} ${row.top}v${row.height}`).join('');
  const levels = (zero: boolean): string[] =>
    axes.values.flatMap((axis) =>
      axis.values
        .filter((value) => !axis.row.lanes && (value === 0) === zero)
        .map((value) => across(yOf(axis, value))),
    );
  const times = axes.time.values.map(xOf);
  return (
    <svg class="grid" width={width} height={height} aria-hidden="true">
      <path d={[...times.map(down), ...levels(false)].join('')} />
      <path class="strong" d={[down(MARGIN.left - 1), ...levels(true)].join('')} />
      {axes.values.map((axis, index) => (
        <g key={index} font-size={axis.fontSize}>
          {axis.labels.map((label, i) => (
            <text key={i} x={MARGIN.left - 6} y={Math.round(yOf(axis, axis.values[i]) + axis.fontSize / 3)}>
              {label}
            </text>
          ))}
        </g>
      ))}
    </svg>
  );
}

/** It stays in sight when there are so many plots that they scroll. */
export function TimeAxis(): JSX.Element {
  const { values = [], labels = [] } = drawnAxes.value?.time ?? {};
  const ticks = values.map((time) => `M${sharp(xOf(time))} 0v4`).join('');
  return (
    <svg class="grid time-axis" width={geometry.value.width} height={MARGIN.bottom} aria-hidden="true">
      <path class="strong" d={`M${MARGIN.left} 0.5h${plotWidth.value}${ticks}`} />
      {labels.map((label, i) => (
        <text key={i} x={Math.round(xOf(values[i]))} y={16}>
          {label}
        </text>
      ))}
    </svg>
  );
}
