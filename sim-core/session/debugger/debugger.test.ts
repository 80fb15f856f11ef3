import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { functionAt, lineAt } from '../../firmware/source-lines.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { writeSRecords } from '../../firmware/srecord.ts';
import { scratchFolder } from '../../../app/testing/cli.ts';
import { nodeFiles } from '../../../app/node/files.ts';
import { Timeline } from '../../analysis/timeline/timeline.ts';
import { prepareSimulation } from '../../engine/simulation.ts';
import { Session } from '../session.ts';
import type { Breakpoint } from './breakpoints.ts';
import { Debugger } from './debugger.ts';
import type { Step } from './stepping.ts';
import { locate, look as lookAt, readValue } from './views.ts';

const SHORT_AT = 0.02;
const TEXT = `
version: 1
duration: 25 ms
firmware: firmware/hall-drive/hall-drive.elf
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
events: [{ at: ${SHORT_AT} s, fault: short, between: [a, ground], resistance: 0.1 ohm, inductance: 10 uH },
         { at: ${SHORT_AT} s, fault: short, between: [b, ground], resistance: 0.1 ohm, inductance: 10 uH }]
measure: { firstHigh: first(ibus > 3 A), trip: first(trip), heat: i2t(ia), rises: count(hallA) }
`;
/** Seconds: DIV and an interrupt's entry take 7 and 9 cycles of 125 ns, and nothing takes longer. */
const LONGEST_INSTRUCTION = 9 * 125e-9;

const source = readFileSync(`${nodeFiles.library}/firmware/hall-drive/drive.c`, 'utf8').split('\n');
const lineOf = (code: string) => source.findIndex((line) => line.includes(code)) + 1;
const at = (text: string): Breakpoint => ({ kind: 'code', text });

async function bench(breakpoints: Breakpoint[] = [], text = TEXT) {
  const scenario = await loadScenario(`${nodeFiles.library}/debugged.yaml`, nodeFiles, { text });
  const timeline = new Timeline(await prepareSimulation(scenario));
  const debug = Debugger.of(timeline.simulation)!;
  const session = new Session(timeline.simulation, { slice: 0.02, timeline, debugger: debug });
  debug.setBreakpoints(breakpoints);
  const look = () => {
    const view = lookAt(debug, { address: 0, size: 0x360 });
    const { firmware } = scenario;
    return { ...view, line: lineAt(firmware!, view.pc)?.line, in: functionAt(firmware!, view.pc)?.name };
  };
  const resume = () => (session.resume(), session.stopped().then(look));
  const step = (kind: Step) => (session.step(kind), session.stopped().then(look));
  return { session, debug, look, resume, step };
}

async function plainRun() {
  const { resume, session } = await bench();
  await resume();
  return { result: session.assessment.result(), state: session.simulation.save() };
}

const measured = async (name: string) =>
  (await plainRun()).result.measures.find((each) => each.name === name)!;

test('stopping, stepping and looking leave every bit of the result as it was', async () => {
  const { session, resume, step, debug } = await bench([
    at('control_speed'),
    { kind: 'write', text: 'demand' },
    { kind: 'condition', text: 'ibus > 3 A' },
    { kind: 'trip', text: '' },
  ]);
  const steps: Step[] = ['into', 'instruction', 'over', 'out'];
  const causes = new Set<string | undefined>();
  for (let stops = 0; session.status.time < 0.024; stops++) {
    const { stop } = await (stops % 3 === 0 ? step(steps[(stops / 3) % 4]) : resume());
    if (stop) causes.add(stop.breakpoint?.kind ?? 'step');
  }
  expect(readValue(debug, 'trips')?.value).toBe(1);
  debug.setBreakpoints([]);
  await resume();
  expect(causes).toEqual(new Set(['code', 'write', 'condition', 'trip', 'step']));
  const plain = await plainRun();
  expect(session.assessment.result()).toEqual(plain.result);
  expect(session.simulation.save()).toEqual(plain.state);
});

