import type { RawValue } from '../scenario/scenario.ts';
import type { EventQueue } from './event-queue.ts';
import type { Control } from './controls.ts';
import { layerAt, type Layer, type Layers } from './layers.ts';

/** A staircase takes a step each 100 µs, within these bounds on their number. */
const STEP_TIME = 100e-6;
const FEWEST_STEPS = 20;
const MOST_STEPS = 1000;

export interface Assignment {
  id: number;
  value: RawValue;
  ramp: number;
  temporary: boolean;
}

/** Carries out `set` events, with their ramps and their undoing. */
export class Setter {
  constructor(
    private readonly layers: Layers,
    private readonly queue: EventQueue,
    private readonly controlOf: (path: string) => Control,
  ) {}

  set(path: string, { id, value, ramp, temporary }: Assignment, time: number): void {
    const control = this.controlOf(path);
    const to = control.parse(value);
    const from = ramp > 0 ? control.actual(time) : to;
    // A value that is absent, such as a current limit, has nothing to ramp from.
    const end = Number.isFinite(from) ? time + ramp : time;
    const layer = { id, from, to, start: time, end, temporary };
    this.layers.add(control.key, layer, temporary ? control.standing(time) : NaN);
    this.stepRamp(path, id, 0, time);
  }

  /** A ramp goes on while another event covers it, and shows again when that is undone. */
  stepRamp(path: string, id: number, step: number, time: number): void {
    const control = this.controlOf(path);
    const layer = this.layers.find(control.key, id);
    if (!layer) return;
    if (layer === this.layers.top(control.key)) show(control, layer, time);
    if (time >= layer.end) return;
    const length = layer.end - layer.start;
    const steps =
      control.ramp === 'line'
        ? 1
        : Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, Math.round(length / STEP_TIME)));
    const at = step + 1 >= steps ? layer.end : layer.start + (length * (step + 1)) / steps;
    this.queue.add({ at, id, task: 'ramp', path, step: step + 1 });
  }

  /** False if a later event has the say over the path. */
  undo(path: string, id: number, time: number): boolean {
    const control = this.controlOf(path);
    const uncovered = this.layers.remove(control.key, id);
    if (uncovered) show(control, uncovered, time);
    return uncovered !== undefined;
  }
}

function show(control: Control, layer: Layer, time: number): void {
  const sloping = control.ramp === 'line' && time < layer.end;
  control.write(
    layerAt(layer, time),
    time,
    sloping ? (layer.to - layer.from) / (layer.end - layer.start) : 0,
  );
}
