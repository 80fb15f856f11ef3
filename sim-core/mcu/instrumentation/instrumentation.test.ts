import { describe, expect, test } from 'vitest';
import { CYCLE, ENTRY_CYCLES, RAM, STACK, ToyCpu } from './testing/toy-cpu.ts';

const bytes = (cpu: ToyCpu, offset: number, count: number) => [
  ...cpu.state.ram.slice(offset, offset + count),
];

describe('on a CPU with 32-bit addresses and a link register', () => {
  /** Nine cycles a round, in which all four bytes of a value get the round's number. */
  const COUNTER = `main: call count | jump main
    count: ld 0 | inc | st 0 | st 1 | st 2 | st 3 | ret
    handler: jump out | out: reti`;
  /** Copies a value a byte at a time. */
  const READER = `main: ld 0 | st 4 | nop | ld 1 | st 5 | done: jump main
    handler: nop | jump out | out: reti`;

  test('a watch shows each value once and whole, wherever an interrupt comes', () => {
    for (let at = 0; at < 18; at++) {
      const cpu = new ToyCpu(COUNTER);
      const seen: number[][] = [];
      cpu.instrumentation.memory.watch(RAM, 4, () => seen.push(bytes(cpu, 0, 4)));
      cpu
        .runUntil(at)
        .request()
        .runUntil(3 * 9 + ENTRY_CYCLES + 2);
      expect(seen).toEqual([1, 2, 3].map((n) => [n, n, n, n]));
    }
  });

  test('a return through the link register is a safe point', () => {
    const cpu = new ToyCpu(COUNTER);
    const times: number[] = [];
    cpu.instrumentation.memory.watch(RAM, 4, (time) => times.push(time));
    cpu.runUntil(18);
    expect(times).toEqual([8 * CYCLE, 17 * CYCLE]);
  });

  test('a write never lands between the reads of its bytes, even with an interrupt there', () => {
    for (let at = 1; at < 13; at++) {
      const cpu = new ToyCpu(READER).runUntil(at).request();
      const copies = new Set<string>();
      cpu.instrumentation.memory.write({ address: RAM, bytes: [7, 7] });
      while (cpu.cycle < 50) {
        if (cpu.runUntil(cpu.cycle + 1).pc === cpu.labels.done) copies.add(String(bytes(cpu, 4, 2)));
      }
      copies.delete('0,0');
      expect([...copies]).toEqual(['7,7']);
    }
  });

  test('a preset outlasts start-up', () => {
    const cpu = new ToyCpu('put 0 0 | call main | main: jump main', [{ address: RAM, bytes: [42] }]);
    expect(cpu.instrumentation.memory.expected!()(RAM)).toBe(42);
    expect([bytes(cpu.runUntil(2), 0, 1), bytes(cpu.runUntil(3), 0, 1)]).toEqual([[0], [42]]);
  });

  test('a breakpoint halts before its instruction each time, and not at its low 16 bits', () => {
    const cpu = new ToyCpu(COUNTER);
    const { debug } = cpu.instrumentation;
    const { main, count } = cpu.labels;
    debug.setBreakpoints({ addresses: [count, main % 0x10000], writes: [] });
    expect([cpu.runUntil(99).cycle, cpu.runUntil(99).cycle]).toEqual([1, 10]);
    expect([debug.halt, debug.addressBits]).toEqual([{ reason: 'breakpoint', address: count }, 32]);
    expect([debug.cpuRegisters()[0].value, debug.stackPointer]).toEqual([main + 4, STACK]);
    expect([main, count].map((at) => debug.disassemble(at).text)).toEqual(['call count', 'ld value']);
  });

  test('it halts after a write, and after a step', () => {
    const cpu = new ToyCpu(COUNTER);
    const { debug } = cpu.instrumentation;
    debug.setBreakpoints({ addresses: [], writes: [{ address: RAM + 2, size: 1 }] });
    expect([cpu.runUntil(99).cycle, debug.halt]).toEqual([6, { reason: 'write', address: RAM + 2 }]);
    debug.stepUntil(() => true);
    expect([cpu.runUntil(99).cycle, debug.halt?.reason]).toEqual([7, 'step']);
  });

  test('calls and interrupts take no stack, and frames do', () => {
    const depthOf = (source: string) =>
      new ToyCpu(source).runUntil(8).request().runUntil(40).instrumentation.stack.state.deepest;
    expect(depthOf(COUNTER)).toBe(0);
    const frames = 'main: addsp -1000 | loop: jump loop | handler: addsp -24 | addsp 24 | reti';
    expect(depthOf(frames)).toBe(1024);
    expect(depthOf(`addsp -8 | ldsp -2000 | ${frames}`)).toBe(1024);
  });

  test('a handler is timed to its return, though it loads the stack pointer as it found it', () => {
    const cpu = new ToyCpu('main: jump main | handler: ldsp 0 | nop | reti').runUntil(10).request();
    expect(cpu.runUntil(10 + ENTRY_CYCLES + 2).interruptDepth).toBe(1);
    const { interrupts, interruptLoad } = cpu.runUntil(100).interrupts.profile(100);
    const latency = expect.closeTo(ENTRY_CYCLES * CYCLE, 12);
    const worstDuration = expect.closeTo((ENTRY_CYCLES + 3) * CYCLE, 12);
    expect(interrupts).toEqual([
      { name: 'TICK', count: 1, worstLatency: latency, meanLatency: latency, worstDuration },
    ]);
    expect(interruptLoad).toBeCloseTo((ENTRY_CYCLES + 3) / 100, 12);
  });

  test('a handler that cuts the stack back has ended', () => {
    const cpu = new ToyCpu('main: addsp -8 | loop: jump loop | handler: ldsp 0 | jump main');
    expect(cpu.runUntil(5).request().runUntil(20).interruptDepth).toBe(0);
  });

  test('a value that is half written, and a write that waits, go on from a saved state', () => {
    const cpu = new ToyCpu(COUNTER);
    const seen: number[] = [];
    cpu.instrumentation.memory.watch(RAM, 4, () => seen.push(cpu.peek(RAM + 3)));
    cpu.runUntil(5).instrumentation.memory.write({ address: RAM + 8, bytes: [1, 2] });
    const saved = structuredClone(cpu.save());
    cpu.runUntil(18).restore(saved);
    expect(bytes(cpu, 8, 2)).toEqual([0, 0]);
    expect([bytes(cpu.runUntil(18), 8, 2), seen]).toEqual([
      [1, 2],
      [1, 2, 1, 2],
    ]);
  });
});
