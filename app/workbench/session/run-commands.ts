import { computed, effect } from '@preact/signals';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import { inMenu, type Command, type MenuCommand } from '../commands/commands.ts';
import { goOn, inject, isShorted } from '../control/by-hand.ts';
import type { Page } from '../page.ts';
import { askToRewind } from '../scope/rewind-dialog.tsx';
import { dismiss, notify } from '../ui/notices.ts';
import { PACES, valuesSetBy, type Session } from './session.ts';

const DROPPED = 'dropped by restart';
/** A few centimetres of wire between two motor leads. */
const SHORT = { fault: 'short', between: ['a', 'b'], resistance: '0.2 ohm', inductance: '10 uH' };

/** One key is too little to lose an hour's changes by, so they are offered back. */
async function restart(session: Session): Promise<void> {
  const handMade = session.handMade.value;
  const scenario = session.scenario.value;
  await session.restart();
  if (handMade.length === 0) return;
  notify({
    key: DROPPED,
    kind: 'info',
    text: 'Restarted without what you did by hand.',
    actions: [{ label: 'Repeat it', action: () => session.restart({ handMade }) }],
  });
  effect(function (this: { dispose(): void }) {
    if (session.scenario.value === scenario && session.handMade.value.length === 0) return;
    dismiss(DROPPED);
    this.dispose();
  });
}

function changePace(session: Session, step: number): void {
  session.pace.value = PACES[PACES.indexOf(session.pace.value) + step] ?? session.pace.value;
}

const lastingValues = (session: Session): Record<string, RawValue> =>
  Object.fromEntries(
    Object.entries(valuesSetBy(session.handMade.value)).filter(([path]) => !path.startsWith('pin.')),
  ) as Record<string, RawValue>;

export function runCommands(page: Page): Command[] {
  const { session, runner } = page;
  const hasBegun = computed(() => session.status.value.time > 0);
  const own: MenuCommand[] = [
    {
      id: 'toggle',
      label: 'Run or pause',
      shortcut: 'Space',
      action: () => (session.state.value === 'running' ? session.worker.pause() : goOn(page)),
    },
    { id: 'period', label: 'Run one PWM period', shortcut: '.', action: () => session.worker.stepPeriod() },
    {
      id: 'restart',
      label: 'Restart',
      shortcut: 'R',
      enabled: session.hasRun,
      action: () => restart(session),
    },
    {
      id: 'replay',
      label: 'Restart, and repeat what I did by hand',
      shortcut: 'Shift+R',
      enabled: () => session.handMade.value.length > 0,
      action: () => session.restart({ handMade: session.handMade.value }),
    },
    {
      id: 'rewind',
      label: 'Rewind…',
      shortcut: 'B',
      enabled: () => session.canRun() && hasBegun.value,
      action: () => askToRewind(page),
    },
    { id: 'slower', label: 'Slower pace', shortcut: '<', action: () => changePace(session, -1) },
    { id: 'faster', label: 'Faster pace', shortcut: '>', action: () => changePace(session, 1) },
    {
      id: 'short',
      label: 'Short phases A and B, or clear the shorts',
      shortcut: 'X',
      action: () => inject(page, isShorted(session) ? { clear: 'short' } : SHORT, true),
    },
    {
      id: 'keep-values',
      label: 'Write the values that I set into the scenario, and run it from the start',
      enabled: () => Object.keys(lastingValues(session)).length > 0,
      action: () => runner.applyValues(lastingValues(session)),
    },
  ];
  return inMenu('Run', own, session.canRun);
}
