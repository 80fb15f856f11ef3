import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { drag } from '../ui/controls.tsx';

interface SplitterProps {
  label: string;
  /** Pixels of the pane that it sizes. */
  size: Signal<number>;
  /** Where that pane lies. */
  pane: 'left' | 'right' | 'above';
}

const SMALLEST = 200;
const KEY_STEP = 16;

export function Splitter({ label, size, pane }: SplitterProps): JSX.Element {
  const sign = pane === 'right' ? -1 : 1;
  const largest = pane === 'above' ? innerHeight - 240 : innerWidth * 0.38;
  const resize = (pixels: number): void => {
    size.value = Math.round(Math.max(SMALLEST, Math.min(largest, pixels)));
  };
  const position = (event: PointerEvent): number => sign * (pane === 'above' ? event.clientY : event.clientX);
  const startDrag = (down: PointerEvent): void => {
    const offset = size.value - position(down);
    down.preventDefault();
    drag(down, (move) => resize(offset + position(move)));
  };
  const moveWithArrows = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    resize(size.value + sign * step * KEY_STEP);
  };
  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={pane === 'above' ? 'horizontal' : 'vertical'}
      aria-valuenow={size.value}
      onPointerDown={startDrag}
      onKeyDown={moveWithArrows}
    />
  );
}
