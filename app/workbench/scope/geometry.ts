import { computed, signal } from '@preact/signals';
import { session } from '../session/session.ts';
import { isLanes } from './arrangement.ts';
import { drawnRange } from './frames.ts';
import { plots } from './plots.ts';

// All sizes are in pixels.
export const MARGIN = { left: 54, right: 24, top: 14, bottom: 22 };
/** Above each plot, for its legend. */
export const HEADER = 19;
const LANES_HEADER = 10;
const LANE = { least: 9, most: 20 };
const LEAST_PLOT = 26;

export interface Row {
  names: readonly string[];
  lanes: boolean;
  top: number;
  height: number;
}

/** The room that the plots have. */
export const room = signal({ width: 0, height: 0 });

export const plotWidth = computed(() => Math.max(0, room.value.width - MARGIN.left - MARGIN.right));

/** The plots share the height. Where they cannot fit, they are higher than the room and it scrolls. */
export const geometry = computed(() => {
  const kinds = plots.value.map((names) => ({ names, lanes: isLanes(names, session.signalsByName.value) }));
  const laneCount = kinds.reduce((sum, { names, lanes }) => sum + (lanes ? names.length : 0), 0);
  const analogCount = kinds.filter(({ lanes }) => !lanes).length;
  const headers = analogCount * HEADER + (kinds.length - analogCount) * LANES_HEADER;
  const free = room.value.height - MARGIN.top - MARGIN.bottom - headers;
  const evenLane = free / (laneCount + 6 * analogCount);
  const lane = Math.max(LANE.least, Math.min(analogCount > 0 ? LANE.most : 3 * LANE.most, evenLane));
  const plot = Math.max(LEAST_PLOT, (free - lane * laneCount) / analogCount);
  let bottom = MARGIN.top;
  const rows = kinds.map(({ names, lanes }): Row => {
    const top = bottom + (lanes ? LANES_HEADER : HEADER);
    const height = Math.floor(lanes ? lane * names.length : plot);
    bottom = top + height;
    return { names, lanes, top, height };
  });
  return { rows, bottom, width: room.value.width, height: bottom + MARGIN.bottom };
});

export function xOf(time: number): number {
  const [from, to] = drawnRange.value;
  return MARGIN.left + (plotWidth.value * (time - from)) / (to - from);
}

/** The time at a place in the plots, or at the nearest edge of them. */
export function timeAt(x: number): number {
  const [from, to] = drawnRange.value;
  return from + (to - from) * Math.max(0, Math.min(1, (x - MARGIN.left) / plotWidth.value));
}

export const rowAt = (y: number): Row | undefined =>
  geometry.value.rows.find(({ top, height }) => y >= top - HEADER && y <= top + height);
