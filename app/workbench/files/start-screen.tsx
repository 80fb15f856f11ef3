import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { hasScenarioEnding } from '../../../sim-core/base/text/paths.ts';
import type { LibraryEntry } from '../../../sim-core/scenario/library.ts';
import { host } from '../../host/page-host.ts';
import { usePage } from '../page.ts';
import { Button, CommandButton } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { useLoaded } from '../ui/loading.ts';
import { reportError } from '../ui/notices.ts';
import { folderOf, nameOf } from './document.ts';
import { examples } from './library.ts';
import { discardDraft, openFile } from './opening.ts';
import type { DocumentRunner } from './run-document.ts';

const FIRST = ['load-step', 'speed-step', 'phase-short'];

const open = (runner: DocumentRunner, path: string): void => void openFile(runner, path).catch(reportError);

function groupOf({ name }: LibraryEntry): string {
  if (FIRST.includes(name)) return 'Start here';
  return /^fault-|^locked-/.test(name) ? 'Faults' : 'Drives and studies';
}

function Examples(): JSX.Element {
  const { runner } = usePage();
  const all = useLoaded(examples, []) ?? [];
  const ordered = [...FIRST.flatMap((first) => all.filter(({ name }) => name === first)), ...all];
  return (
    <div class="start-examples">
      {[...new Set(ordered.map(groupOf))].map((group) => (
        <section key={group} aria-label={group}>
          <h2>{group}</h2>
          <div class="cards">
            {[...new Set(ordered)]
              .filter((example) => groupOf(example) === group)
              .map(({ name, file, title, description }) => (
                <button key={name} class="card" title={description} onClick={() => open(runner, file)}>
                  <b>{title}</b>
                  <span>{description}</span>
                  <code>{name}</code>
                </button>
              ))}
          </div>
        </section>
      ))}
    </div>
  );
}

function FileButton({ path }: { path: string }): JSX.Element {
  const { runner } = usePage();
  return (
    <button class="file-button" title={path} onClick={() => open(runner, path)}>
      <Icon name={hasScenarioEnding(path) ? 'file' : 'bolt'} />
      <b class="ellipsis">{nameOf(path)}</b>
      <span class="ellipsis muted">
        <bdi>{path.startsWith(`${host.startup.copies}/`) ? 'a copy from the browser' : folderOf(path)}</bdi>
      </span>
    </button>
  );
}

function YourFiles(): JSX.Element {
  const discarded = useSignal(0);
  const drafts = useLoaded(() => host.call('drafts'), [discarded.value]) ?? [];
  const recent = useLoaded(() => host.call('recentFiles'), []);
  const discard = (path: string): Promise<number> => discardDraft(path).then(() => discarded.value++);
  return (
    <>
      {drafts.length > 0 && (
        <section aria-label="Unsaved changes">
          <h2>Unsaved changes</h2>
          {drafts.map(({ path }) => (
            <div key={path} class="draft">
              <FileButton path={path} />
              <Button kind="quiet" icon="close" title="Discard these changes" onClick={() => discard(path)} />
            </div>
          ))}
        </section>
      )}
      <section aria-label="Recent files">
        <h2>Recent files</h2>
        {recent?.map((path) => (
          <FileButton key={path} path={path} />
        ))}
        {recent?.length === 0 && <p class="muted">Files that you open will be listed here.</p>}
      </section>
    </>
  );
}

export function StartScreen(): JSX.Element {
  return (
    <div class="start">
      <div class="start-side">
        <header>
          <img src="icon.svg" alt="" width="52" height="52" />
          <div>
            <h1>Dyno08</h1>
            <p class="muted">Your firmware, on a virtual motor</p>
          </div>
        </header>
        <div class="start-open">
          <CommandButton id="file.open" icon="folder" kind="primary">
            Open a scenario or firmware…
          </CommandButton>
          <p class="muted">Or drop one here. An ELF, S-record or HEX image runs on the default board.</p>
        </div>
        <YourFiles />
      </div>
      <Examples />
    </div>
  );
}
