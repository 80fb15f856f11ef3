import { describe, expect, test } from 'vitest';
import { FLOATING } from '../mcu/controller.ts';
import { bench } from '../engine/testing/bench.ts';

const near = (value: number, digits: number) => expect.closeTo(value, digits);
/** The RL circuit's current, and that current behind a filter of 0.5 ms. */
const current = (t: number) => 6 * (1 - Math.exp(-t / 1e-3));
const filtered = (t: number) => 6 * (1 - 2 * Math.exp(-t / 1e-3) + Math.exp(-t / 0.5e-3));

describe('gates', () => {
  test('a gate is on at its active level only, and off while its pin floats', async () => {
    const { drive, valueAt } = await bench({ PWM2: { gate: 'al', activeLow: true } });
    const levels = ([0, 1, FLOATING] as const).map((level, i) => {
      for (const pin of ['PWM2', 'PWM4']) drive(pin, level, i * 1e-3);
      return [valueAt('al', i * 1e-3), valueAt('bl', i * 1e-3)];
    });
    expect(levels).toEqual([
      [1, 0],
      [0, 1],
      [0, 0],
    ]);
  });

  test('two gates of a leg that swap at one instant are no shoot-through', async () => {
    const { drive, simulation, events, puppet } = await bench({ PWM2: 'al' });
    drive('PWM1', 1, 1e-3);
    drive('PWM2', 1, 2e-3);
    puppet.outside.nextEventTime();
    drive('PWM1', 0, 2e-3);
    simulation.runUntil(5e-3);
    expect(events).toEqual([]);
  });
});

describe('comparators', () => {
  test('one without a filter switches when the current crosses', async () => {
    const { energise, edges, events } = await bench({ FAULT2: { compare: 'ibus', above: '3 A' } });
    energise(1e-3);
    expect(edges('FAULT2')).toEqual([[near(1e-3 + 1e-3 * Math.LN2, 7), 1]]);
    expect(events).toMatchObject([
      { kind: 'comparator', code: 'FAULT2', message: 'FAULT2: ibus rose above 3 A' },
    ]);
  });

  test('a filter delays it as a first-order lag does', async () => {
    const above = `${filtered(2e-3)} A`;
    const { energise, edges } = await bench({ FAULT2: { compare: 'ia', above, filter: '0.5 ms' } });
    energise(1e-3);
    expect(edges('FAULT2')).toEqual([[near(3e-3, 7), 1]]);
  });

  test('hysteresis moves only the way back, on either side', async () => {
    const { edges } = await bench(
      {
        FAULT1: { compare: 'vbus', above: '15 V', hysteresis: '2 V' },
        FAULT3: { compare: 'vbus', below: '11 V', hysteresis: '2 V', activeLow: true },
      },
      {
        events: [
          { at: '0 ms', set: { 'supply.voltage': '16 V' }, ramp: '4 ms' },
          { at: '4 ms', set: { 'supply.voltage': '10 V' }, ramp: '6 ms' },
          { at: '10 ms', set: { 'supply.voltage': '14 V' }, ramp: '4 ms' },
        ],
      },
    );
    expect(edges('FAULT1', 0.02)).toEqual([
      [near(3e-3, 7), 1],
      [near(7e-3, 7), 0],
    ]);
    expect(edges('FAULT3', 0.02)).toEqual([
      [0, 1],
      [near(9e-3, 7), 0],
      [near(13e-3, 7), 1],
    ]);
  });

  test('a dead one stays quiet, and speaks again when it is cleared', async () => {
    const { energise, edges } = await bench(
      { FAULT2: { compare: 'ibus', above: '3 A' } },
      { events: [{ at: '0 ms', fault: 'comparator-dead', pin: 'PTD1', for: '5 ms' }] },
    );
    energise(1e-3);
    expect(edges('FAULT2')).toEqual([[5e-3, 1]]);
  });

  test('a sign pin is high while its current is negative, and low at rest', async () => {
    const { energise, drive, edges } = await bench(
      { IS1: { sign: 'ia' }, IS2: { sign: 'ib' } },
      { inverter: { onResistance: '0 ohm', diodeDrop: '0 V', diodeResistance: '0 ohm' } },
    );
    energise(1e-3);
    drive('PWM1', 0, 2e-3);
    drive('PWM4', 0, 2e-3);
    const decay = 1e-3 * Math.log(1 + current(1e-3) / 6);
    expect(edges('IS2')).toEqual([
      [near(1e-3, 7), 1],
      [near(2e-3 + decay, 7), 0],
    ]);
    expect(edges('IS1')).toEqual([]);
  });

  test('a multiplexer passes on the zero crossing of the phase that its pins select', async () => {
    // 50 Hz electrical from 30°: A is positive until 180°, and B from 120° to 300°.
    const { drive, edges } = await bench(
      { PTE6: { zeroCross: ['a', 'b', 'c'], select: ['PTF1', 'PTF2'], reference: 'virtual-star' } },
      { load: { speed: '1500 rpm' }, initial: { angle: '30 deg' } },
    );
    const timeOf = (degrees: number) => near((degrees - 30) / 18_000, 7);
    drive('PTF1', 1, 10e-3);
    expect(edges('PTE6', 0.018)).toEqual([
      [0, 1],
      [timeOf(180), 0],
      [10e-3, 1],
      [timeOf(300), 0],
    ]);
  });
});

