import { expect, test } from 'vitest';
import { Stateful } from './state.ts';

class Counter {
  count = 0;
  tick() {
    return ++this.count;
  }
}

class Timer extends Stateful {
  readonly state = { due: Infinity };
  restores = 0;
  override restore(saved: unknown) {
    super.restore(saved);
    this.restores++;
  }
}

class Part extends Stateful {
  readonly state = {
    level: NaN,
    frame: undefined as { bits: number[] } | undefined,
    values: {} as Record<string, number>,
    warned: new Set<string>(),
    memory: new Uint8Array(2),
    counters: [new Counter()],
    timer: new Timer(),
    table: Object.freeze([1, 2]),
  };
}

function change({ state }: Part) {
  state.level = 1;
  (state.frame ??= { bits: [] }).bits.push(1);
  state.values[`key${state.counters[0].tick()}`] = 1;
  state.warned.add(`code${state.warned.size}`);
  state.memory[1]++;
  state.timer.state.due = state.memory[1];
}

test.each([0, 1, 2])('a state saved after %i changes can be restored again and again', (changes) => {
  const [part, untouched] = [new Part(), new Part()];
  for (let i = 0; i < changes; i++) [part, untouched].forEach(change);
  const saved = part.save();
  for (let round = 0; round < 2; round++) {
    change(part);
    part.restore(saved);
    expect({ ...part.state, timer: part.state.timer.state }).toStrictEqual({
      ...untouched.state,
      timer: untouched.state.timer.state,
    });
  }
});

test('another part takes the state after it has been cloned, and keeps its own objects', () => {
  const [part, other] = [new Part(), new Part()];
  const { memory, timer } = other.state;
  const [counter] = other.state.counters;
  change(part);
  other.restore(structuredClone(part.save()));
  expect([memory[1], timer.state.due, timer.restores, counter.tick()]).toEqual([1, 1, 1, 2]);
  expect(other.state.counters[0]).toBe(counter);
});

test('a restore does not write into plain data, which may belong to someone else', () => {
  const part = new Part();
  change(part);
  const saved = part.save();
  const borrowed = (part.state.frame = { bits: [0, 0] });
  part.restore(saved);
  expect([borrowed, part.state.frame]).toEqual([{ bits: [0, 0] }, { bits: [1] }]);
});

test('what is frozen is shared', () => {
  const [part, other] = [new Part(), new Part()];
  other.restore(part.save());
  expect(other.state.table).toBe(part.state.table);
});
