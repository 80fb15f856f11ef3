import type { JSX } from 'preact';
import { session } from '../session/session.ts';
import { showTime, showValue } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { drawnValueRanges, isDotted } from './figure.ts';
import { drawn, drawnRange } from './frames.ts';
import { geometry, HEADER, MARGIN, plotWidth, xOf, type Row } from './geometry.ts';
import { selection } from './gestures.ts';
import { EVENT_LOOKS, markersOf } from './markers.ts';
import { colourOf, infoOf, togglePlotted } from './plots.ts';
import { readingAt } from './readings.ts';
import { view } from './view.ts';

/** Pixels between sampling instants, below which they would be a smear. */
const LEAST_SAMPLING_GAP = 4;

export function isDrawn(time: number): boolean {
  const [from, to] = drawnRange.value;
  return time >= from && time <= to;
}

/** Seconds per pixel. */
export const resolution = (): number => (drawnRange.value[1] - drawnRange.value[0]) / plotWidth.value;

function Samplings(): JSX.Element | null {
  const samplings = drawn.value?.result?.live?.marks?.samplings ?? [];
  if (!view.showSamplings.value || samplings.length > plotWidth.value / LEAST_SAMPLING_GAP) return null;
  const { bottom } = geometry.value;
  const named = samplings.length < plotWidth.value / 50;
  return (
    <g class="samplings">
      {samplings.map(({ time, pin }) => (
        <g key={time} transform={`translate(${xOf(time)})`}>
          <path class="line" d={`M0 ${MARGIN.top}V${bottom}`} />
          <path d={`M-3 ${MARGIN.top - 2}h6l-3 5z`} />
          {named && (
            <text x={5} y={MARGIN.top + 4}>
              {pin}
            </text>
          )}
        </g>
      ))}
    </g>
  );
}

function TriggerMarks({ time }: { time: number }): JSX.Element {
  const source = view.trigger.value;
  const { rows, bottom } = geometry.value;
  const row = 'signal' in source && rows.find(({ names, lanes }) => !lanes && names.includes(source.signal));
  const [low, high] = (row && drawnValueRanges.get(row.names[0])) || [NaN, NaN];
  const share = 'level' in source ? (high - source.level) / (high - low) : NaN;
  return (
    <g class="trigger-marks">
      <path d={`M${xOf(time)} ${MARGIN.top}V${bottom}`} />
      {row && share >= 0 && share <= 1 && (
        <path d={`M${MARGIN.left} ${row.top + share * row.height}h${plotWidth.value}`} />
      )}
    </g>
  );
}

/** Events, sampling instants and the trigger. */
export function Marks(): JSX.Element | null {
  const frame = drawn.value;
  if (!frame) return null;
  const { width, height, bottom } = geometry.value;
  return (
    <svg class="marks" width={width} height={height} aria-hidden="true">
      <Samplings />
      {frame.asked.trigger !== undefined && <TriggerMarks time={frame.asked.trigger} />}
      {markersOf(frame, plotWidth.value).map(({ event, label }, index) => (
        <g
          key={index}
          class="marker"
          data-kind={event.kind}
          style={{ color: `var(--${EVENT_LOOKS[event.kind].colour})` }}
          transform={`translate(${xOf(event.time)})`}
        >
          <title>{`${showTime(event.time)}: ${event.message}`}</title>
          <path d={`M0 ${label ? 3 : MARGIN.top}V${bottom}`} />
          {label && (
            <text x={3} y={11}>
              {label}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}

/** Under the pointer, or else where the run stands if that is in the window. A band gives its two extremes. */
function Reading({ name }: { name: string }): JSX.Element | null {
  const frame = drawn.value;
  const trace = frame?.result?.live?.traces[name];
  const latest = frame?.asked.reached === session.status.peek().time || frame?.asked.request.passing;
  const time = view.hover.value ?? (latest ? trace?.times.at(-1) : undefined);
  const reading = time === undefined ? undefined : readingAt(trace, time);
  if (!reading) return null;
  const [low, high] = reading.map((value) => showValue(value, infoOf(name).unit));
  return <span class="reading">{low === high ? low : `${low} … ${high}`}</span>;
}

function Legend({ row }: { row: Row }): JSX.Element {
  return (
    <div
      class="legend"
      style={{ top: `${row.top - HEADER}px`, left: `${MARGIN.left}px`, height: `${HEADER}px` }}
    >
      {row.names.map((name) => (
        <span key={name} class="entry" title={infoOf(name).description}>
          <i style={{ borderTop: `2px ${isDotted(name, row) ? 'dotted' : 'solid'} ${colourOf(name)}` }} />
          <b>{name}</b>
          <button tabIndex={-1} aria-label={`Remove ${name}`} onClick={() => togglePlotted(name)}>
            <Icon name="close" size={10} />
          </button>
          <Reading name={name} />
        </span>
      ))}
    </div>
  );
}

export function Legends(): JSX.Element {
  return <>{geometry.value.rows.map((row) => !row.lanes && <Legend key={row.names[0]} row={row} />)}</>;
}

/** The line under the pointer, and what a drag has selected. */
export function Pointer(): JSX.Element | null {
  const chosen = selection.value;
  const time = view.hover.value;
  const height = geometry.value.bottom - MARGIN.top;
  if (chosen) {
    const { from, to, row } = chosen;
    const box = row ? [MARGIN.left, from, plotWidth.value, to - from] : [from, MARGIN.top, to - from, height];
    const [left, top, width, boxHeight] = box.map((pixels) => `${pixels}px`);
    return (
      <div class="selection" style={{ left, top, width, height: boxHeight }}>
        {!row && <span class="flag">{showValue((to - from) * resolution(), 's', 3)}</span>}
      </div>
    );
  }
  if (time === undefined || !isDrawn(time)) return null;
  return (
    <div class="hairline" style={{ left: `${xOf(time)}px`, top: `${MARGIN.top}px`, height: `${height}px` }}>
      <span class="flag">{showTime(time, resolution())}</span>
    </div>
  );
}