describe('analog inputs', () => {
  const sense = { sense: 'ia', gain: '0.5 V/A', offset: '1 V' };

  test('gain, offset, filter and clipping', async () => {
    const { energise, sample } = await bench({
      ATD0: sense,
      ATD1: { ...sense, filter: '0.5 ms' },
      ATD2: { ...sense, clip: ['0 V', '2 V'] },
    });
    energise(0);
    expect(['ATD0', 'ATD1', 'ATD2', 'ATD3'].map((pin) => sample(pin, 1.5e-3))).toEqual([
      near(1 + current(1.5e-3) / 2, 3),
      near(1 + filtered(1.5e-3) / 2, 3),
      2,
      0,
    ]);
  });

  test('noise has its stated size, and follows the seed', async () => {
    const draw = async (seed: number) => {
      const { sample } = await bench(
        { ATD0: { ...sense, noise: '30 mV' } },
        { seed, events: [{ at: '0 ms', fault: 'analog-noise', pin: 'ATD0', voltage: '40 mV' }] },
      );
      return Array.from({ length: 4000 }, (_, i) => sample('ATD0', (i + 1) * 1e-6) - 1);
    };
    const noise = await draw(1);
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    // Four standard errors.
    expect(Math.abs(mean(noise))).toBeLessThan((4 * 0.05) / Math.sqrt(4000));
    expect(Math.abs(Math.sqrt(mean(noise.map((value) => value ** 2))) - 0.05)).toBeLessThan(
      (4 * 0.05) / Math.sqrt(8000),
    );
    expect(await draw(1)).toEqual(noise);
    expect(await draw(2)).not.toEqual(noise);
  });

  test('offset, gain and stuck faults overlap and clear', async () => {
    const { sample } = await bench(
      { ATD1: { sense: 'vbus', gain: '0.1 V/V', offset: '1 V' } },
      {
        events: [
          { at: '1 ms', fault: 'analog-offset', pin: 'ATD1', voltage: '0.3 V', for: '4 ms' },
          { at: '2 ms', fault: 'analog-gain', pin: 'PTB1', factor: 1.5, for: '4 ms' },
          { at: '3 ms', fault: 'analog-stuck', pin: 'ATD1', voltage: '4 V', for: '1 ms' },
        ],
      },
    );
    const volts = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5].map((ms) => sample('ATD1', ms / 1000));
    expect(volts).toEqual([2.2, 2.5, 3.1, 4, 3.1, 2.8, 2.2].map((value) => near(value, 6)));
  });
});

