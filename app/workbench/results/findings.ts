import { computed, signal } from '@preact/signals';
import { WIDE_BAND } from '../../../sim-core/measures/kinds/step-response.ts';
import type { EventKind } from '../../../sim-core/base/run-event.ts';
import type { RunResult } from '../../../sim-core/engine/run-result.ts';
import { answers } from '../session/answers.ts';
import type { Session } from '../session/session.ts';

const KINDS: EventKind[] = ['warning', 'note', 'reset', 'shoot-through', 'interrupted-current'];
/** Seconds. Any motor stands still while its firmware starts. */
const START_UP = 0.05;

/** What there is to say of the run: its verdict, events and warnings. */
export class Findings {
  private readonly judged = signal<{ epoch: number; result?: RunResult } | undefined>(undefined);

  readonly result = computed(() =>
    this.judged.value?.epoch === this.session.epoch.value ? this.judged.value.result : undefined,
  );

  /** Only the verdict has these, not the run's log. */
  readonly measureNotes = computed(
    () => this.result.value?.events.filter(({ code }) => code === WIDE_BAND) ?? [],
  );

  private readonly unfinished = computed(() =>
    this.session.present.value?.unfinished.length ? this.session.present.value.unfinished : undefined,
  );

  readonly allEvents = computed(() => [
    ...this.session.log.value.events,
    ...(this.unfinished.value ?? []),
    ...this.measureNotes.value,
  ]);

  readonly duringRun = computed(() => this.allEvents.value.filter(({ kind }) => KINDS.includes(kind)));

  readonly inputWarnings = computed(() => {
    const scenario = this.session.scenario.value;
    return [...new Set([...(scenario?.warnings ?? []), ...(scenario?.firmware?.warnings ?? [])])];
  });

  readonly standstill = computed(() => {
    const { time, state } = this.session.status.value;
    return time > START_UP || state === 'finished' ? this.session.present.value?.standstill : undefined;
  });

  readonly count = computed(
    () => this.duringRun.value.length + this.inputWarnings.value.length + (this.standstill.value ? 1 : 0),
  );

  /** Fetches the verdict whenever a run has passed its scenario's duration. */
  constructor(private readonly session: Session) {
    const question = computed(() =>
      session.status.value.time > (session.scenario.value?.duration ?? Infinity)
        ? { intent: session.epoch.value }
        : undefined,
    );
    answers(session, question, () => session.worker.verdict()).subscribe((answer) => {
      this.judged.value = answer && { epoch: answer.asked.intent, result: answer.result };
    });
  }
}
