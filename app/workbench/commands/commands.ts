import type { Signal } from '@preact/signals';
import { createContext } from 'preact';
import { perform } from '../ui/notices.ts';

/** Something that the user can do from a menu, the command list, a button or the keyboard. */
export interface Command {
  id: string;
  label: string;
  menu: 'File' | 'Run' | 'Scope' | 'Debug' | 'View';
  /**
   * Such as `Mod+Shift+S`, `F5`, `Space` or `C`; Mod is Command on macOS and Ctrl elsewhere. The page listens
   * for these itself. One without Mod, Alt or a function key does nothing while the user types.
   */
  shortcut?: string;
  /** These two may read signals. */
  enabled?(): boolean;
  checked?(): boolean;
  /** A failure is shown to the user. */
  action(): unknown;
}

export type MenuCommand = Omit<Command, 'menu'>;

/** Each id gets the menu's name in front, as in `run.restart`. `enabled` holds for those without their own. */
export function inMenu(menu: Command['menu'], commands: MenuCommand[], enabled?: () => boolean): Command[] {
  return commands.map((command) => ({
    enabled,
    ...command,
    id: `${menu.toLowerCase()}.${command.id}`,
    menu,
  }));
}

/** The part of a command that switches a setting on and off. */
export const toggles = (setting: Signal<boolean>): Pick<Command, 'checked' | 'action'> => ({
  checked: () => setting.value,
  action: () => (setting.value = !setting.value),
});

/** All commands, in the order of their menus. */
export const CommandsContext = createContext<readonly Command[]>([]);

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

export async function runCommand(command: Command | undefined): Promise<void> {
  if (command && isEnabled(command)) await perform(command.action);
}

const onMac = navigator.userAgent.includes('Macintosh');

export const describeShortcut = (shortcut: string): string => shortcut.replace('Mod', onMac ? '⌘' : 'Ctrl');

function shortcutOf(event: KeyboardEvent): string {
  // Alt changes the character on macOS, so with it the key's place is used.
  const placed = event.altKey ? /^(?:Key|Digit)(.)$/.exec(event.code)?.[1] : undefined;
  const key = placed ?? (event.key === ' ' ? 'Space' : event.key.replace(/^Arrow/, ''));
  // Which symbols need Shift depends on the keyboard.
  const shift = event.shiftKey && /^[a-z]/i.test(key);
  const modifiers = [
    (onMac ? event.metaKey : event.ctrlKey) && 'Mod',
    event.altKey && 'Alt',
    shift && 'Shift',
  ];
  return [...modifiers, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join('+');
}

/** True if the focused element has its own use for this key. */
function belongsToFocus(shortcut: string, target: EventTarget | null): boolean {
  if (!(target instanceof HTMLElement) || /^(Mod|Alt)\+|F\d+$/.test(shortcut)) return false;
  if (target.isContentEditable || target.matches('textarea, select')) return true;
  if (target.matches('input:not([type=checkbox], [type=radio], [type=range])')) return true;
  if (/Left|Right|Home|End/.test(shortcut)) return target.matches('[type=radio], [type=range]');
  return /Space|Enter/.test(shortcut) && target.matches('button:not([role=tab]), input, summary');
}

export function listenForShortcuts(commands: readonly Command[]): void {
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || !event.key || document.querySelector('dialog[open]')) return;
    const shortcut = shortcutOf(event);
    // The way from a field back to the keys that it keeps for itself.
    if (
      shortcut === 'Escape' &&
      event.target instanceof HTMLElement &&
      event.target.matches('input, select')
    ) {
      event.target.blur();
    }
    const matching = commands.filter((each) => each.shortcut === shortcut);
    if (matching.length === 0 || belongsToFocus(shortcut, event.target)) return;
    event.preventDefault();
    void runCommand(matching.find(isEnabled));
  });
}
