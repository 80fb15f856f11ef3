import { describe, expect, test } from 'vitest';
import { runScenario } from '../session/session.ts';
import { createSimulation } from './simulation.ts';
import { example, record, RL, scenarioOf } from './testing/bench.ts';

// Both firmwares give `setpoint` the initial value 2000 in C.
describe.each(['speed-step', 'avr-speed'])('in %s, an event on a variable', (name) => {
  async function setpointAt(milliseconds: number[], events: string, set = {}) {
    const simulation = await createSimulation(await example(name, { events: `[${events}]`, ...set }));
    const rows = record(simulation, ['fw.setpoint'], 0.25e-3);
    simulation.runUntil(0.012);
    return milliseconds.map((ms) => rows()[4 * ms][1]);
  }
  const initially = { 'firmware.set': '{}' };

  test('that comes before main is undone to the initial value', async () => {
    const event = '{ at: 0 ms, set: { fw.setpoint: 5 }, for: 6 ms }';
    expect(await setpointAt([5, 7], event, initially)).toEqual([5, 2000]);
    expect(await setpointAt([5, 7], event, { 'firmware.set': '{ setpoint: 700 }' })).toEqual([5, 700]);
  });

  test('ramps from the initial value', async () => {
    const event = '{ at: 0 ms, set: { fw.setpoint: 3000 }, ramp: 10 ms }';
    expect(await setpointAt([5.25, 11], event, initially)).toEqual([2520, 3000]);
  });

  test('ramps from what another has set at the same instant', async () => {
    const events =
      '{ at: 5 ms, set: { fw.setpoint: 100 } }, { at: 5 ms, set: { fw.setpoint: 500 }, ramp: 4 ms }';
    expect(await setpointAt([7.25], events)).toEqual([320]);
  });

  test('that follows another at once is undone to the value before both', async () => {
    const pulse = (at: number) => `{ at: ${at} s, set: { fw.setpoint: 9 }, for: ${2 ** -9} s }`;
    expect(await setpointAt([7, 9], `${pulse(2 ** -8)}, ${pulse(3 * 2 ** -9)}`, initially)).toEqual([
      9, 2000,
    ]);
  });
});

describe('a variable whose sign is a guess', () => {
  async function warnings(signal: string, values: number[]) {
    const { events } = await runScenario(
      await scenarioOf({
        ...RL,
        firmware: '../sim-core/firmware/fixtures/signs.elf',
        record: { signals: [signal] },
        events: values.map((value, i) => ({ at: `${2 + i} ms`, set: { [signal]: value } })),
      }),
    );
    return events.filter(({ code }) => code === 'sign-unknown').map(({ message }) => message);
  }

  test('gets one warning, and only when the sign makes a difference', async () => {
    expect(await warnings('fw.speed', [32767])).toEqual([]);
    expect(await warnings('fw.speed', [5, 40000, -1])).toEqual([
      expect.stringMatching(
        /^fw.speed is shown as -25536,.*should be 40000, write "speed: { type: uint16 }"/,
      ),
    ]);
  });

  test('gets it at once if it is a constant', async () => {
    expect(await warnings('fw.lowest', [])).toEqual([expect.stringContaining('should be -1000')]);
  });
});

test('a held shaft does not hide that the firmware never drives the gates', async () => {
  const scenario = await scenarioOf({ ...RL, firmware: '../sim-core/firmware/fixtures/signs.elf' });
  expect((await runScenario(scenario)).standstill).toMatch(/dynamometer holds.*PWM was never enabled/);
});
