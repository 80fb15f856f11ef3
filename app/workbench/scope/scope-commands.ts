import { computed } from '@preact/signals';
import { inMenu, toggles, type Command, type MenuCommand } from '../commands/commands.ts';
import { showPanel } from '../layout/layout.ts';
import type { Page } from '../page.ts';
import { exportPicture, exportSamples } from './exports.ts';
import { SEARCH_FIELD } from './signal-picker.tsx';
import type { Mode } from './view.ts';

function findSignal(): void {
  showPanel('signals');
  requestAnimationFrame(() => (document.getElementById(SEARCH_FIELD) as HTMLInputElement | null)?.select());
}

export function scopeCommands(page: Page): Command[] {
  const { session, view, plots, display } = page;
  const onShow = computed(() => display.drawn.value !== undefined);
  const hasSignals = (): boolean => session.hasRun() && plots.plotted.value.length > 0;
  const modeCommand = (mode: Exclude<Mode, 'fixed'>, label: string, shortcut: string): MenuCommand => ({
    id: mode,
    label,
    shortcut,
    checked: () => view.mode.value === mode,
    action: () => view.setMode(mode),
  });
  const own: MenuCommand[] = [
    modeCommand('whole', 'Show the whole run', 'F'),
    modeCommand('roll', 'Roll with the run', 'L'),
    modeCommand('trigger', 'Show triggered captures', 'T'),
    { id: 'zoom-in', label: 'Zoom in', shortcut: '+', action: () => view.zoom(0.5) },
    { id: 'zoom-out', label: 'Zoom out', shortcut: '-', action: () => view.zoom(2) },
    { id: 'earlier', label: 'Move to earlier times', shortcut: 'Left', action: () => view.pan(-0.2) },
    { id: 'later', label: 'Move to later times', shortcut: 'Right', action: () => view.pan(0.2) },
    {
      id: 'back',
      label: 'Back to the window before',
      shortcut: 'Backspace',
      enabled: () => view.canZoomBack.value,
      action: () => view.zoomBack(),
    },
    {
      id: 'cursors',
      label: 'Cursors',
      shortcut: 'C',
      checked: () => view.cursors.value !== undefined,
      action: () => view.toggleCursors(),
    },
    { id: 'samplings', label: 'Mark ADC sampling instants', ...toggles(view.showSamplings) },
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
      action: () => exportPicture(page),
    },
    ...(['csv', 'vcd'] as const).map((format) => ({
      id: `export-${format}`,
      label: `Export the plotted signals as ${format.toUpperCase()}`,
      enabled: hasSignals,
      action: () => exportSamples(page, format),
    })),
  ];
  return inMenu('Scope', own, session.hasRun);
}
