import { computed, effect } from '@preact/signals';
import { debounceTime, distinctUntilChanged } from 'rxjs';
import type { DesktopMessage } from '../../host/calls.ts';
import type { MenuEntry } from '../../host/dispatch.ts';
import { host } from '../../host/page-host.ts';
import { inMenu, isEnabled, runCommand, type Command, type MenuCommand } from '../commands/commands.ts';
import { showPanel } from '../layout/layout.ts';
import type { Page } from '../page.ts';
import { observe } from '../session/answers.ts';
import { reportError } from '../ui/notices.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { keepDrafts } from './drafts.ts';
import { chooseAndOpen, closeFile, openFile, revert, starting } from './opening.ts';
import type { DocumentRunner } from './run-document.ts';
import { keepRun, mayLeave, save, saveAndRun, saveAs, saveRun } from './saving.ts';
import { watchFiles } from './watcher.ts';

const { file, edited, overrides } = scenarioDocument;
const isOpen = (): boolean => file.value !== undefined;

export function fileCommands({ session, runner, editing }: Page): Command[] {
  const own: MenuCommand[] = [
    {
      id: 'open',
      label: 'Open…',
      shortcut: 'Mod+O',
      enabled: () => true,
      action: () => chooseAndOpen(runner),
    },
    // Browsers keep Mod+W for themselves.
    {
      id: 'close',
      label: 'Close, and show the examples',
      shortcut: 'Mod+Shift+E',
      action: () => closeFile(runner),
    },
    {
      id: 'edit',
      label: 'Edit the scenario',
      shortcut: 'Mod+E',
      action() {
        showPanel('scenario');
        editing.wantsFocus.value = true;
      },
    },
    { id: 'run', label: 'Run the edited scenario', shortcut: 'Mod+Enter', action: () => runner.runEdited() },
    { id: 'save', label: 'Save', shortcut: 'Mod+S', action: () => saveAndRun(runner, save) },
    { id: 'save-as', label: 'Save as…', shortcut: 'Mod+Shift+S', action: () => saveAndRun(runner, saveAs) },
    {
      id: 'revert',
      label: 'Revert to the saved file',
      enabled: () => edited.value,
      action: () => revert(runner),
    },
    {
      id: 'keep-events',
      label: 'Add what I did by hand to the scenario',
      enabled: () => session.handMade.value.length + Object.keys(overrides.value).length > 0,
      action: () => keepRun(runner),
    },
    {
      id: 'save-run',
      label: 'Save this run as a scenario…',
      enabled: () => runner.runningText.value !== undefined,
      action: () => saveRun(runner),
    },
  ];
  return inMenu('File', own, isOpen);
}

/** Stepping flips several commands off and on again within this time. */
const SETTLE_MS = 100;

const entriesOf = (commands: readonly Command[]): MenuEntry[] =>
  commands.map((command) => {
    const { id, menu, label, shortcut } = command;
    return { id, menu, label, shortcut, enabled: isEnabled(command), checked: command.checked?.() };
  });

/** Keeps the native menu in step with the commands. Building it anew closes it, so only real changes count. */
function mirrorMenu(commands: readonly Command[]): void {
  observe(computed(() => JSON.stringify(entriesOf(commands))))
    .pipe(debounceTime(SETTLE_MS), distinctUntilChanged())
    .subscribe(() => host.call('setMenu', entriesOf(commands)).catch(reportError));
}

export function startFiles(runner: DocumentRunner, commands: readonly Command[]): void {
  async function answerDesktop(message: DesktopMessage): Promise<void> {
    if (message.type === 'open') await openFile(runner, message.path);
    else if (message.type === 'close-requested') {
      if (await mayLeave(runner)) await host.call('closeWindow');
    } else if (!document.querySelector('dialog[open]'))
      await runCommand(commands.find(({ id }) => id === message.id));
  }

  keepDrafts();
  watchFiles(runner);
  effect(() => {
    document.title = file.value ? `${edited.value ? '• ' : ''}${nameOf(file.value.path)} – Dyno08` : 'Dyno08';
  });
  if (host.desktop) {
    mirrorMenu(commands);
    host.desktop.listen((message) => void answerDesktop(message).catch(reportError));
    edited.subscribe((value) => void host.call('setEdited', value).catch(reportError));
  } else {
    addEventListener('beforeunload', (event) => edited.value && event.preventDefault());
  }
  const { open } = host.startup;
  if (open) {
    void openFile(runner, open.path, open.set)
      .catch(reportError)
      .finally(() => (starting.value = false));
  }
}
