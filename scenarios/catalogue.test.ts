import { describe, expect, it } from 'vitest';
import { nodeFiles } from '../app/node/files.ts';
import { inductionFigures } from '../plant-models/components/machines/induction-figures.ts';
import { warmingAt } from '../plant-models/components/thermal.ts';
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

/** From each source: rad/s, A RMS and °C. The first two give only a power and a torque, whose ratio is the speed. */
const NAMEPLATES = [
  ['induction-2200w-400v', 2200 / 14.6, 5, 25],
  ['induction-2200w-230v', 2200 / 14.6, (5 * 400) / 230, 25],
  ['induction-18500w-400v', (1462.5 * Math.PI) / 30, 32.85, 90],
] as const;

it.each(NAMEPLATES)(
  '%s has the slip and the current of its nameplate',
  async (name, speed, current, temperature) => {
    const { motor } = await onTestStand(name, 560, {});
    if (motor.type !== 'induction') throw new Error(`${name} has no cage.`);
    const warming = warmingAt(motor, temperature);
    const statorResistance = warming * motor.statorResistance;
    const rotorResistance = warming * motor.rotorResistance;
    const { loaded, synchronousSpeed } = inductionFigures(
      { ...motor, statorResistance, rotorResistance },
      560,
    );
    // The circuit has no core or stray losses, which add to both.
    expectNear(loaded!.slip, 1 - speed / synchronousSpeed, 0.05);
    expectNear(loaded!.current, current, 0.05);
  },
);

it('ipm-2200w-370v gives its rated 14 Nm on a little less than its rated 4.3 A', async () => {
  const { motor } = await onTestStand('ipm-2200w-370v', 540, {});
  if (motor.type === 'induction') throw new Error('It has no magnets.');
  // With no d current, the torque is 3/2 · pole pairs · flux · iq.
  const current = 14 / (1.5 * (motor.ke / Math.sqrt(3))) / Math.SQRT2;
  expect(current).toBeLessThan(4.3);
  expect(current).toBeGreaterThan(0.9 * 4.3);
});

it('every preset names its source and its temperature, and is plausible at its voltage', async () => {
  const { motors } = await listPresets(nodeFiles);
  expect(motors.length).toBeGreaterThan(CATALOGUE.length);
  for (const { name, file } of motors) {
    const text = new TextDecoder().decode(await nodeFiles.read(file));
    expect(text).toMatch(/^source: /m);
    expect(text).toMatch(/^referenceTemperature: /m);
    const volts = /-(\d{3})v$/.exec(name)?.[1];
    expect((await onTestStand(name, volts ? Math.SQRT2 * Number(volts) : 24, {})).warnings).toEqual([]);
  }
});
