import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry } from '../host/dispatch.ts';

const onMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

/** What the platform does by itself, after the page's own commands. */
const NATIVE: Record<string, Item[] | undefined> = {
  File: onMac ? [] : [SEPARATOR, { role: 'quit' }],
  View: [
    SEPARATOR,
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
  ],
};

function itemFor({ id, label, shortcut, enabled, checked }: MenuEntry, run: (id: string) => void): Item {
  // The page listens for its shortcuts itself. macOS registers every one that it shows, and a plain key
  // would then be lost to typing.
  const shown = !onMac || /Mod|F\d/.test(shortcut ?? '');
  return {
    id,
    label: label.replaceAll('&', '&&'),
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    accelerator: shown ? shortcut?.replace('Mod', 'CmdOrCtrl').replace(/(^|\+)\+$/, '$1Plus') : undefined,
    registerAccelerator: false,
    click: () => run(id),
  };
}

/** Shows the page's commands, in the order given, as the application's menu. */
export function showMenu(entries: MenuEntry[], run: (id: string) => void): void {
  const menus = [...new Set(['File', ...entries.map(({ menu }) => menu)])].map((name): Item => ({
    label: `&${name}`,
    submenu: [
      ...entries.filter(({ menu }) => menu === name).map((entry) => itemFor(entry, run)),
      ...(NATIVE[name] ?? []),
    ],
  }));
  menus.splice(1, 0, { role: 'editMenu' });
  if (onMac) menus.unshift({ role: 'appMenu' });
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
