import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import type { WrittenEvent } from '../../worker/run-service.ts';
import type { Page } from '../page.ts';
import type { Session } from '../session/session.ts';

/** A run that goes on from near its end has no length to fit on screen, so it starts to roll. */
export async function goOn({ session, view }: Page): Promise<void> {
  const duration = session.scenario.value?.duration ?? 1;
  const { time } = session.status.value;
  if (view.mode.value === 'whole' && time >= duration && time < 2 * duration) {
    view.span.value = duration;
    view.setMode('roll');
  }
  await session.worker.resume();
}

/** Lets an event happen. A run that has come to its end goes on, or there would be nothing to see. */
export async function act(page: Page, event: WrittenEvent): Promise<void> {
  await page.session.apply(event);
  if (page.session.state.value === 'finished') await goOn(page);
}

export const setValue = (page: Page, path: string, value: RawValue): Promise<void> =>
  act(page, { set: { [path]: value } });

const RUN_ON = 0.15;

/**
 * Starts a fault. A run that has come to its end goes on for a little of its duration, so that the
 * consequences stay on screen.
 */
export async function inject(
  { session, view }: Page,
  fault: WrittenEvent,
  evenIfPaused = false,
): Promise<void> {
  const time = await session.apply(fault);
  const state = session.state.value;
  if (state === 'finished' || (evenIfPaused && state === 'paused')) {
    if (view.mode.value === 'fixed') view.setMode('whole');
    await session.worker.resume(time + RUN_ON * (session.scenario.value?.duration ?? 1));
  }
}

export const isShorted = (session: Session): boolean =>
  session.present.value?.faults.some(({ fault }) => fault.fault === 'short') ?? false;
