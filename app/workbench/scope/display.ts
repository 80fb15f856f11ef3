import { computed, signal } from '@preact/signals';
import type { WindowData, WindowRequest } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Answer, Question } from '../session/answers.ts';
import type { Session } from '../session/session.ts';
import { isLanes } from './arrangement.ts';
import { rangeAround, timeTicks, valueTicks, type Range, type Ticks } from './axis.ts';
import type { Plots } from './plots.ts';
import { extremesOf } from './readings.ts';
import type { ScopeView } from './view.ts';

// All sizes are in pixels.
export const MARGIN = { left: 54, right: 24, top: 14, bottom: 22 };
/** Above each plot, for its legend. */
export const HEADER = 19;
const LANES_HEADER = 10;
const LANE = { least: 9, most: 20 };
const LEAST_PLOT = 26;

export interface FrameQuestion extends Question {
  request: WindowRequest;
  /** How far into the window the run has come, so that it is asked again when there is more to see. */
  reached: number;
  held?: number;
  trigger?: number;
}

export interface Runs {
  live?: WindowData;
  held?: WindowData;
}

/** All that the scope draws at one time. */
export type Frame = Answer<FrameQuestion, Runs>;

export interface Row {
  names: readonly string[];
  lanes: boolean;
  top: number;
  height: number;
}

/** The least room for a label. */
const TICK_PIXELS = { time: 84, value: 13 };

export interface ValueAxis extends Ticks {
  row: Row;
  range: Range;
  /** The unit of the labels. */
  title: string;
  fontSize: number;
}

export interface Axes {
  time: Ticks & { caption: string };
  values: ValueAxis[];
}

function laneAxis(row: Row): ValueAxis {
  const { names, height } = row;
  return {
    row,
    range: [0, names.length],
    values: names.map((_, i) => names.length - i - 0.5),
    labels: names.map((name) => name.replace(/^pin\./, '')),
    title: '',
    fontSize: Math.min(10, Math.floor(height / names.length)),
  };
}

export const yOf = ({ row, range: [low, high] }: ValueAxis, value: number): number =>
  row.top + (row.height * (high - value)) / (high - low);

/** The frame on screen, with its plots' places and axes. */
export class Display {
  /** What is on screen now. Overlays follow this rather than the view, so that they move with the traces. */
  readonly drawn = signal<Frame | undefined>(undefined);

  readonly drawnRange = computed(() => {
    const request = this.drawn.value?.asked.request;
    return request ? ([request.from, request.to] as const) : this.view.range.value;
  });

  /** Those of the frame on screen. */
  readonly drawnAxes = signal<Axes | undefined>(undefined);
  /** What a drag has selected so far: a stretch of time, or of one plot's values. */
  readonly selection = signal<{ from: number; to: number; row?: Row } | undefined>(undefined);
  /** The room that the plots have. */
  readonly room = signal({ width: 0, height: 0 });
  readonly plotWidth = computed(() => Math.max(0, this.room.value.width - MARGIN.left - MARGIN.right));

  /** The plots share the height. Where they cannot fit, they are higher than the room and it scrolls. */
  readonly geometry = computed(() => {
    const known = this.session.signalsByName.value;
    const kinds = this.plots.arrangement.value.map((names) => ({ names, lanes: isLanes(names, known) }));
    const laneCount = kinds.reduce((sum, { names, lanes }) => sum + (lanes ? names.length : 0), 0);
    const analogCount = kinds.filter(({ lanes }) => !lanes).length;
    const headers = analogCount * HEADER + (kinds.length - analogCount) * LANES_HEADER;
    const free = this.room.value.height - MARGIN.top - MARGIN.bottom - headers;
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
    return { rows, bottom, width: this.room.value.width, height: bottom + MARGIN.bottom };
  });

  constructor(
    private readonly session: Session,
    private readonly view: ScopeView,
    private readonly plots: Plots,
  ) {}

  xOf(time: number): number {
    const [from, to] = this.drawnRange.value;
    return MARGIN.left + (this.plotWidth.value * (time - from)) / (to - from);
  }

  /** The time at a place in the plots, or at the nearest edge of them. */
  timeAt(x: number): number {
    const [from, to] = this.drawnRange.value;
    return from + (to - from) * Math.max(0, Math.min(1, (x - MARGIN.left) / this.plotWidth.value));
  }

  rowAt(y: number): Row | undefined {
    return this.geometry.value.rows.find(({ top, height }) => y >= top - HEADER && y <= top + height);
  }

  isDrawn(time: number): boolean {
    const [from, to] = this.drawnRange.value;
    return time >= from && time <= to;
  }

  /** Seconds per pixel. */
  resolution(): number {
    return (this.drawnRange.value[1] - this.drawnRange.value[0]) / this.plotWidth.value;
  }

  drawnAxisOf(name: string): ValueAxis | undefined {
    return this.drawnAxes.value?.values.find(({ row }) => row.names.includes(name));
  }

  private valueAxis(row: Row, { live, held }: Runs): ValueAxis {
    const { names, height } = row;
    const extremes = extremesOf(names.flatMap((name) => [live?.traces[name], held?.traces[name]]));
    const before = this.session.state.value === 'running' ? this.drawnAxisOf(names[0])?.range : undefined;
    const range = this.view.valueRanges.value.get(names[0]) ?? rangeAround(extremes, before);
    const unit = [...new Set(names.map((name) => this.plots.infoOf(name).unit).filter(Boolean))].join(', ');
    const most = Math.max(2.5, Math.min(8, height / TICK_PIXELS.value));
    return { row, range, ...valueTicks(range, most, unit), fontSize: 11 };
  }

  axesOf({ asked: { request, trigger }, result }: Frame): Axes {
    const { rows } = this.geometry.value;
    const most = Math.max(2, this.plotWidth.value / TICK_PIXELS.time);
    return {
      time: timeTicks([request.from, request.to], most, trigger),
      values: rows.map((row) => (row.lanes ? laneAxis(row) : this.valueAxis(row, result ?? {}))),
    };
  }
}
