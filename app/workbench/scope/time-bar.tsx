import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { usePage } from '../page.ts';
import { drag } from '../ui/controls.tsx';
import { EVENT_LOOKS } from './markers.ts';
import type { ScopeView } from './view.ts';

const percent = (view: ScopeView, time: number): string =>
  `${(100 * Math.max(0, Math.min(1, time / view.extent.value))).toFixed(2)}%`;

function moveTo(view: ScopeView, event: PointerEvent, grip: number): void {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const [from, to] = view.range.value;
  const start = (view.extent.value * (event.clientX - box.left)) / box.width - grip * (to - from);
  view.showRange([start, start + to - from]);
}

function startDrag(view: ScopeView, down: PointerEvent): void {
  const box = (down.currentTarget as Element).getBoundingClientRect();
  const [from, to] = view.range.value;
  const within = ((view.extent.value * (down.clientX - box.left)) / box.width - from) / (to - from);
  const grip = within >= 0 && within <= 1 ? within : 0.5;
  if (grip !== within) moveTo(view, down, grip);
  drag(down, (move) => moveTo(view, move, grip));
}

/** The whole run in one line: how far it has come, its faults and trips, and where the window lies. */
export function TimeBar(): JSX.Element {
  const { session, view, display } = usePage();
  const [from, to] = view.range.value;
  const notable = useComputed(() =>
    session.log.value.events.filter(({ kind }) => kind === 'fault' || EVENT_LOOKS[kind].colour === 'danger'),
  );
  const ticks = new Map(
    notable.value.map(({ time, kind }) => [Math.round((400 * time) / view.extent.value) / 4, kind]),
  );
  return (
    <div class="time-bar">
      <span class="origin" title="The labels of the time axis count from here">
        {display.drawnAxes.value?.time.caption}
      </span>
      <div
        class="track"
        title="The whole run. Drag to move the window."
        onPointerDown={(down) => startDrag(view, down)}
      >
        <div class="reached" style={{ width: percent(view, session.status.value.time) }} />
        {[...ticks].map(([place, kind]) => (
          <i key={place} style={{ left: `${place}%`, background: `var(--${EVENT_LOOKS[kind].colour})` }} />
        ))}
        <div
          class="window"
          style={{ left: percent(view, from), right: percent(view, view.extent.value - to) }}
        />
      </div>
    </div>
  );
}
