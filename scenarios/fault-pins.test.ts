import { expect, test } from 'vitest';
import { runScenario } from '../sim-core/session/session.ts';
import { scenarioOf } from '../sim-core/engine/testing/bench.ts';

const DRIVES = ['hall-drive', 'sensorless', 'sine-drive', 'serial-drive', 'full-voltage', 'pulse-start'];

test.each(DRIVES.flatMap((drive) => ['FAULT1', 'FAULT3'].map((pin) => [drive, pin])))(
  '%s turns no gate on while %s is high from reset',
  async (drive, pin) => {
    const { events, expectations } = await runScenario(
      await scenarioOf({
        version: 1,
        duration: '20 ms',
        firmware: { file: `firmware/${drive}/${drive}.elf` },
        motor: 'maxon-ec45-flat-30w',
        board: { extends: 'default', pins: { [pin]: { level: 1 } } },
        expect: [1, 2, 3, 4, 5, 6].map((n) => `max(pin.PWM${n}) == 0`),
      }),
    );
    expect(events).toEqual([]);
    expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
  },
);
