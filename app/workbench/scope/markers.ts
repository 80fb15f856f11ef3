import type { EventKind, RunEvent } from '../../../sim-core/base/run-event.ts';
import type { Session } from '../session/session.ts';
import type { Frame } from './display.ts';

/** How each kind of event is named, and the theme's token for its colour. The most telling come first. */
export const EVENT_LOOKS: Record<EventKind, { label: string; colour: string }> = {
  'shoot-through': { label: 'Shoot-through', colour: 'danger' },
  trip: { label: 'Trip', colour: 'danger' },
  reset: { label: 'Reset', colour: 'danger' },
  fault: { label: 'Fault', colour: 'warning' },
  comparator: { label: 'Comparator', colour: 'trace-3' },
  handler: { label: 'Handler', colour: 'trace-1' },
  'interrupted-current': { label: 'Current cut', colour: 'warning' },
  'fault-cleared': { label: 'Cleared', colour: 'good' },
  warning: { label: 'Warning', colour: 'warning' },
  note: { label: 'Note', colour: 'accent' },
  set: { label: 'Set', colour: 'accent' },
  serial: { label: 'Serial', colour: 'muted' },
};

const RANKS = Object.keys(EVENT_LOOKS);
/** Pixels. */
const LINE_GAP = 3;
const CHARACTER_WIDTH = 6.4;
const MOST_LINES_OF_A_KIND = 6;

export interface Marker {
  event: RunEvent;
  /** Undefined where a more telling event needs the room. */
  label?: string;
  /** One of so many of its kind that their lines would hide the traces. */
  crowded: boolean;
}

/** The events to mark in a frame that is `width` pixels wide. Of those that would overlap, the most telling stays. */
export function markersOf(session: Session, { asked, result }: Frame, width: number): Marker[] {
  const { from, to } = asked.request;
  const events = (result?.live?.marks?.events ?? session.log.value.events)
    .filter(({ kind, time }) => kind !== 'serial' && time >= from && time <= to)
    .sort((a, b) => RANKS.indexOf(a.kind) - RANKS.indexOf(b.kind));
  const counts = new Map<EventKind, number>();
  for (const { kind } of events) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const lines = new Set<number>();
  const labels: [left: number, right: number][] = [];
  const markers: Marker[] = [];
  for (const event of events) {
    const x = (width * (event.time - from)) / (to - from);
    const slot = Math.round(x / LINE_GAP);
    if (lines.has(slot)) continue;
    lines.add(slot);
    const { label } = EVENT_LOOKS[event.kind];
    const right = x + 10 + CHARACTER_WIDTH * label.length;
    const crowded =
      (counts.get(event.kind) ?? 0) > MOST_LINES_OF_A_KIND && markers.at(-1)?.event.kind === event.kind;
    const fits = !crowded && right < width + 20 && labels.every((other) => other[1] < x || other[0] > right);
    if (fits) labels.push([x, right]);
    markers.push({ event, label: fits ? label : undefined, crowded });
  }
  return markers.reverse();
}
