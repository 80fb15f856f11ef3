import type { JSX } from 'preact';

/** Strokes on a 16 × 16 grid. */
const PATHS = {
  play: 'M4.5 2.8v10.4L13 8z',
  pause: 'M5.5 3v10M10.5 3v10',
  stop: 'M4 4h8v8H4z',
  period: 'M1.5 11.5h3v-7h5v7h5M12.5 9.5l2 2-2 2',
  restart: 'M3.2 6.2A5.2 5.2 0 1 1 2.9 9M2.5 2.8v3.7h3.7',
  rewind: 'M8 4 3 8l5 4zM13.5 4l-5 4 5 4z',
  bolt: 'M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z',
  hold: 'M1.5 9c2-7 3.5-7 5 0M6.5 9c1.2 5 2.6 5 4 0M12 6.5v-4M14.5 6.5v-4',
  cursors: 'M5 2v12M11 2v12M5 8h6',
  zoomIn: 'M7 11.5a4.5 4.5 0 1 0 0-9 4.5 4.5 0 0 0 0 9zM10.4 10.4 14 14M5 7h4M7 5v4',
  zoomOut: 'M7 11.5a4.5 4.5 0 1 0 0-9 4.5 4.5 0 0 0 0 9zM10.4 10.4 14 14M5 7h4',
  download: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  folder: 'M2 3.5h4l1.5 2H14v7H2z',
  file: 'M4 2h5l3 3v9H4zM9 2v3h3',
  save: 'M2.5 2.5H11l2.5 2.5v8.5h-11zM5 2.5V6h5V2.5M5 13.5v-4h6v4',
  home: 'M2 8l6-5.5L14 8M4 6.5v7h8v-7',
  close: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  check: 'M3 8.5 6.5 12 13 4.5',
  warning: 'M8 2.2 14.3 13.3H1.7zM8 6.5v3M8 11.4v.1',
  clock: 'M8 14A6 6 0 1 0 8 2a6 6 0 0 0 0 12zM8 4.8V8l2.2 1.4',
  up: 'M4 10l4-4 4 4',
  down: 'M4 6l4 4 4-4',
  right: 'M6 4l4 4-4 4',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  theme: 'M8 14A6 6 0 1 0 8 2a6 6 0 0 0 0 12zM8 2v12M8 5h5M8 8h6M8 11h5',
  sideLeft: 'M2 3h12v10H2zM6 3v10',
  sideRight: 'M2 3h12v10H2zM10 3v10',
  split: 'M2 3h12v10H2zM2 8h12',
  wave: 'M1.5 8c2-7 4.5-7 6.5 0s4.5 7 6.5 0',
  stepInto: 'M8 2v7.5M5 6.5l3 3 3-3M8 13v.1',
  stepOver: 'M2.5 9a5.5 5.5 0 0 1 10.5-1M13.5 4.5v4h-4M8 13v.1',
  stepOut: 'M8 9.5V2M5 5l3-3 3 3M8 13v.1',
};
export type IconName = keyof typeof PATHS;

export function Icon({ name, size = 15 }: { name: IconName; size?: number }): JSX.Element {
  return (
    <svg class="icon" width={size} height={size} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
