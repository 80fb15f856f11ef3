import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scheduler } from './scheduler.ts';

test('tasks run once, at their latest time, and in the order of their creation when due together', () => {
  const order = fc.tuple(fc.nat(5), fc.constantFrom(0, 1, 1.5, 2, 3, Infinity));
  fc.assert(
    fc.property(fc.array(order, { maxLength: 30 }), fc.boolean(), (orders, restored) => {
      const scheduler = new Scheduler();
      const ran: [number, number][] = [];
      const tasks = [0, 1, 2, 3, 4, 5].map((slot) =>
        scheduler.createTask((cycle) => ran.push([slot, cycle])),
      );
      for (const [slot, cycle] of orders) scheduler.schedule(tasks[slot], cycle);
      if (restored) {
        const state = scheduler.save();
        for (const task of tasks) scheduler.schedule(task, 2);
        scheduler.restore(state);
      }
      while (scheduler.next < Infinity) scheduler.runNext();
      const latest = [...new Map(orders)].filter(([, cycle]) => cycle < Infinity);
      expect(ran).toEqual(latest.sort((a, b) => a[1] - b[1] || a[0] - b[0]));
    }),
    { seed: 1 },
  );
});