describe('digital inputs', () => {
  test('Halls, fixed levels, jumpers and unwired pins', async () => {
    const { drive, edges } = await bench(
      {
        PTE4: 'hallA',
        PTE5: { sensor: 'hallA', activeLow: true },
        PTA5: { level: 1 },
        PTA1: { follow: 'PTA0' },
      },
      { load: { speed: '1500 rpm' } },
    );
    drive('PTA0', 1, 2e-3);
    const at30Degrees = near(30 / 18_000, 9);
    expect(edges('PTE4')).toEqual([[at30Degrees, 1]]);
    expect(edges('PTE5')).toEqual([
      [0, 1],
      [at30Degrees, 0],
    ]);
    expect(edges('PTA5')).toEqual([[0, 1]]);
    expect(edges('PTA1')).toEqual([[2e-3, 1]]);
    expect(edges('IRQ')).toEqual([]);
    expect(edges('RST')).toEqual([[0, 1]]);
  });

  test('a pulse has its exact width, and a dip reaches the controller', async () => {
    const { edges, puppet } = await bench(
      {},
      {
        events: [
          { at: '1 ms', fault: 'pin-pulse', pin: 'RST', level: 0, width: '30 ns' },
          { at: '2 ms', fault: 'vdd-dip', voltage: '3 V', for: '1 ms' },
        ],
      },
    );
    expect(edges('RST')).toEqual([
      [0, 1],
      [1e-3, 0],
      [1e-3 + 30e-9, 1],
    ]);
    expect(puppet.supplies).toEqual([
      [0, 5],
      [2e-3, 3],
      [3e-3, 5],
    ]);
  });
});

describe('terminal', () => {
  const board = { serial: { baud: 1000, parity: 'even', send: 'PTA0', receive: 'PTA1' } };

  test('it sends start bit, data from the lowest bit, parity and stop bit', async () => {
    // "C" is 0100 0011.
    const { edges } = await bench({}, { board, events: [{ at: '1 ms', send: 'C' }] });
    const expected = [
      [0, 1],
      [1, 0],
      [2, 1],
      [4, 0],
      [8, 1],
      [9, 0],
      [10, 1],
    ];
    expect(edges('PTA0', 0.02)).toEqual(expected.map(([ms, level]) => [near(ms / 1000, 12), level]));
  });

  test('it reads a frame, and warns of a wrong parity bit', async () => {
    const { drive, simulation, events } = await bench({}, { board });
    [...('101100001011' + '01100001001')].forEach((bit, i) => drive('PTA1', bit === '1' ? 1 : 0, i / 1000));
    simulation.runUntil(0.03);
    expect(events.map(({ code, message }) => code ?? message)).toEqual(['C', 'serial-frame', 'C']);
  });
});

test.each([
  [{ PWM7: 'ch' }, /test\.yaml:\d+:\d+: The controller has no pin "PWM7". Did you mean/],
  [{ FAULT1: 'ch' }, /FAULT1 is an input only/],
  [{ PWM2: 'hallA' }, /PWM2 is an output only/],
  [{ PWM2: 'ah' }, /PWM1 already drives the gate ah/],
  [{ PTA0: { sense: 'ia', gain: '1 V/A' } }, /PTA0 is not an ADC input/],
  [{ PTB0: { level: 1 }, ATD0: { level: 0 } }, /ATD0 and PTB0 are the same pin/],
])('the wiring %j is refused', async (pins, message) => {
  await expect(bench(pins)).rejects.toThrow(message);
});

test("a gate that the extended board already drives is refused at the scenario's own line", async () => {
  const board = { extends: 'default', pins: { PTA0: 'ch' } };
  await expect(bench({}, { board })).rejects.toThrow(/test\.yaml:.*PWM5 already drives.*"PWM5: none"/);
});
