import { computed } from '@preact/signals';
import type { MenuEntry } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { commands, isEnabled, MENUS } from '../commands/commands.ts';
import { reportError } from '../ui/notices.ts';

/** Stepping flips several commands off and on again within this time. */
const SETTLE_MS = 100;

const entries = (): MenuEntry[] =>
  MENUS.flatMap((menu) => commands.value.filter((command) => command.menu === menu)).map((command) => {
    const { id, menu, label, shortcut } = command;
    return { id, menu, label, shortcut, enabled: isEnabled(command), checked: command.checked?.() };
  });

/** Keeps the native menu in step with the commands. Building it anew closes it, so only real changes count. */
export function mirrorMenu(): void {
  let shown = '';
  let timer: ReturnType<typeof setTimeout> | undefined;
  computed(() => JSON.stringify(entries())).subscribe((wanted) => {
    clearTimeout(timer);
    if (wanted === shown) return;
    timer = setTimeout(() => {
      shown = wanted;
      host.call('setMenu', entries()).catch(reportError);
    }, SETTLE_MS);
  });
}
