import { computed } from '@preact/signals';
import type { Step } from '../../worker/debugger/stepping.ts';
import { addCommands, type Command } from '../commands/commands.ts';
import { showPanel } from '../layout/layout.ts';
import { session } from '../session/session.ts';
import { breakpoints, firmware, followBreakpoints } from './debug-state.ts';

const isAtRest = (): boolean =>
  firmware.value !== undefined && ['paused', 'halted', 'ended'].includes(session.state.value);

const stepCommand = (step: Step, label: string, shortcut: string): Omit<Command, 'menu'> => ({
  id: `debug.${step}`,
  label,
  shortcut,
  enabled: isAtRest,
  action: () => session.worker.step(step),
});

// F11 is the full screen, so the keys are those of Eclipse.
const COMMANDS: Omit<Command, 'menu'>[] = [
  {
    id: 'debug.continue',
    label: 'Continue',
    shortcut: 'F8',
    enabled: isAtRest,
    action: () => session.worker.resume(),
  },
  {
    id: 'debug.break',
    label: 'Stop here',
    shortcut: 'F8',
    enabled: () => firmware.value !== undefined && session.state.value === 'running',
    action: () => session.worker.pause().then(() => showPanel('debugger')),
  },
  stepCommand('into', 'Step into', 'F5'),
  stepCommand('over', 'Step over', 'F6'),
  stepCommand('out', 'Step out', 'F7'),
  stepCommand('instruction', 'Step one instruction', 'Shift+F5'),
  {
    id: 'debug.reset',
    label: 'Restart, and stop at the reset vector',
    enabled: () => firmware.value !== undefined,
    action: () => session.restart({ paused: true }).then(() => showPanel('debugger')),
  },
  {
    id: 'debug.toggle',
    label: 'Set or remove a breakpoint on this line',
    shortcut: 'F9',
    enabled: () => Boolean(firmware.value?.lines.length),
    action: async () => (await import('./source-editor.ts')).toggleAtCursor(),
  },
  {
    id: 'debug.clear',
    label: 'Remove all breakpoints',
    enabled: () => breakpoints.value.length > 0,
    action: () => (breakpoints.value = []),
  },
];

export function startDebugger(): void {
  addCommands(...COMMANDS.map((command): Command => ({ ...command, menu: 'Debug' })));
  followBreakpoints();
  const haltedAt = computed(() => (session.state.value === 'halted' ? session.status.value.time : undefined));
  haltedAt.subscribe((time) => time !== undefined && showPanel('debugger'));
}