describe('breakpoints', () => {
  test('on a line, it stops there once for each turn of the 1 ms loop', async () => {
    const line = lineOf('tachometer_update();');
    const { resume } = await bench([at(`drive.c:${line}`)]);
    await resume();
    const first = await resume();
    expect(first).toMatchObject({
      line,
      in: 'control_speed',
      stop: { breakpoint: { text: `drive.c:${line}` } },
    });
    let last = first;
    for (let turn = 0; turn < 10; turn++) last = await resume();
    // The main loop notices a millisecond up to a PWM interrupt late.
    expect(Math.abs(last.time - first.time - 0.01)).toBeLessThan(62.5e-6);
  });

  test('a line without code gives way to the next, and an address is taken as it is', async () => {
    const { debug } = await bench();
    const line = lineOf('tachometer_update();');
    const [blank, own, ...plain] = debug.setBreakpoints(
      [`DRIVE.C:${line - 1}`, `drive.c:${line}`, '$8a10', '0x8A10', '8A10'].map(at),
    );
    expect(blank.addresses).toEqual(own.addresses);
    expect(plain.map(({ addresses }) => addresses)).toEqual([[0x8a10], [0x8a10], [0x8a10]]);
  });

  test('on a write, it stops just after the instruction that wrote', async () => {
    const { resume, debug } = await bench();
    debug.setBreakpoints([at('control_speed')]);
    await resume();
    debug.setBreakpoints([{ kind: 'write', text: 'fw.fault_code' }]);
    expect(readValue(debug, 'fault_code')?.value).toBe(0);
    expect((await resume()).time).toBeGreaterThan(SHORT_AT);
    expect(readValue(debug, 'fault_code')?.value).toBe(2);
  });

  test.each([
    ['firstHigh', { kind: 'condition', text: 'ibus > 3 A' }],
    ['trip', { kind: 'trip', text: '' }],
  ] as const)(
    '%s: it stops within an instruction of the instant that a measure finds',
    async (name, breakpoint) => {
      const { value } = await measured(name);
      const { stop, time } = await (await bench([breakpoint])).resume();
      expect(stop!.seen!.time).toBeCloseTo(value!, 12);
      expect(time - value!).toBeGreaterThanOrEqual(0);
      expect(time - value!).toBeLessThanOrEqual(LONGEST_INSTRUCTION);
    },
  );

  test('a condition stops the run each time that it becomes true, and only then', async () => {
    const { session, resume } = await bench(
      [{ kind: 'condition', text: 'angle > 180 deg' }],
      `${TEXT}load: { speed: 3000 rpm }`,
    );
    const times = [];
    for (let view = await resume(); session.status.state === 'halted'; view = await resume())
      times.push(view.stop!.seen!.time);
    // With 8 pole pairs an electrical turn takes 2.5 ms.
    expect(times).toEqual(
      Array.from({ length: 10 }, (_, turn) => expect.closeTo(0.00125 + turn * 0.0025, 9)),
    );
  });

  test('a rewind passes them by, and they hold again after it', async () => {
    const { session, resume, look } = await bench([
      { kind: 'trip', text: '' },
      { kind: 'condition', text: 'time > 10 ms' },
    ]);
    const stops = [await resume(), await resume()];
    await resume();
    session.rewind(0.024);
    expect(look().stop).toBeUndefined();
    expect((await resume()).time).toBeGreaterThanOrEqual(0.025);
    session.rewind(0.005);
    expect([(await resume()).time, (await resume()).time]).toEqual(stops.map(({ time }) => time));
  });

  test.each([
    [at('control_sped'), /control_speed/],
    [at('drive.c:9999'), /no code from line 9999/],
    [at('driv.c:1'), /drive\.c/],
    [at('$12345'), /beyond/],
    [{ kind: 'write', text: 'setpint' }, /setpoint/],
    [{ kind: 'condition', text: 'ibus > 3 V' }, /V/],
  ] as const)('%j is explained, and the run goes on', async (breakpoint, problem) => {
    const { debug, resume, session } = await bench();
    expect(debug.setBreakpoints([breakpoint])[0].problem).toMatch(problem);
    await resume();
    expect(session.status.state).toBe('finished');
  });
});

test.each([12, 16, 22, 32])(
  'breakpoints and views reach the last of %i-bit addresses, and no further',
  async (bits) => {
    const { debug } = await bench();
    const end = 2 ** bits;
    const disassemble = (address: number) => ({ address, bytes: [0], text: 'NOP', flow: 'plain' });
    const wider = { addressBits: bits, disassemble, setBreakpoints() {} };
    for (const [key, value] of Object.entries(wider)) Object.defineProperty(debug.port, key, { value });
    debug.simulation.controller.memory!.peek = (address) => address % 251;
    const [last, beyond] = debug.setBreakpoints([end - 1, end].map((each) => at(`$${each.toString(16)}`)));
    expect(last.addresses).toEqual([end - 1]);
    expect(beyond.problem).toContain(`the last address, $${(end - 1).toString(16).toUpperCase()}.`);
    const { address } = locate(debug, (end - 1).toString(16));
    const { memory, listing } = lookAt(debug, { address, size: 2 }, end - 2);
    expect(memory).toEqual({ address: end - 2, bytes: [(end - 2) % 251, (end - 1) % 251] });
    expect(listing.at(-1)!.address).toBe(end - 1);
  },
);

