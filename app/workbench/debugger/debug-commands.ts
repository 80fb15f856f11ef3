import type { Step } from '../../../sim-core/session/debugger/stepping.ts';
import { inMenu, type Command, type MenuCommand } from '../commands/commands.ts';
import { showPanel } from '../layout/layout.ts';
import type { Page } from '../page.ts';

export function debugCommands({ session, debug }: Page): Command[] {
  const isAtRest = (): boolean =>
    debug.firmware.value !== undefined && ['paused', 'halted', 'finished'].includes(session.state.value);

  const stepCommand = (step: Step, label: string, shortcut: string): MenuCommand => ({
    id: step,
    label,
    shortcut,
    action: () => session.worker.step(step),
  });

  // F11 is the full screen, so the keys are those of Eclipse.
  const own: MenuCommand[] = [
    { id: 'continue', label: 'Continue', shortcut: 'F8', action: () => session.worker.resume() },
    {
      id: 'break',
      label: 'Stop here',
      shortcut: 'F8',
      enabled: () => debug.firmware.value !== undefined && session.state.value === 'running',
      action: () => session.worker.pause().then(() => showPanel('debugger')),
    },
    stepCommand('into', 'Step into', 'F5'),
    stepCommand('over', 'Step over', 'F6'),
    stepCommand('out', 'Step out', 'F7'),
    stepCommand('instruction', 'Step one instruction', 'Shift+F5'),
    {
      id: 'reset',
      label: 'Restart, and stop at the reset vector',
      enabled: () => debug.firmware.value !== undefined,
      action: () => session.restart({ paused: true }).then(() => showPanel('debugger')),
    },
    {
      id: 'toggle',
      label: 'Set or remove a breakpoint on this line',
      shortcut: 'F9',
      enabled: () => Boolean(debug.firmware.value?.lines.length),
      action: () => debug.editor()?.toggleAtCursor(),
    },
    {
      id: 'clear',
      label: 'Remove all breakpoints',
      enabled: () => debug.breakpoints.value.length > 0,
      action: () => (debug.breakpoints.value = []),
    },
  ];
  return inMenu('Debug', own, isAtRest);
}
