import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { Button, Empty } from '../ui/controls.tsx';
import { messageOf } from '../ui/notices.ts';
import { activePanel, panelsIn, showPanel, type Area, type Panel } from './layout.ts';

function TabBadge({ panel }: { panel: Panel }): JSX.Element | null {
  const badge = panel.useBadge?.();
  return badge ? <span class={`badge ${badge.tone ?? ''}`}>{badge.text}</span> : null;
}

/** A view that fails takes nothing else with it. */
export function PanelBody({ panel }: { panel: Panel }): JSX.Element {
  const [error, retry] = useErrorBoundary();
  return (
    <div class="panel" role="tabpanel" aria-label={panel.title} data-panel={panel.id}>
      {error ? (
        <Empty>
          This view failed: {messageOf(error)} <Button onClick={retry}>Try again</Button>
        </Empty>
      ) : (
        <panel.view />
      )}
    </div>
  );
}

/** `tools` are shown at the far end of the tabs. */
export function Dock({ area, tools }: { area: Area; tools?: ComponentChildren }): JSX.Element {
  const own = panelsIn(area);
  const active = activePanel(area);
  const moveWithArrows = (event: KeyboardEvent, index: number): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const next = (index + step + own.length) % own.length;
    showPanel(own[next].id);
    ((event.currentTarget as HTMLElement).parentElement?.children[next] as HTMLElement).focus();
  };
  return (
    <div class="dock">
      <div class="tab-bar">
        <div class="tabs" role="tablist">
          {own.map((panel, index) => (
            <button
              key={panel.id}
              role="tab"
              data-tab={panel.id}
              aria-selected={panel === active}
              tabIndex={panel === active ? 0 : -1}
              onClick={() => showPanel(panel.id)}
              onKeyDown={(event) => moveWithArrows(event, index)}
            >
              {panel.title}
              <TabBadge panel={panel} />
            </button>
          ))}
        </div>
        {tools}
      </div>
      {active && <PanelBody key={active.id} panel={active} />}
    </div>
  );
}
