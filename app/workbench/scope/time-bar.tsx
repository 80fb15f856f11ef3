import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { session } from '../session/session.ts';
import { drag } from './gestures.ts';
import { drawnAxes } from './grid.tsx';
import { EVENT_LOOKS } from './markers.ts';
import { extent, range, showRange } from './view.ts';

const percent = (time: number): string =>
  `${(100 * Math.max(0, Math.min(1, time / extent.value))).toFixed(2)}%`;

function moveTo(event: PointerEvent, grip: number): void {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const [from, to] = range.value;
  const start = (extent.value * (event.clientX - box.left)) / box.width - grip * (to - from);
  showRange([start, start + to - from]);
}

function startDrag(down: PointerEvent): void {
  const box = (down.currentTarget as Element).getBoundingClientRect();
  const [from, to] = range.value;
  const within = ((extent.value * (down.clientX - box.left)) / box.width - from) / (to - from);
  const grip = within >= 0 && within <= 1 ? within : 0.5;
  if (grip !== within) moveTo(down, grip);
  drag(down, (move) => moveTo(move, grip));
}

/** The whole run in one line: how far it has come, its faults and trips, and where the window lies. */
export function TimeBar(): JSX.Element {
  const [from, to] = range.value;
  const notable = useComputed(() =>
    session.log.value.events.filter(({ kind }) => kind === 'fault' || EVENT_LOOKS[kind].colour === 'danger'),
  );
  const ticks = new Map(
    notable.value.map(({ time, kind }) => [Math.round((400 * time) / extent.value) / 4, kind]),
  );
  return (
    <div class="time-bar">
      <span class="origin" title="The labels of the time axis count from here">
        {drawnAxes.value?.time.caption}
      </span>
      <div class="track" title="The whole run. Drag to move the window." onPointerDown={startDrag}>
        <div class="reached" style={{ width: percent(session.status.value.time) }} />
        {[...ticks].map(([place, kind]) => (
          <i key={place} style={{ left: `${place}%`, background: `var(--${EVENT_LOOKS[kind].colour})` }} />
        ))}
        <div class="window" style={{ left: percent(from), right: percent(extent.value - to) }} />
      </div>
    </div>
  );
}
