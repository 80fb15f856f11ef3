import type { EventKind, RunEvent } from '../../base/run-event.ts';

/** Of each kind, the first events say how trouble began and the latest what is going on. */
const FIRST_KEPT = 100;
const LATEST_KEPT = 200;
const SERIAL_KEPT = 20_000;

interface Entry {
  event: RunEvent;
  /** Where the run stood when the event was taken in. Some are reported later than they happen. */
  seen: number;
}

/** A run's events, in bounded memory however many there are. */
export class EventLog {
  /** Rises with each change. */
  version = 0;
  private readonly kinds = new Map<EventKind, Entry[]>();
  /** For each kind that has lost events, when the first of those was seen. */
  private readonly lostSince = new Map<EventKind, number>();

  add(events: readonly RunEvent[], seen: number): void {
    if (events.length === 0) return;
    this.version++;
    for (const event of events) {
      const entries = this.kinds.get(event.kind);
      if (entries) entries.push({ event, seen });
      else this.kinds.set(event.kind, [{ event, seen }]);
    }
    for (const [kind, entries] of this.kinds) {
      const [first, latest] = kind === 'serial' ? [0, SERIAL_KEPT] : [FIRST_KEPT, LATEST_KEPT];
      const [lost] = entries.splice(first, Math.max(0, entries.length - first - latest));
      if (lost && !this.lostSince.has(kind)) this.lostSince.set(kind, lost.seen);
    }
  }

  forgetAfter(seen: number): void {
    this.version++;
    for (const entries of this.kinds.values())
      entries.length = entries.findLastIndex((each) => each.seen <= seen) + 1;
    for (const [kind, since] of this.lostSince) if (since > seen) this.lostSince.delete(kind);
  }

  /** In time order, without the serial bytes. */
  events(): RunEvent[] {
    return [...this.kinds]
      .flatMap(([kind, entries]) => (kind === 'serial' ? [] : entries.map(({ event }) => event)))
      .sort((a, b) => a.time - b.time);
  }

  /** The kinds of which only the first and latest events are listed. */
  thinned(): EventKind[] {
    return [...this.lostSince.keys()].filter((kind) => kind !== 'serial');
  }

  /** The latest bytes that the firmware sent. */
  serial(): Uint8Array {
    return Uint8Array.from(this.kinds.get('serial') ?? [], ({ event }) => event.value ?? 0);
  }
}
