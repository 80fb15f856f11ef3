import { describe, expect, it } from 'vitest';
import { nodeFiles } from '../app/node/files.ts';
import { expectNear } from '../plant-models/testing/expectations.ts';
import { listPresets } from '../sim-core/scenario/library.ts';
import { runScenario } from '../sim-core/session/session.ts';
import { driveScenario } from './testing/drive.ts';

/** The maker's figures: V, no-load rpm, stall A, nominal mN·m and rpm, mechanical time constant in ms. */
const CATALOGUE = [
  ['maxon-ec45-flat-30w', 12, 4380, 10, 55.5, 2940, 17.1],
  ['maxon-ec45-flat-30w-24v', 24, 4380, 4.97, 55.3, 2940, 17.2],
  ['maxon-ec45-flat-50w', 24, 6250, 26, 91.1, 5170, 9.79],
  ['maxon-ec45-flat-70w', 24, 5600, 42, 134, 4750, 6.35],
  ['maxon-ec-4pole-32-220w', 48, 6470, 47.5, 334, 5710, 2.6],
] as const;

/** As a catalogue assumes: Hall commutation at the full voltage, on an ideal supply and bridge, with no trip. */
function onTestStand(motor: string, volts: number, keys: object) {
  return driveScenario(
    'full-voltage',
    {},
    {
      motor,
      supply: { voltage: `${volts} V`, resistance: '0 ohm' },
      inverter: { onResistance: '0 ohm' },
      board: { extends: 'default', pins: { FAULT1: 'none', FAULT2: 'none' } },
      initial: { angle: '60 deg' },
      duration: '400 ms',
      ...keys,
    },
  );
}

async function measured(motor: string, volts: number, measure: Record<string, string>, keys: object = {}) {
  const { measures } = await runScenario(await onTestStand(motor, volts, { measure, ...keys }));
  return measures.map(({ value }) => value!);
}

const SPEED = 'mean(speed, 350 ms) / (1 rpm)';

describe.each(CATALOGUE)('%s', (motor, volts, noLoad, stall, torque, nominal, timeConstant) => {
  const is200142 = motor === CATALOGUE[0][0];

  it('reaches its no-load speed, and more slowly than a motor without inductance would', async () => {
    const rise = `(first(speed > ${0.632 * noLoad} rpm) - first(ah)) / (1 ms)`;
    const [speed, milliseconds] = await measured(motor, volts, { noLoad: SPEED, rise });
    expectNear(speed, noLoad, is200142 ? 0.02 : 0.03);
    expect(milliseconds).toBeGreaterThan(timeConstant);
  });

  it('draws its stall current', async () => {
    const [current] = await measured(
      motor,
      volts,
      { stall: 'final(ibus) / (1 A)' },
      { duration: '20 ms', load: { speed: '0 rpm' } },
    );
    expectNear(current, stall, is200142 ? 0.02 : 0.03);
  });

  it('comes within 5 % of its nominal speed under nominal torque', async () => {
    const [speed] = await measured(motor, volts, { loaded: SPEED }, { load: { friction: `${torque} mN*m` } });
    expectNear(speed, nominal, 0.05);
  });
});

it('every preset names its source, and is plausible at 24 V', async () => {
  const { motors } = await listPresets(nodeFiles);
  expect(motors.length).toBeGreaterThan(CATALOGUE.length);
  for (const { name, file } of motors) {
    expect(new TextDecoder().decode(await nodeFiles.read(file))).toMatch(/^source: /m);
    expect((await onTestStand(name, 24, {})).warnings).toEqual([]);
  }
});
