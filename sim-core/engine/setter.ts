import type { RawValue } from '../base/units/unit.ts';
import { Stateful } from '../base/state.ts';
import type { EventQueue } from './event-queue.ts';
import type { Control } from './controls.ts';

/** A staircase takes a step each 100 µs, within these bounds on their number. */
const STEP_TIME = 100e-6;
const FEWEST_STEPS = 20;
const MOST_STEPS = 1000;

/** A value that an event gave to a path: a straight line from `start` to `end`, and level after that. */
export interface Layer {
  id: number;
  from: number;
  to: number;
  start: number;
  end: number;
  /** True if it will be undone. */
  temporary: boolean;
}

function layerAt({ from, to, start, end }: Layer, time: number): number {
  return time >= end ? to : from + ((to - from) * (time - start)) / (end - start);
}

/** Lets `set` events overlap: the latest one shows, and undoing it uncovers what lies beneath. */
export class Layers extends Stateful {
  protected readonly state = { stacks: {} as Record<string, readonly Layer[]> };

  top(path: string): Layer | undefined {
    return this.state.stacks[path]?.at(-1);
  }

  find(path: string, id: number): Layer | undefined {
    return this.state.stacks[path]?.find((layer) => layer.id === id);
  }

  /** `standing`, for a temporary layer, is the path's present value: firmware may have changed it since the last event. */
  add(path: string, layer: Layer, standing: number): void {
    const top = this.top(path);
    const inForce = top !== undefined && (top.temporary || top.end > layer.start);
    const base: Layer = { id: -1, from: standing, to: standing, start: 0, end: 0, temporary: false };
    const beneath = !layer.temporary ? [] : inForce ? this.state.stacks[path] : [base];
    this.state.stacks[path] = [...beneath, layer];
  }

  /** Returns the layer that this uncovers, if it was on top. */
  remove(path: string, id: number): Layer | undefined {
    const wasOnTop = this.top(path)?.id === id;
    this.state.stacks[path] = this.state.stacks[path].filter((layer) => layer.id !== id);
    return wasOnTop ? this.top(path) : undefined;
  }
}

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
