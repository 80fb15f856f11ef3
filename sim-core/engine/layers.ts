import { Stateful } from '../base/state.ts';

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

export function layerAt({ from, to, start, end }: Layer, time: number): number {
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
