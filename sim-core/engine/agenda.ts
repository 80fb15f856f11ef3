import type { ScenarioEvent } from '../scenario/scenario.ts';

/** `id` numbers the events: the scenario's first, then those made by hand. */
export type Appointment = { at: number; id: number } & (
  | { task: 'undo' | 'begin'; event: ScenarioEvent }
  | { task: 'ramp'; path: string; step: number }
  | { task: 'power-on' }
);

// Ties must not depend on when an appointment was made, or a run by hand would differ from its replay.
const RANK = { 'power-on': 0, undo: 1, ramp: 2, begin: 3 };
const compare = (a: Appointment, b: Appointment): number =>
  a.at - b.at || RANK[a.task] - RANK[b.task] || a.id - b.id;

/** What the scenario's events still have to do, in order of time. */
export class Agenda {
  due = Infinity;
  /** The next is last. */
  private appointments: Appointment[] = [];

  add(appointment: Appointment): void {
    const later = this.appointments.findLastIndex((other) => compare(other, appointment) > 0);
    this.appointments.splice(later + 1, 0, appointment);
    this.schedule();
  }

  /** Only when one is due. */
  take(): Appointment {
    const [next] = this.appointments.splice(-1);
    this.schedule();
    return next;
  }

  save(): Appointment[] {
    return [...this.appointments];
  }

  restore(appointments: readonly Appointment[]): void {
    this.appointments = [...appointments];
    this.schedule();
  }

  private schedule(): void {
    this.due = this.appointments.at(-1)?.at ?? Infinity;
  }
}