describe('steps', () => {
  async function stoppedAt(text: string) {
    const stopped = await bench([at(text)]);
    for (let turn = 0; turn < 3; turn++) await stopped.resume();
    stopped.debug.setBreakpoints([]);
    return stopped;
  }

  test('over runs through a call, and the interrupts that come during it, to the next line', async () => {
    const line = lineOf('output = speed_loop(');
    const { step, debug } = await stoppedAt(`drive.c:${line}`);
    const before = readValue(debug, 'periods')!.value;
    expect(await step('over')).toMatchObject({ line: line + 1, in: 'control_speed' });
    expect(readValue(debug, 'periods')!.value).not.toBe(before);
  });

  test('into enters the call, and out comes back from it', async () => {
    const line = lineOf('tachometer_update();');
    const { step } = await stoppedAt(`drive.c:${line}`);
    expect((await step('into')).in).toBe('tachometer_update');
    await step('over');
    expect(await step('out')).toMatchObject({ line: line + 1, in: 'control_speed' });
    expect((await step('out')).in).toBe('drive_poll');
  });

  test('stepping through the main loop for many PWM periods never lands in a handler', async () => {
    const { step, look } = await stoppedAt('drive_poll');
    await step('out');
    const end = look().time + 5 * 62.5e-6;
    while (look().time < end) expect((await step('over')).in).toBe('main');
  });

  test('out of a handler leads to the code that it interrupted', async () => {
    const { step, look } = await stoppedAt('on_pwm_period');
    const { cpu, memory } = look();
    const stackPointer = cpu.find(({ name }) => name === 'SP')!.value;
    // An interrupt stacks PCL, PCH, X, A and CCR, in that order.
    expect((await step('out')).pc).toBe(
      memory.bytes[stackPointer + 4] * 256 + memory.bytes[stackPointer + 5],
    );
  });

  test('a run stands at the reset vector, and an instruction step moves on by one instruction', async () => {
    const { step, debug } = await bench();
    // The first step only lets the power-on reset pass.
    await step('instruction');
    const [high, low] = lookAt(debug, { address: 0xfffe, size: 2 }).memory.bytes;
    const { pc, listing } = lookAt(debug, { address: 0, size: 0 });
    expect(pc).toBe(high * 256 + low);
    expect((await step('instruction')).pc).toBe(
      pc + listing.find(({ address }) => address === pc)!.bytes.length,
    );
  });
});

describe('firmware that sleeps', () => {
  const [WAIT, AFTER_WAIT] = [0x8007, 0x8008];

  function sleeper(): string {
    // COP off, TIMA overflow interrupt on, CLI; then WAIT and back. The handler clears TOF and returns.
    const code = Buffer.from('6e011f6e400e9a' + '8f20fd' + '1f0e80', 'hex');
    const image = writeSRecords([
      { address: 0x8000, bytes: code },
      { address: 0xffe4, bytes: Uint8Array.of(0x80, 0x0a) },
      { address: 0xfffe, bytes: Uint8Array.of(0x80, 0x00) },
    ]);
    const folder = scratchFolder({ 'sleeper.s19': image });
    return `{ version: 1, duration: 200 ms, firmware: '${folder}/sleeper.s19', motor: maxon-ec45-flat-30w }`;
  }

  test('stops on a condition at once, not when it next wakes', async () => {
    const { resume } = await bench([{ kind: 'condition', text: 'time > 30 ms' }], sleeper());
    // The bus runs at 1 MHz.
    expect(Math.abs((await resume()).time - 0.03)).toBeLessThan(1.001e-6);
  });

  test('is stepped over its sleep and the interrupt that ends it', async () => {
    const { resume, step } = await bench([at(WAIT.toString(16))], sleeper());
    await resume();
    expect((await step('over')).pc).toBe(AFTER_WAIT);
    const woken = await step('over');
    expect(woken.pc).toBe(WAIT);
    expect(woken.elapsed).toBeCloseTo(65536e-6, 4);
  });
});
