import type { RawValue } from '../base/units/unit.ts';
import { Stateful } from '../base/state.ts';
import type { EventQueue } from './event-queue.ts';
import { type Control, type Controllable, findControl } from './controls.ts';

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

/** What a temporary layer lies on. With no event in force it is the present value, which firmware may have changed. */
function coveredLayers(stack: readonly Layer[], control: Control, time: number): readonly Layer[] {
  const top = stack.at(-1);
  if (top && (top.temporary || top.end > time)) return stack;
  const standing = control.standing(time);
  return [{ id: -1, from: standing, to: standing, start: 0, end: 0, temporary: false }];
}

export interface Assignment {
  id: number;
  value: RawValue;
  ramp: number;
  temporary: boolean;
}

/** Carries out `set` events and their ramps. They may overlap: the latest shows, and undoing it uncovers what lies beneath. */
export class Setter extends Stateful {
  /** By `Control.key`. The top layer is last. */
  protected readonly state = { stacks: {} as Record<string, readonly Layer[]> };

  constructor(
    private readonly queue: EventQueue,
    private readonly parts: Controllable,
  ) {
    super();
  }

  set(path: string, { id, value, ramp, temporary }: Assignment, time: number): void {
    const control = findControl(this.parts, path);
    const to = control.parse(value);
    const from = ramp > 0 ? control.actual(time) : to;
    // A value that is absent, such as a current limit, has nothing to ramp from.
    const end = Number.isFinite(from) ? time + ramp : time;
    const { stacks } = this.state;
    const beneath = temporary ? coveredLayers(stacks[control.key] ?? [], control, time) : [];
    stacks[control.key] = [...beneath, { id, from, to, start: time, end, temporary }];
    this.stepRamp(path, id, 0, time);
  }

  /** A ramp goes on while another event covers it, and shows again when that is undone. */
  stepRamp(path: string, id: number, step: number, time: number): void {
    const control = findControl(this.parts, path);
    const stack = this.state.stacks[control.key];
    const layer = stack.find((each) => each.id === id);
    if (!layer) return;
    if (layer === stack.at(-1)) show(control, layer, time);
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
    const control = findControl(this.parts, path);
    const { stacks } = this.state;
    const wasOnTop = stacks[control.key].at(-1)?.id === id;
    stacks[control.key] = stacks[control.key].filter((layer) => layer.id !== id);
    const uncovered = wasOnTop ? stacks[control.key].at(-1) : undefined;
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
