import { computed } from '@preact/signals';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import { setMode, view } from '../scope/view.ts';
import { goOn } from '../session/run-commands.ts';
import { session, type WrittenEvent } from '../session/session.ts';

/** Lets an event happen. A run that has come to its end goes on, or there would be nothing to see. */
export async function act(event: WrittenEvent): Promise<void> {
  await session.apply(event);
  if (session.state.value === 'ended') await goOn();
}

export const setValue = (path: string, value: RawValue): Promise<void> => act({ set: { [path]: value } });

/** The last value that these events give to each path. */
export const valuesSetBy = (events: readonly WrittenEvent[]): Record<string, RawValue | undefined> =>
  Object.assign({}, ...events.map((event) => event.set));

/** Values that were set while the run stands still, and take effect when it goes on. */
export const pendingValues = computed(() => valuesSetBy(session.pending.value));

const RUN_ON = 0.15;

/**
 * Starts a fault. A run that has come to its end goes on for a little of its duration, so that the
 * consequences stay on screen.
 */
export async function inject(fault: WrittenEvent, evenIfPaused = false): Promise<void> {
  const time = await session.apply(fault);
  const state = session.state.value;
  if (state === 'ended' || (evenIfPaused && state === 'paused')) {
    if (view.mode.value === 'fixed') setMode('whole');
    await session.worker.resume(time + RUN_ON * (session.scenario.value?.duration ?? 1));
  }
}
