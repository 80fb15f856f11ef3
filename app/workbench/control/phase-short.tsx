import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Command } from '../commands/commands.ts';
import { canRun } from '../session/run-commands.ts';
import { session } from '../session/session.ts';
import { CommandButton } from '../ui/controls.tsx';
import { inject } from './by-hand.ts';

/** A few centimetres of wire between two motor leads. */
const SHORT = { fault: 'short', between: ['a', 'b'], resistance: '0.2 ohm', inductance: '10 uH' };

const shorted = computed(
  () => session.present.value?.faults.some(({ fault }) => fault.fault === 'short') ?? false,
);

export const SHORT_COMMAND: Command = {
  id: 'run.short',
  menu: 'Run',
  label: 'Short phases A and B, or clear the shorts',
  shortcut: 'X',
  enabled: canRun,
  action: () => inject(shorted.value ? { clear: 'short' } : SHORT, true),
};

export function ShortButton(): JSX.Element {
  return (
    <CommandButton id={SHORT_COMMAND.id} kind="danger" icon="bolt">
      {shorted.value ? 'Clear short' : 'Short A–B'}
    </CommandButton>
  );
}
