import { atPlace } from '../base/input-error.ts';
import { Judge } from '../measures/judge.ts';
import { EVENT_KINDS, type EventKind, type RunEvent } from '../base/run-event.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';
import { SAME_INSTANT, type Observer, type Probe } from '../base/observer.ts';
import type { RunResult } from './run-result.ts';
import type { Simulation } from './simulation.ts';
import { explainStandstill } from './standstill.ts';

const EVENTS_KEPT_PER_KIND = 200;
const SERIAL_KEPT = 2 ** 20;

/** Where to run to, so that the instant at the scenario's duration is itself recorded. */
export const finishLine = ({ duration }: Scenario): number => duration + 2 * SAME_INSTANT;

/** The probes for `record.signals`. */
export function recordedProbes(simulation: Simulation): Probe[] {
  const { scenario } = simulation;
  return scenario.record.signals.map((name, i) =>
    atPlace(placeOf(scenario, `record.signals.${i}`), () => simulation.probe(name)),
  );
}

/** Keeps what every summary shows. */
class Summary implements Observer {
  readonly probes: Probe[];
  readonly quietUntil: number;
  readonly events: RunEvent[] = [];
  readonly counts = Object.fromEntries(EVENT_KINDS.map((kind) => [kind, 0])) as Record<EventKind, number>;
  serial = '';
  /** Taken as the run passes the scenario's duration. */
  closing: Closing | undefined = undefined;

  constructor(private readonly simulation: Simulation) {
    this.probes = [simulation.probe('speed')];
    this.quietUntil = simulation.scenario.duration;
  }

  span(_start: number, end: number): void {
    if (end === this.simulation.scenario.duration) this.closing = closingAt(this.simulation, end);
  }

  event(event: RunEvent): void {
    const count = ++this.counts[event.kind];
    if (event.kind !== 'serial') {
      if (count <= EVENTS_KEPT_PER_KIND) this.events.push(event);
    } else if (count <= SERIAL_KEPT) this.serial += event.message;
  }
}

type Closing = { time: number; speed: number } & ReturnType<Simulation['balanceAt']>;

function closingAt(simulation: Simulation, time: number): Closing {
  return { time, speed: simulation.probe('speed').valueAt(time), ...simulation.balanceAt(time) };
}

/** Follows a simulation from its start to the scenario's duration, and judges it. */
export class Assessment {
  private readonly judge: Judge;
  private readonly summary: Summary;
  private readonly leave: (() => void)[];
  private notes: RunEvent[] = [];

  /** Throws an InputError for a mistake in `record.signals`, `measure` or `expect`. */
  constructor(private readonly simulation: Simulation) {
    const { scenario } = simulation;
    recordedProbes(simulation);
    this.judge = new Judge(scenario, simulation);
    this.summary = new Summary(simulation);
    const judges = this.judge.observers;
    // A shoot-through is reported when it ends, so the judges would miss one that never does.
    const tellLateEvents: Observer = {
      probes: [],
      span: (_, end) => {
        if (end !== scenario.duration) return;
        this.notes = this.judge.notes();
        for (const event of this.lateEvents) {
          for (const observer of [this.summary, ...judges]) observer.event?.(event);
        }
      },
    };
    this.leave = [this.summary, ...judges, tellLateEvents].map((observer) =>
      simulation.observe(observer, scenario.duration),
    );
  }

  /** Known only at the scenario's duration: what was still under way then, and the notes on measures. */
  get lateEvents(): readonly RunEvent[] {
    return [...(this.summary.closing?.unfinished ?? []), ...this.notes];
  }

  stop(): void {
    for (const leave of this.leave) leave();
  }

  /** Before the duration is reached, it tells of the run so far. */
  result(): RunResult {
    const { simulation, summary } = this;
    const { scenario, controller } = simulation;
    const { time, speed, energy, peaks } = summary.closing ?? closingAt(simulation, simulation.time);
    return {
      name: scenario.name,
      ...this.judge.verdict(),
      time,
      firmwareHash: scenario.firmware?.hash,
      events: summary.events.toSorted((a, b) => a.time - b.time),
      eventCounts: { ...summary.counts },
      serial: summary.serial,
      finalSpeed: speed,
      peakPhaseCurrent: peaks.phase,
      peakLinkCurrent: peaks.link,
      energy,
      profile: controller.profile?.(),
      standstill: explainStandstill(simulation, speed),
    };
  }
}
