import './results.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { EventKind, RunEvent } from '../../../sim-core/base/run-event.ts';
import { layout, showPanel } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { EVENT_LOOKS } from '../scope/markers.ts';
import type { ScopeView } from '../scope/view.ts';
import { boundTo, Choice } from '../ui/choice.tsx';
import { Empty, useFollowEnd } from '../ui/controls.tsx';
import { printedUnit, showTime } from '../ui/format.ts';

/** Seconds: the widest window in which each kind of event is worth seeing. Slow ones need a wide one. */
const WIDEST: Partial<Record<EventKind, number>> = {
  set: 0.2,
  fault: 0.01,
  'fault-cleared': 0.01,
  reset: 0.02,
};
const USUALLY_WIDEST = 5e-4;

/** Making hundreds of new rows at each update would slow the run. The rest come when it pauses. */
const LISTED_IN_A_FLOOD = 30;

const filter = signal<EventKind | 'all'>('all');
const chosen = signal('');

const keyOf = ({ time, kind, message }: RunEvent): string => `${time} ${kind} ${message}`;

/** Shows an event in the scope. */
export function jumpTo(view: ScopeView, event: RunEvent): void {
  chosen.value = keyOf(event);
  if (!layout.split.value) showPanel('scope');
  view.showMoment(event.time, WIDEST[event.kind] ?? USUALLY_WIDEST);
}

function moveWithArrows(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('li');
  const next = { ArrowUp: row?.previousElementSibling, ArrowDown: row?.nextElementSibling }[event.key];
  const button = next?.querySelector('button');
  if (!button) return;
  event.preventDefault();
  button.focus();
  button.click();
}

/** Its properties are plain values, so a row that has not changed is not drawn again. */
function Row({ tabStop, ...event }: RunEvent & { tabStop: boolean }): JSX.Element {
  const { view } = usePage();
  const { label, colour } = EVENT_LOOKS[event.kind];
  return (
    <li data-kind={event.kind}>
      <button
        aria-current={keyOf(event) === chosen.value}
        tabIndex={tabStop ? 0 : -1}
        onClick={() => jumpTo(view, event)}
      >
        <b style={{ color: `var(--${colour})` }}>{label}</b>
        <time class="muted">{showTime(event.time, 1e-7)}</time>
        <span>
          {printedUnit(event.message)} {event.source && <span class="muted">{event.source}</span>}
        </span>
      </button>
    </li>
  );
}

export function EventList(): JSX.Element {
  const { session, findings } = usePage();
  const { thinned } = session.log.value;
  const flooding = thinned.length > 0 && session.state.value === 'running';
  const events = findings.allEvents.value
    .filter(({ kind }) => filter.value === 'all' || kind === filter.value)
    .slice(flooding ? -LISTED_IN_A_FLOOD : 0);
  const kinds = new Set([
    ...findings.allEvents.value.map(({ kind }) => kind),
    ...(filter.value === 'all' ? [] : [filter.value]),
  ]);
  // One stop for the Tab key, however long the list.
  const current = events.find((event) => keyOf(event) === chosen.value);
  const following = useFollowEnd<HTMLOListElement>([findings.allEvents.value, flooding]);

  if (kinds.size === 0)
    return <Empty>Nothing has happened yet. Faults, trips, resets and changed values appear here.</Empty>;
  return (
    <>
      <div class="toolbar event-filter">
        <Choice
          label="Kind of event"
          {...boundTo(filter)}
          options={[
            ['all', 'All events'],
            ...[...kinds].map((kind) => [kind, EVENT_LOOKS[kind].label] as const),
          ]}
        />
      </div>
      <ol {...following} class="events scroll" aria-label="Events" onKeyDown={moveWithArrows}>
        {events.map((event) => (
          <Row key={keyOf(event)} {...event} tabStop={event === (current ?? events[0])} />
        ))}
      </ol>
      {thinned.length > 0 && (
        <p class="footnote muted">
          Only the first and the latest are listed of:{' '}
          {thinned.map((kind) => EVENT_LOOKS[kind].label).join(', ')}. The scope marks them all once you zoom
          in.
        </p>
      )}
    </>
  );
}
