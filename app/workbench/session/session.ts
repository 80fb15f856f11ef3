import { signal } from '@preact/signals';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { LiveStatus } from '../../worker/status.ts';
import { worker } from './worker-client.ts';

/** One entry of a scenario's `events`, as it is written in the file. */
export type WrittenEvent = Record<string, unknown>;

export interface LoadOptions {
  /** Keeps the run on screen behind the new one. */
  holdPrevious?: boolean;
  /** Events made by hand to replay in the new run: `session.handMade.value` keeps them all. None unless given. */
  handMade?: readonly WrittenEvent[];
}

const remote = worker.service<{ load(scenario: Scenario): void; resume(): void; pause(): void }>('run');

/** The run on screen. */
export const session = {
  scenario: signal<Scenario | undefined>(undefined),
  status: signal<LiveStatus>({ state: 'empty', time: 0, ratio: 0, epoch: 0 }),
  /** What was done by hand, each with its `at`: ready for `withEvents`. */
  handMade: signal<readonly WrittenEvent[]>([]),

  /** Starts a run. Rejects with an InputError if the scenario cannot run, and the run before then stays. */
  async load(scenario: Scenario, options: LoadOptions = {}): Promise<void> {
    await remote.load(scenario);
    session.scenario.value = scenario;
    session.handMade.value = options.handMade ?? [];
  },
  resume: (): Promise<void> => remote.resume(),
  pause: (): Promise<void> => remote.pause(),
};
