import { effect } from '@preact/signals';
import type { DesktopMessage } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { addCommands, runCommand, type Command } from '../commands/commands.ts';
import { wantsFocus } from '../editor/editor-state.ts';
import { showPanel } from '../layout/layout.ts';
import { session } from '../session/session.ts';
import { reportError } from '../ui/notices.ts';
import { mirrorMenu } from './desktop-menu.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { keepDrafts } from './drafts.ts';
import { chooseAndOpen, closeFile, openFile, revert, starting } from './opening.ts';
import { runEdited, runningText } from './run-document.ts';
import { keepRun, mayLeave, save, saveAndRun, saveAs, saveRun } from './saving.ts';
import { watchFiles } from './watcher.ts';

const { file, edited, overrides } = scenarioDocument;
const isOpen = (): boolean => file.value !== undefined;

const COMMANDS: Omit<Command, 'menu'>[] = [
  { id: 'file.open', label: 'Open…', shortcut: 'Mod+O', action: chooseAndOpen },
  // Browsers keep Mod+W for themselves.
  {
    id: 'file.close',
    label: 'Close, and show the examples',
    shortcut: 'Mod+Shift+E',
    enabled: isOpen,
    action: closeFile,
  },
  {
    id: 'file.edit',
    label: 'Edit the scenario',
    shortcut: 'Mod+E',
    enabled: isOpen,
    action() {
      showPanel('scenario');
      wantsFocus.value = true;
    },
  },
  {
    id: 'file.run',
    label: 'Run the edited scenario',
    shortcut: 'Mod+Enter',
    enabled: isOpen,
    action: runEdited,
  },
  { id: 'file.save', label: 'Save', shortcut: 'Mod+S', enabled: isOpen, action: () => saveAndRun(save) },
  {
    id: 'file.save-as',
    label: 'Save as…',
    shortcut: 'Mod+Shift+S',
    enabled: isOpen,
    action: () => saveAndRun(saveAs),
  },
  { id: 'file.revert', label: 'Revert to the saved file', enabled: () => edited.value, action: revert },
  {
    id: 'file.keep-events',
    label: 'Add what I did by hand to the scenario',
    enabled: () => session.handMade.value.length + Object.keys(overrides.value).length > 0,
    action: keepRun,
  },
  {
    id: 'file.save-run',
    label: 'Save this run as a scenario…',
    enabled: () => runningText.value !== undefined,
    action: saveRun,
  },
];

async function answerDesktop(message: DesktopMessage): Promise<void> {
  if (message.type === 'open') await openFile(message.path);
  else if (message.type === 'close-requested') {
    if (await mayLeave()) await host.call('closeWindow');
  } else if (!document.querySelector('dialog[open]')) await runCommand(message.id);
}

export function startFiles(): void {
  addCommands(...COMMANDS.map((command): Command => ({ ...command, menu: 'File' })));
  keepDrafts();
  watchFiles();
  effect(() => {
    document.title = file.value ? `${edited.value ? '• ' : ''}${nameOf(file.value.path)} – Dyno08` : 'Dyno08';
  });
  if (host.desktop) {
    mirrorMenu();
    host.desktop.listen((message) => void answerDesktop(message).catch(reportError));
    edited.subscribe((value) => void host.call('setEdited', value).catch(reportError));
  } else {
    addEventListener('beforeunload', (event) => edited.value && event.preventDefault());
  }
  const { open } = host.startup;
  if (open) {
    void openFile(open.path, open.set)
      .catch(reportError)
      .finally(() => (starting.value = false));
  }
}
