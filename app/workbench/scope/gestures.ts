import type { DOMAttributes } from 'preact';
import type { Page } from '../page.ts';
import { drag } from '../ui/controls.tsx';
import { MARGIN, type Display, type Row } from './display.ts';
import { askToRewind } from './rewind-dialog.tsx';

interface Point {
  x: number;
  y: number;
}

/** Pixels that a drag must cover. */
const LEAST_DRAG = 5;

function pointOf(event: MouseEvent): Point {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

function valueAt(display: Display, row: Row, y: number): number {
  const [low, high] = display.drawnAxisOf(row.names[0])?.range ?? [0, 1];
  return high - (high - low) * Math.max(0, Math.min(1, (y - row.top) / row.height));
}

function analogRowAt(display: Display, y: number): Row | undefined {
  const row = display.rowAt(y);
  return row?.lanes ? undefined : row;
}

function select(display: Display, start: Point, now: Point): void {
  const [across, down] = [Math.abs(now.x - start.x), Math.abs(now.y - start.y)];
  const row = analogRowAt(display, start.y);
  const within = (value: number, least: number, size: number): number =>
    Math.max(least, Math.min(least + size, value));
  if (row && down > 2 * across && down > LEAST_DRAG) {
    const [from, to] = [start.y, now.y].map((y) => within(y, row.top, row.height)).sort((a, b) => a - b);
    display.selection.value = from < to ? { from, to, row } : undefined;
  } else {
    const [from, to] = [start.x, now.x]
      .map((x) => within(x, MARGIN.left, display.plotWidth.value))
      .sort((a, b) => a - b);
    display.selection.value = to - from > LEAST_DRAG ? { from, to } : undefined;
  }
}

function zoomToSelection({ view, display }: Page): void {
  const chosen = display.selection.value;
  display.selection.value = undefined;
  if (chosen?.row)
    view.setValueRange(chosen.row.names[0], [
      valueAt(display, chosen.row, chosen.to),
      valueAt(display, chosen.row, chosen.from),
    ]);
  else if (chosen) view.showRange([display.timeAt(chosen.from), display.timeAt(chosen.to)]);
}

/** What the pointer does on the plots. */
export function gesturesOn(page: Page): DOMAttributes<HTMLDivElement> {
  const { view, display } = page;
  return {
    onPointerDown(down: PointerEvent): void {
      if (down.button === 2 || (down.target as Element).closest('button, [role=slider]')) return;
      const start = pointOf(down);
      const selecting = (move: PointerEvent): void => select(display, start, pointOf(move));
      if (down.button === 0 && !down.shiftKey) return drag(down, selecting, () => zoomToSelection(page));
      down.preventDefault();
      const [from, to] = display.drawnRange.value;
      drag(down, (move) => {
        const shift = ((start.x - pointOf(move).x) * (to - from)) / display.plotWidth.value;
        view.showRange([from + shift, to + shift]);
      });
    },

    onPointerMove(event: PointerEvent): void {
      const { x } = pointOf(event);
      view.hover.value =
        x >= MARGIN.left && x <= MARGIN.left + display.plotWidth.value ? display.timeAt(x) : undefined;
    },

    onPointerLeave(): void {
      view.hover.value = undefined;
    },

    onWheel(event: WheelEvent): void {
      event.preventDefault();
      const { x, y } = pointOf(event);
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
      if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY))
        return view.pan((sideways * pixels) / display.plotWidth.value);
      const factor = 2 ** Math.max(-1, Math.min(1, (event.deltaY * pixels) / 200));
      const row = x < MARGIN.left ? analogRowAt(display, y) : undefined;
      if (!row) {
        view.hover.value = display.timeAt(x);
        return view.zoom(factor, display.timeAt(x));
      }
      const about = valueAt(display, row, y);
      const [low, high] = display.drawnAxisOf(row.names[0])?.range ?? [0, 1];
      if (factor < 1 && high - low < 1e-6 * Math.max(1, Math.abs(about))) return;
      view.setValueRange(row.names[0], [about - (about - low) * factor, about + (high - about) * factor]);
    },

    onDblClick(event: MouseEvent): void {
      if ((event.target as Element).closest('button')) return;
      const row = display.rowAt(pointOf(event).y);
      if (row && view.valueRanges.value.has(row.names[0])) view.setValueRange(row.names[0], undefined);
      else view.setMode('whole');
    },

    onContextMenu(event: MouseEvent): void {
      event.preventDefault();
      askToRewind(page, display.timeAt(pointOf(event).x));
    },
  };
}
