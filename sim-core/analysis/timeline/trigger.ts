import { cubicAt, firstCrossing, shiftCubic } from '../../../plant-models/cubic.ts';
import type { EventKind, RunEvent } from '../../base/run-event.ts';
import type { Tape } from './tape.ts';

export type TriggerSource =
  /** An edge fires on passing `level`, having been `hysteresis` or more on the other side of it. */
  | { on: 'rising' | 'falling'; signal: string; level: number; hysteresis: number }
  | { on: 'above' | 'below'; signal: string; level: number }
  | { on: 'event'; kind: EventKind };

/** Seconds. A level that holds would otherwise fire millions of times in a narrow window. */
const LEAST_HOLDOFF = 10e-6;

/** Finds trigger instants in a run that is handed over stretch by stretch. */
export class Trigger {
  private armed = false;
  /** The trigger whose capture is still being taken. */
  pending: number | undefined;

  /** `after` is how long the run must go on past a trigger for its capture to be whole, in seconds. */
  constructor(
    readonly source: TriggerSource,
    private readonly after: number,
    private searched: number,
  ) {}

  /** Looks as far as `to`, and returns the instants whose captures became whole. At most `most` are taken. */
  scan(to: number, tape: Tape | undefined, events: readonly RunEvent[], most = Infinity): number[] {
    const captures: number[] = [];
    while (captures.length < most) {
      this.pending ??= this.find(to, tape, events);
      if (this.pending === undefined) this.searched = Math.max(this.searched, to);
      if (this.pending === undefined || this.pending + this.after > to) break;
      captures.push(this.pending);
      this.searched = this.pending + Math.max(this.after, LEAST_HOLDOFF);
      this.pending = undefined;
      this.armed = false;
    }
    return captures;
  }

  private find(to: number, tape: Tape | undefined, events: readonly RunEvent[]): number | undefined {
    const { source } = this;
    if (source.on === 'event') {
      return events.find(({ kind, time }) => kind === source.kind && time >= this.searched)?.time;
    }
    const direction = source.on === 'rising' || source.on === 'above' ? 1 : -1;
    let found: number | undefined;
    tape?.forEach(this.searched, to, (start, end, c) => {
      let time = start;
      if ('hysteresis' in source && !this.armed) {
        const armsAt = source.level - direction * source.hysteresis;
        // Resting on the level counts as the other side, so that a step up from it is an edge.
        const wait = cubicAt(c, 0) === armsAt ? 0 : firstCrossing(c, end - time, armsAt, -direction);
        if (wait === Infinity) return false;
        this.armed = true;
        shiftCubic(c, wait);
        time += wait;
      }
      const wait = firstCrossing(c, end - time, source.level, direction);
      if (wait !== Infinity) found = time + wait;
      return found !== undefined;
    });
    return found;
  }
}
