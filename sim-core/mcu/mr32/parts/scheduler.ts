import type { Savable } from '../../../base/state.ts';

/** One reusable slot per event source. */
export interface Task {
  /** In bus cycles since power-on, Infinity when idle. Events off the bus clock's grid have a fraction. */
  readonly due: number;
  readonly slot: number;
}

class Slot implements Task {
  due = Infinity;
  /** The task that comes after it, while it is waiting. */
  later: Slot = this;

  constructor(
    readonly slot: number,
    readonly run: (cycle: number) => void,
  ) {}
}

/** The chip's event queue. Tasks that are due together run in the order in which they were created. */
export class Scheduler implements Savable {
  /** When the earliest task is due. */
  next = Infinity;
  private readonly slots: Slot[] = [];
  /** Begins and ends the ring of waiting tasks, which is in the order of their running. */
  private readonly ring = new Slot(-1, () => {});

  /** `run` is given the cycle at which it was due, not the one that the CPU has reached. */
  createTask(run: (cycle: number) => void): Task {
    const task = new Slot(this.slots.length, run);
    this.slots.push(task);
    return task;
  }

  /** Replaces the task's earlier time, if it had one. */
  schedule({ slot }: Task, cycle: number): void {
    const task = this.slots[slot];
    if (cycle === task.due) return;
    let before = this.ring;
    if (task.due !== Infinity) {
      while (before.later !== task) before = before.later;
      before.later = task.later;
    }
    task.due = cycle;
    if (cycle !== Infinity) {
      before = this.ring;
      while (before.later.due < cycle || (before.later.due === cycle && before.later.slot < slot))
        before = before.later;
      task.later = before.later;
      before.later = task;
    }
    this.next = this.ring.later.due;
  }

  cancel(task: Task): void {
    this.schedule(task, Infinity);
  }

  runNext(): void {
    const task = this.ring.later;
    const cycle = task.due;
    this.ring.later = task.later;
    this.next = task.later.due;
    task.due = Infinity;
    task.run(cycle);
  }

  save(): number[] {
    return this.slots.map((task) => task.due);
  }

  restore(dues: readonly number[]): void {
    for (const task of this.slots) this.schedule(task, dues[task.slot]);
  }
}
