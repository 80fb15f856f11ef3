import { describe, expect, it } from 'vitest';
import type { PlantFault } from './faults.ts';
import { changesOf, expectNear } from '../testing/expectations.ts';
import { DEGREE, drive, Rig, type Changes } from '../testing/rig.ts';

/** One electrical degree per millisecond, on three pole pairs. */
const SPEED = (1000 * DEGREE) / 3;

/** "degrees travelled:CBA" for each change of the Hall sensors in one turn from 0°. */
function turn(motor: Changes['motor'] = {}, faults: PlantFault[] = [], direction = 1) {
  const rig = new Rig(drive({ motor: { polePairs: 3, ...motor }, load: { speed: direction * SPEED } }), {
    angle: 0,
  });
  for (const fault of faults) rig.inject(fault);
  const changes = changesOf(rig, () => rig.plant.sensors);
  rig.runTo(0.3599);
  return changes
    .map(([time, code]) => `${Number((time * 1000).toFixed(6))}:${code.toString(2).padStart(3, '0')}`)
    .join(' ');
}

describe('Hall sensors', () => {
  it('have A high from 30° to 210°, and B and C 120° and 240° later', () => {
    expect(turn()).toBe('0:100 30:101 90:001 150:011 210:010 270:110 330:100');
    expect(turn({}, [], -1)).toBe('0:100 30:110 90:010 150:011 210:001 270:101 330:100');
  });

  it('may stand 60° apart, each with its own offset', () => {
    const halls = {
      placement: 60 * DEGREE,
      offsets: [5 * DEGREE, 0, -10 * DEGREE] as [number, number, number],
    };
    expect(turn({ halls })).toBe('0:000 35:001 90:011 140:111 215:110 270:100 320:000');
  });

  it.each<[PlantFault, string]>([
    [{ fault: 'hall-stuck', sensor: 'b', level: 1 }, '0:110 30:111 90:011 210:010 270:110'],
    [{ fault: 'hall-stuck', sensor: 'c', level: 0 }, '0:000 30:001 150:011 210:010 330:000'],
    [{ fault: 'hall-swapped', sensors: ['a', 'c'] }, '0:001 30:101 90:100 150:110 210:010 270:011 330:001'],
    [{ fault: 'hall-shifted', angle: -40 * DEGREE }, '0:101 50:001 110:011 170:010 230:110 290:100 350:101'],
    [
      { fault: 'hall-shifted', sensor: 'b', angle: 20 * DEGREE },
      '0:100 30:101 90:001 170:011 210:010 270:110 350:100',
    ],
    [
      { fault: 'hall-glitch', sensor: 'a', width: 2e-3 },
      '0:101 2:100 30:101 90:001 150:011 210:010 270:110 330:100',
    ],
    [
      { fault: 'hall-glitch', sensor: 'b', width: 1e-6, every: 0.2 },
      '0:110 0.001:100 30:101 90:001 150:011 200:001 200.001:011 210:010 270:110 330:100',
    ],
  ])('show the fault %j', (fault, expected) => expect(turn({}, [fault])).toBe(expected));

  const starts = [1, -1].flatMap((direction) =>
    [0, 30, 60, 90, 120, 180, 240, 300, 330].map((degrees) => [degrees, direction]),
  );

  it.each(starts)(
    'start the motor from %i° in direction %i, and reverse it while it runs',
    (degrees, direction) => {
      const rig = new Rig(drive({ motor: { inductance: 50e-6, friction: 0, damping: 0 } }), {
        angle: degrees * DEGREE,
      });
      const noLoad = 24 / rig.parameters.motor.ke;
      expectNear(rig.commutateTo(0.03, direction).value('speed'), direction * noLoad, 1e-3);
      expectNear(rig.commutateTo(0.06, -direction).value('speed'), -direction * noLoad, 1e-3);
    },
  );
});

describe('the encoder', () => {
  it.each([1, -1])(
    'gives four edges for each line and one index for each shaft turn, in direction %i',
    (direction) => {
      const rig = new Rig(
        drive({ motor: { polePairs: 3, encoder: { lines: 30 } }, load: { speed: direction * SPEED } }),
        { angle: 4.5 * DEGREE },
      );
      const changes = changesOf(rig, () => rig.plant.sensors >> 3);
      rig.runTo(2 * 1.08);
      expect(changes).toHaveLength(1 + 2 * 120);
      expect(changes.slice(0, 5).map(([, levels]) => levels)).toEqual(
        direction > 0 ? [0b101, 0b11, 0b10, 0, 0b01] : [0b101, 0, 0b10, 0b11, 0b01],
      );
      changes.slice(1).forEach(([time], edge) => expect(time).toBeCloseTo(0.0045 + 0.009 * edge, 10));
      expect(changes.filter(([, levels]) => levels & 0b100)).toHaveLength(3);
    },
  );
});
