import { computed } from '@preact/signals';
import type { Command } from '../commands/commands.ts';
import { showPanel } from '../layout/layout.ts';
import { hasRun } from '../session/run-commands.ts';
import { session } from '../session/session.ts';
import { exportPicture, exportSamples } from './exports.ts';
import { drawn } from './frames.ts';
import { plotted } from './plots.ts';
import { SEARCH_FIELD } from './signal-picker.tsx';
import { canZoomBack, pan, setMode, toggleCursors, view, zoom, zoomBack, type Mode } from './view.ts';

const onShow = computed(() => drawn.value !== undefined);
const hasSignals = (): boolean => hasRun() && plotted.value.length > 0;

const modeCommand = (
  mode: Exclude<Mode, 'fixed'>,
  label: string,
  shortcut: string,
): Omit<Command, 'menu'> => ({
  id: mode,
  label,
  shortcut,
  checked: () => view.mode.value === mode,
  action: () => setMode(mode),
});

function findSignal(): void {
  showPanel('signals');
  requestAnimationFrame(() => (document.getElementById(SEARCH_FIELD) as HTMLInputElement | null)?.select());
}

const OWN: Omit<Command, 'menu'>[] = [
  modeCommand('whole', 'Show the whole run', 'F'),
  modeCommand('roll', 'Roll with the run', 'L'),
  modeCommand('trigger', 'Show triggered captures', 'T'),
  { id: 'zoom-in', label: 'Zoom in', shortcut: '+', action: () => zoom(0.5) },
  { id: 'zoom-out', label: 'Zoom out', shortcut: '-', action: () => zoom(2) },
  { id: 'earlier', label: 'Move to earlier times', shortcut: 'Left', action: () => pan(-0.2) },
  { id: 'later', label: 'Move to later times', shortcut: 'Right', action: () => pan(0.2) },
  {
    id: 'back',
    label: 'Back to the window before',
    shortcut: 'Backspace',
    enabled: () => canZoomBack.value,
    action: zoomBack,
  },
  {
    id: 'cursors',
    label: 'Cursors',
    shortcut: 'C',
    checked: () => view.cursors.value !== undefined,
    action: toggleCursors,
  },
  {
    id: 'samplings',
    label: 'Mark ADC sampling instants',
    checked: () => view.showSamplings.value,
    action: () => (view.showSamplings.value = !view.showSamplings.value),
  },
  { id: 'find', label: 'Find a signal to plot', shortcut: '/', action: findSignal },
  {
    id: 'hold',
    label: 'Hold this run behind the next',
    shortcut: 'H',
    checked: () => session.held.value !== undefined,
    action: () => session.hold(),
  },
  {
    id: 'release',
    label: 'Drop the held run',
    shortcut: 'Shift+H',
    enabled: () => session.held.value !== undefined,
    action: () => session.release(),
  },
  {
    id: 'export-png',
    label: 'Export the plots as PNG',
    enabled: () => onShow.value && hasSignals(),
    action: exportPicture,
  },
  {
    id: 'export-csv',
    label: 'Export the plotted signals as CSV',
    enabled: hasSignals,
    action: () => exportSamples('csv'),
  },
  {
    id: 'export-vcd',
    label: 'Export the plotted signals as VCD',
    enabled: hasSignals,
    action: () => exportSamples('vcd'),
  },
];

export const SCOPE_COMMANDS = OWN.map((command): Command => ({
  enabled: hasRun,
  ...command,
  id: `scope.${command.id}`,
  menu: 'Scope',
}));
