import './cursors.css';
import type { JSX } from 'preact';
import type { Statistics } from '../../../sim-core/analysis/timeline/reader.ts';
import { usePage, type Page } from '../page.ts';
import { useAnswer } from '../session/answers.ts';
import { drag, numberHeadings } from '../ui/controls.tsx';
import { showTime, showValue } from '../ui/format.ts';
import { parseTime, ValueField } from '../ui/value-field.tsx';
import { scaleFor, showFixed } from './axis.ts';
import { MARGIN } from './display.ts';
import { edgesOf } from './readings.ts';
import type { ScopeView } from './view.ts';

const NAMES = ['A', 'B'];
/** Pixels within which a dragged cursor jumps to an edge. */
const SNAP = 6;

function place(view: ScopeView, index: number, time: number): void {
  const [a, b] = view.cursors.value ?? [time, time];
  view.cursors.value = index === 0 ? [time, b] : [a, time];
}

function digitalEdges({ plots, display }: Page): number[] {
  const traces = display.drawn.value?.result?.live?.traces ?? {};
  return edgesOf(
    plots.plotted.value.filter((name) => plots.infoOf(name).kind !== 'analog').map((name) => traces[name]),
  );
}

function Cursor({ index, time }: { index: number; time: number }): JSX.Element {
  const page = usePage();
  const { view, display } = page;
  const [from, to] = display.drawnRange.value;
  const startDrag = (down: PointerEvent): void => {
    const left = (down.currentTarget as Element).parentElement?.getBoundingClientRect().left ?? 0;
    drag(down, (move) => {
      const free = display.timeAt(move.clientX - left);
      const [nearest] = digitalEdges(page).sort((a, b) => Math.abs(a - free) - Math.abs(b - free));
      place(view, index, Math.abs(nearest - free) <= SNAP * display.resolution() ? nearest : free);
    });
  };
  const moveWithKeys = (event: KeyboardEvent): void => {
    const step = display.resolution() * (event.shiftKey ? 20 : 1);
    const target = {
      ArrowLeft: time - step,
      ArrowRight: time + step,
      PageUp: digitalEdges(page).findLast((edge) => edge < time),
      PageDown: digitalEdges(page).find((edge) => edge > time),
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    place(view, index, Math.max(from, Math.min(to, target)));
  };
  // One that lies outside the window waits at its edge, to be fetched from there.
  const x = display.xOf(Math.max(from, Math.min(to, time)));
  return (
    <div
      class={`cursor ${display.isDrawn(time) ? '' : 'outside'}`}
      style={{
        left: `${x}px`,
        top: `${MARGIN.top}px`,
        height: `${display.geometry.value.bottom - MARGIN.top}px`,
      }}
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${NAMES[index]}`}
      aria-valuenow={time}
      aria-valuetext={showTime(time, display.resolution())}
      onPointerDown={startDrag}
      onKeyDown={moveWithKeys}
    >
      <span>{NAMES[index]}</span>
    </div>
  );
}

export function Cursors(): JSX.Element {
  const { view } = usePage();
  return (
    <>
      {view.cursors.value?.map((time, index) => (
        <Cursor key={index} index={index} time={time} />
      ))}
    </>
  );
}

const COLUMNS = ['A', 'B', 'B − A', 'Mean', 'RMS', 'Min', 'Max', 'Peak'];

/** `ends` are the cursors, and `to` is as far as the run had come between them. */
function figuresOf(
  { first, last, mean, rms, min, max }: Statistics,
  ends: readonly number[],
  to: number,
): number[] {
  const later = to < Math.max(...ends) ? NaN : last;
  const [a, b] = ends[0] <= ends[1] ? [first, later] : [later, first];
  return [a, b, b - a, mean, rms, min, max, Math.max(-min, max)];
}

/** A row has one unit and one number of decimals, which show a thousandth of its swing. */
function FigureRow({ name, figures }: { name: string; figures: number[] }): JSX.Element {
  const { plots } = usePage();
  const [min, max, peak = 1] = figures.slice(-3);
  const { scale, title } = scaleFor(peak, plots.infoOf(name).unit);
  const step = scale * Math.max((max - min || peak || 1) / 1000, peak * 1e-5, 1e-7);
  const show = (value: number | undefined): string =>
    value === undefined || Number.isNaN(value) ? '–' : showFixed(value * scale, step);
  return (
    <tr>
      <th scope="row" class="ellipsis" title={name}>
        <span style={{ color: plots.colourOf(name) }}>{name}</span> {title}
      </th>
      {COLUMNS.map((column, i) => (
        <td key={column} class="number">
          {show(figures[i])}
        </td>
      ))}
    </tr>
  );
}

export function CursorTable(): JSX.Element | null {
  const { session, view, plots, display } = usePage();
  const { last, progress } = useAnswer(
    session,
    () => {
      const [ends, stretch, names] = [view.cursors.value, view.measured.value, plots.plotted.value];
      return (
        ends &&
        stretch && { intent: [ends, names], ends, stretch: { names, from: stretch[0], to: stretch[1] } }
      );
    },
    ({ stretch }) => session.worker.statistics(stretch),
    200,
  );
  const ends = view.cursors.value;
  if (!ends) return null;
  const apart = ends[1] - ends[0];
  const step = Math.min(display.resolution(), Math.abs(apart) / 1000 || Infinity);
  return (
    <section class="cursor-table" aria-label="Cursors" aria-busy={progress !== undefined}>
      <div class="toolbar">
        {ends.map((time, index) => (
          <label key={index}>
            <b>{NAMES[index]}</b>
            <ValueField
              label={`Time of cursor ${NAMES[index]}`}
              shown={showTime(time, step)}
              onEnter={(text) => place(view, index, parseTime(text))}
            />
          </label>
        ))}
        <span class="muted">Δt</span>{' '}
        <output aria-label="Time between the cursors">{showValue(apart, 's', 5)}</output>
        <span class="muted">1/Δt</span>{' '}
        <span>{showValue(apart === 0 ? NaN : 1 / Math.abs(apart), 'Hz', 5)}</span>
      </div>
      <div class="scroll" tabIndex={0}>
        <table class="table">
          <thead>
            <tr>
              <th class="signal">Signal</th>
              {numberHeadings(COLUMNS)}
            </tr>
          </thead>
          <tbody>
            {plots.plotted.value.map((name) => {
              const statistics = last?.result[name];
              const figures =
                last && statistics ? figuresOf(statistics, last.asked.ends, last.asked.stretch.to) : [];
              return <FigureRow key={name} name={name} figures={figures} />;
            })}
          </tbody>
        </table>
      </div>
    </section>
  );
}
