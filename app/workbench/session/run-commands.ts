import { computed, effect } from '@preact/signals';
import type { Command } from '../commands/commands.ts';
import { askToRewind } from '../scope/rewind-dialog.tsx';
import { setMode, view } from '../scope/view.ts';
import { dismiss, notify, reportError } from '../ui/notices.ts';
import { PACES, session } from './session.ts';

/** True while there is a run to look at, even one that has failed. */
export const hasRun = (): boolean => session.state.value !== 'empty';
export const canRun = (): boolean => hasRun() && session.state.value !== 'failed';

const DROPPED = 'dropped by restart';

const hasBegun = computed(() => session.status.value.time > 0);

/** A run that goes on from near its end has no length to fit on screen, so it starts to roll. */
export async function goOn(): Promise<void> {
  const duration = session.scenario.value?.duration ?? 1;
  const { time } = session.status.value;
  if (view.mode.value === 'whole' && time >= duration && time < 2 * duration) {
    view.span.value = duration;
    setMode('roll');
  }
  await session.worker.resume();
}

/** One key is too little to lose an hour's changes by, so they are offered back. */
async function restart(): Promise<void> {
  const handMade = session.handMade.value;
  const scenario = session.scenario.value;
  await session.restart();
  if (handMade.length === 0) return;
  const repeat = (): void => void session.restart({ handMade }).catch(reportError);
  notify({
    key: DROPPED,
    kind: 'info',
    text: 'Restarted without what you did by hand.',
    actions: [{ label: 'Repeat it', action: repeat }],
  });
  effect(function (this: { dispose(): void }) {
    if (session.scenario.value === scenario && session.handMade.value.length === 0) return;
    dismiss(DROPPED);
    this.dispose();
  });
}

function changePace(step: number): void {
  session.pace.value = PACES[PACES.indexOf(session.pace.value) + step] ?? session.pace.value;
}

const OWN: Omit<Command, 'menu'>[] = [
  {
    id: 'toggle',
    label: 'Run or pause',
    shortcut: 'Space',
    action: () => (session.state.value === 'running' ? session.worker.pause() : goOn()),
  },
  { id: 'period', label: 'Run one PWM period', shortcut: '.', action: () => session.worker.stepPeriod() },
  { id: 'restart', label: 'Restart', shortcut: 'R', enabled: hasRun, action: restart },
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
    enabled: () => canRun() && hasBegun.value,
    action: () => askToRewind(),
  },
  { id: 'slower', label: 'Slower pace', shortcut: '<', action: () => changePace(-1) },
  { id: 'faster', label: 'Faster pace', shortcut: '>', action: () => changePace(1) },
];

export const RUN_COMMANDS = OWN.map((command): Command => ({
  enabled: canRun,
  ...command,
  id: `run.${command.id}`,
  menu: 'Run',
}));
