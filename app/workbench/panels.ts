import type { Panel } from './layout/layout.ts';

/** One line per panel, in the order of their tabs. */
export const PANELS: Panel[] = [];
