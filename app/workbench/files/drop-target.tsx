import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { usePage } from '../page.ts';
import { reportError } from '../ui/notices.ts';
import { openPicked } from './opening.ts';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** The whole window takes dropped files, before the editor can paste them or the browser can show them. */
export function DropTarget(): JSX.Element | null {
  const { runner } = usePage();
  const hovering = useSignal(false);
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      const follow = (event: DragEvent): void => {
        if (!carriesFiles(event)) return;
        event.preventDefault();
        event.stopPropagation();
        hovering.value = type === 'dragover';
        if (type === 'drop') openPicked(runner, [...(event.dataTransfer?.files ?? [])]).catch(reportError);
      };
      addEventListener(type, follow, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return hovering.value ? (
    <div class="drop-target">
      <p>Drop a scenario or a firmware image to open it</p>
    </div>
  ) : null;
}
