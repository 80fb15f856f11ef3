import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Dialog } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { CommandsContext, describeShortcut, isEnabled, runCommand, type Command } from './commands.ts';

export const commandListOpen = signal(false);

const close = (): void => void (commandListOpen.value = false);

function choose(command: Command): void {
  close();
  // The dialog first gives the focus back, so that the command is free to move it.
  setTimeout(() => void runCommand(command));
}

function matching(commands: readonly Command[], search: string): Command[] {
  const words = search.toLowerCase().split(/\s+/);
  return commands
    .filter(isEnabled)
    .filter(({ menu, label }) => words.every((word) => `${menu} ${label}`.toLowerCase().includes(word)));
}

function OpenList(): JSX.Element {
  const search = useSignal('');
  const place = useSignal(0);
  const found = matching(useContext(CommandsContext), search.value);
  const current = found[Math.min(place.value, found.length - 1)] as Command | undefined;
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!current || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (!step) return choose(current);
    place.value = (found.indexOf(current) + step + found.length) % found.length;
    document.getElementById(`command-${found[place.value].id}`)?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <Dialog title="Commands" onClose={close}>
      <div class="command-list">
        <input
          type="search"
          autofocus
          placeholder="Search the commands"
          aria-label="Search the commands"
          aria-controls="commands"
          aria-activedescendant={current && `command-${current.id}`}
          onInput={(event) => {
            search.value = event.currentTarget.value;
            place.value = 0;
          }}
          onKeyDown={onKeyDown}
        />
        <ul id="commands" role="listbox" aria-label="Commands">
          {found.map((command) => (
            <li
              key={command.id}
              id={`command-${command.id}`}
              role="option"
              aria-selected={command === current}
              onClick={() => choose(command)}
            >
              <span class="muted">{command.menu}</span>
              <span class="ellipsis">{command.label}</span>
              {command.checked?.() && <Icon name="check" size={13} />}
              <kbd>{command.shortcut && describeShortcut(command.shortcut)}</kbd>
            </li>
          ))}
        </ul>
      </div>
    </Dialog>
  );
}

export const CommandList = (): JSX.Element | null => (commandListOpen.value ? <OpenList /> : null);
