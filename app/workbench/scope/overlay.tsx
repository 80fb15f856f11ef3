import type { JSX } from 'preact';
import { usePage } from '../page.ts';
import { showTime, showValue } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { HEADER, MARGIN, yOf, type Row } from './display.ts';
import { isDotted } from './figure.ts';
import { EVENT_LOOKS, markersOf } from './markers.ts';
import { readingAt } from './readings.ts';

/** Pixels between sampling instants, below which they would be a smear. */
const LEAST_SAMPLING_GAP = 8;

function Samplings(): JSX.Element | null {
  const { view, display } = usePage();
  const samplings = display.drawn.value?.result?.live?.marks?.samplings ?? [];
  if (!view.showSamplings.value || samplings.length > display.plotWidth.value / LEAST_SAMPLING_GAP)
    return null;
  const { bottom } = display.geometry.value;
  const named = samplings.length < display.plotWidth.value / 50;
  return (
    <g class="samplings">
      {samplings.map(({ time, pin }) => (
        <g key={time} transform={`translate(${display.xOf(time)})`}>
          <path d={`M-3 ${bottom + 6}h6l-3 -5z`} />
          {named && (
            <>
              <path class="line" d={`M0 ${MARGIN.top}V${bottom}`} />
              <text x={3} y={MARGIN.top + 7}>
                {pin}
              </text>
            </>
          )}
        </g>
      ))}
    </g>
  );
}

function TriggerMarks({ time }: { time: number }): JSX.Element {
  const { view, display } = usePage();
  const source = view.trigger.value;
  const axis = 'signal' in source ? display.drawnAxisOf(source.signal) : undefined;
  const level = 'level' in source ? source.level : NaN;
  const inSight = axis && !axis.row.lanes && level >= axis.range[0] && level <= axis.range[1];
  return (
    <g class="trigger-marks">
      <path d={`M${display.xOf(time)} ${MARGIN.top}V${display.geometry.value.bottom}`} />
      {inSight && <path d={`M${MARGIN.left} ${yOf(axis, level)}h${display.plotWidth.value}`} />}
    </g>
  );
}

/** Events, sampling instants and the trigger. */
export function Marks(): JSX.Element | null {
  const { session, display } = usePage();
  const frame = display.drawn.value;
  if (!frame) return null;
  const { width, height, bottom } = display.geometry.value;
  return (
    <svg class="marks" width={width} height={height} aria-hidden="true">
      <Samplings />
      {frame.asked.trigger !== undefined && <TriggerMarks time={frame.asked.trigger} />}
      {markersOf(session, frame, display.plotWidth.value).map(({ event, label, crowded }, index) => (
        <g
          key={index}
          class="marker"
          data-kind={event.kind}
          style={{ color: `var(--${EVENT_LOOKS[event.kind].colour})` }}
          transform={`translate(${display.xOf(event.time)})`}
        >
          <title>{`${showTime(event.time)}: ${event.message}`}</title>
          <path d={`M0 ${label ? 3 : MARGIN.top}V${crowded ? MARGIN.top + 3 : bottom}`} />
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

/** Under the pointer, or else where the run stands still if that is in the window. A band gives its two extremes. */
function Reading({ name }: { name: string }): JSX.Element | null {
  const { session, view, plots, display } = usePage();
  const frame = display.drawn.value;
  const trace = frame?.result?.live?.traces[name];
  const latest = session.state.value !== 'running' && frame?.asked.reached === session.status.value.time;
  const time = view.hover.value ?? (latest ? trace?.times.at(-1) : undefined);
  const reading = time === undefined ? undefined : readingAt(trace, time);
  if (!reading) return null;
  // Enough digits to tell a hundredth of the plot's height.
  const [bottom, top] = display.drawnAxisOf(name)?.range ?? [0, 1];
  const digits = Math.max(4, Math.min(7, Math.ceil(2 + Math.log10(Math.max(-bottom, top) / (top - bottom)))));
  const [low, high] = reading.map((value) => showValue(value, plots.infoOf(name).unit, digits));
  const unit = / .*$/.exec(high)?.[0] ?? '';
  return <span class="reading">{low === high ? low : `${low.replace(unit, '')} … ${high}`}</span>;
}

function Unit({ row }: { row: Row }): JSX.Element {
  const { display } = usePage();
  return <span class="unit ellipsis">{display.drawnAxisOf(row.names[0])?.title}</span>;
}

function Legend({ row }: { row: Row }): JSX.Element {
  const { plots } = usePage();
  return (
    <div class="legend" style={{ top: `${row.top - HEADER}px`, height: `${HEADER}px` }}>
      <Unit row={row} />
      {row.names.map((name) => (
        <span key={name} class="entry" title={plots.infoOf(name).description}>
          <i
            style={{
              borderTop: `2px ${isDotted(plots, name, row) ? 'dotted' : 'solid'} ${plots.colourOf(name)}`,
            }}
          />
          <b>{name}</b>
          <button tabIndex={-1} aria-label={`Remove ${name}`} onClick={() => plots.togglePlotted(name)}>
            <Icon name="close" size={10} />
          </button>
          <Reading name={name} />
        </span>
      ))}
    </div>
  );
}

export function Legends(): JSX.Element {
  const { display } = usePage();
  return (
    <>{display.geometry.value.rows.map((row) => !row.lanes && <Legend key={row.names[0]} row={row} />)}</>
  );
}

/** The line under the pointer, and what a drag has selected. */
export function Pointer(): JSX.Element | null {
  const { view, display } = usePage();
  const chosen = display.selection.value;
  const time = view.hover.value;
  const height = display.geometry.value.bottom - MARGIN.top;
  if (chosen) {
    const { from, to, row } = chosen;
    const box = row
      ? [MARGIN.left, from, display.plotWidth.value, to - from]
      : [from, MARGIN.top, to - from, height];
    const [left, top, width, boxHeight] = box.map((pixels) => `${pixels}px`);
    return (
      <div class="selection" style={{ left, top, width, height: boxHeight }}>
        {!row && <span class="flag">{showValue((to - from) * display.resolution(), 's', 3)}</span>}
      </div>
    );
  }
  if (time === undefined || !display.isDrawn(time)) return null;
  return (
    <div
      class="hairline"
      style={{ left: `${display.xOf(time)}px`, top: `${MARGIN.top}px`, height: `${height}px` }}
    >
      <span class="flag">{showTime(time, display.resolution())}</span>
    </div>
  );
}
