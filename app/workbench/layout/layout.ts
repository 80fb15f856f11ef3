import type { ComponentType } from 'preact';
import { remembered } from '../ui/remembered.ts';

export type Area = 'left' | 'main' | 'right';

export interface Badge {
  text: string;
  tone?: 'good' | 'bad' | 'warning';
}

/** A view fills a flex column. It is mounted only while it is on show, so it keeps its state in a store. */
export interface Panel {
  id: string;
  title: string;
  area: Area;
  view: ComponentType;
  /** The key that shows a side panel. Those of the main area have Alt and their number. */
  shortcut?: string;
  /** A count or mark beside the title. A hook, which may read signals. */
  useBadge?(): Badge | undefined;
}

export const layout = {
  active: {
    left: remembered('layout.left', ''),
    main: remembered('layout.main', ''),
    right: remembered('layout.right', ''),
  },
  open: { left: remembered('layout.left.open', true), right: remembered('layout.right.open', true) },
  /** Pixels. */
  size: {
    left: remembered('layout.left.size', 250),
    right: remembered('layout.right.size', 284),
    scope: remembered('layout.scope.size', 260),
  },
  /** Keeps the scope above whichever other main panel is chosen. */
  split: remembered('layout.split', false),
};

let known: readonly Panel[] = [];

export function registerPanels(panels: readonly Panel[]): void {
  known = panels;
}

export const panelsIn = (area: Area): Panel[] => known.filter((panel) => panel.area === area);

export function activePanel(area: Area): Panel | undefined {
  const panels = panelsIn(area);
  const chosen = layout.active[area].value;
  return panels.find(({ id }) => id === chosen) ?? panels[0];
}

export function showPanel(id: string): void {
  const panel = known.find((each) => each.id === id);
  if (!panel) return;
  layout.active[panel.area].value = id;
  if (panel.area !== 'main') layout.open[panel.area].value = true;
}
