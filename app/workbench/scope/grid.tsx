import type { JSX } from 'preact';
import { usePage } from '../page.ts';
import { MARGIN, yOf } from './display.ts';

// The page draws the axes itself. Plotly measures every label anew at each update, which would cost more
// than all the traces together.

/** The middle of a pixel, where a thin line is sharp. */
const sharp = (place: number): number => Math.floor(place) + 0.5;

export function Grid(): JSX.Element | null {
  const { display } = usePage();
  const axes = display.drawnAxes.value;
  if (!axes) return null;
  const { width, height } = display.geometry.value;
  const across = (y: number): string => `M${MARGIN.left} ${sharp(y)}h${display.plotWidth.value}`;
  const down = (x: number): string =>
    axes.values.map(({ row }) => `M${sharp(x)} ${row.top}v${row.height}`).join('');
  const levels = (zero: boolean): string[] =>
    axes.values.flatMap((axis) =>
      axis.values
        .filter((value) => !axis.row.lanes && (value === 0) === zero)
        .map((value) => across(yOf(axis, value))),
    );
  const times = axes.time.values.map((time) => display.xOf(time));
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
  const { display } = usePage();
  const { values = [], labels = [] } = display.drawnAxes.value?.time ?? {};
  const ticks = values.map((time) => `M${sharp(display.xOf(time))} 0v4`).join('');
  return (
    <svg
      class="grid time-axis"
      width={display.geometry.value.width}
      height={MARGIN.bottom}
      aria-hidden="true"
    >
      <path class="strong" d={`M${MARGIN.left} 0.5h${display.plotWidth.value}${ticks}`} />
      {labels.map((label, i) => (
        <text key={i} x={Math.round(display.xOf(values[i]))} y={16}>
          {label}
        </text>
      ))}
    </svg>
  );
}
