/** One reusable slot per event source. */
export interface Task {
  /** In bus cycles since power-on, Infinity when idle. Events off the bus clock's grid have a fraction. */
  readonly due: number;
  readonly slot: number;
}

interface Slot {
  due: number;
  readonly slot: number;
  readonly run: (cycle: number) => void;
}

/** The chip's event queue. Tasks that are due together run in the order in which they were created. */
export class Scheduler {
  /** When the earliest task is due. */
  next = Infinity;
  private first = 0;
  private readonly slots: Slot[] = [];

  /** `run` is given the cycle at which it was due, not the one that the CPU has reached. */
  createTask(run: (cycle: number) => void): Task {
    const task: Slot = { due: Infinity, slot: this.slots.length, run };
    this.slots.push(task);
    return task;
  }

  /** Replaces the task's earlier time, if it had one. */
  schedule(task: Task, cycle: number): void {
    this.slots[task.slot].due = cycle;
    if (cycle < this.next || (cycle === this.next && task.slot < this.first)) {
      this.next = cycle;
      this.first = task.slot;
    } else if (task.slot === this.first) this.findFirst();
  }

  cancel(task: Task): void {
    this.schedule(task, Infinity);
  }

  runNext(): void {
    const task = this.slots[this.first];
    const cycle = task.due;
    task.due = Infinity;
    this.findFirst();
    task.run(cycle);
  }

  runThrough(cycle: number): void {
    while (this.next <= cycle) this.runNext();
  }

  runBefore(cycle: number): void {
    while (this.next < cycle) this.runNext();
  }

  save(): number[] {
    return this.slots.map((task) => task.due);
  }

  restore(dues: readonly number[]): void {
    for (const task of this.slots) task.due = dues[task.slot];
    this.findFirst();
  }

  private findFirst(): void {
    const slots = this.slots;
    let next = Infinity;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i].due < next) {
        next = slots[i].due;
        this.first = i;
      }
    }
    this.next = next;
  }
}
