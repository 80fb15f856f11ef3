import { layout, showPanel, type Panel } from '../layout/layout.ts';
import { theme, themeChoice } from '../ui/theme.ts';
import { commandListOpen } from './command-list.tsx';
import { inMenu, toggles, type Command } from './commands.ts';

/** Shows a panel and puts the focus on its tab, from where Tab leads into it. */
function goTo({ id }: Panel): void {
  showPanel(id);
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`[data-tab="${id}"]`)?.focus());
}

export function viewCommands(panels: readonly Panel[]): Command[] {
  const main = panels.filter(({ area }) => area === 'main');
  return inMenu('View', [
    {
      id: 'commands',
      label: 'All commands…',
      shortcut: 'Mod+K',
      action: () => (commandListOpen.value = true),
    },
    ...panels.map((panel) => ({
      id: `panel.${panel.id}`,
      label: panel.title,
      shortcut: panel.area === 'main' ? `Alt+${main.indexOf(panel) + 1}` : panel.shortcut,
      action: () => goTo(panel),
    })),
    { id: 'left', label: 'Left panels', shortcut: '[', ...toggles(layout.open.left) },
    { id: 'right', label: 'Right panels', shortcut: ']', ...toggles(layout.open.right) },
    { id: 'split', label: 'Keep the scope above other views', shortcut: '\\', ...toggles(layout.split) },
    {
      id: 'theme',
      label: 'Change between light and dark',
      action: () => (themeChoice.value = theme.value === 'dark' ? 'light' : 'dark'),
    },
    {
      id: 'system-theme',
      label: "Follow the system's theme",
      checked: () => themeChoice.value === 'system',
      action: () => (themeChoice.value = 'system'),
    },
  ]);
}
