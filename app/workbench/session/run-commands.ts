import { computed } from '@preact/signals';
import type { Command } from '../commands/commands.ts';
import { askToRewind } from '../scope/rewind-dialog.tsx';
import { setMode, view } from '../scope/view.ts';
import { PACES, session } from './session.ts';

/** True while there is a run to look at, even one that has failed. */
export const hasRun = (): boolean => session.state.value !== 'empty';
export const canRun = (): boolean => hasRun() && session.state.value !== 'failed';

const hasBegun = computed(() => session.status.value.time > 0);

/** Past its end a run has no length to fit on screen, so it starts to roll. */
export async function goOn(): Promise<void> {
  if (session.state.value === 'ended' && view.mode.value === 'whole') {
    view.span.value = session.scenario.value?.duration ?? 1;
    setMode('roll');
  }
  await session.resume();
}

function changePace(step: number): void {
  session.pace.value = PACES[PACES.indexOf(session.pace.value) + step] ?? session.pace.value;
}

const OWN: Omit<Command, 'menu'>[] = [
  {
    id: 'toggle',
    label: 'Run or pause',
    shortcut: 'Space',
    action: () => (session.state.value === 'running' ? session.pause() : goOn()),
  },
  { id: 'period', label: 'Run one PWM period', shortcut: '.', action: session.stepPeriod },
  { id: 'restart', label: 'Restart', shortcut: 'R', enabled: hasRun, action: () => session.restart() },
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
