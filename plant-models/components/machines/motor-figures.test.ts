import { describe, expect, it } from 'vitest';
import { motorFigures } from './motor-figures.ts';
import type { SynchronousMotor } from '../../parameters.ts';
import { expectNear } from '../../testing/expectations.ts';
import { drive, RPM } from '../../testing/rig.ts';

/** The maxon 200142. */
const MAXON = {
  resistance: 1.2,
  inductance: 0.56e-3,
  ke: 0.0255,
  polePairs: 8,
  inertia: 92.5e-7,
  friction: 3.72e-3,
  damping: 0,
};
const figuresOf = (changes: Partial<SynchronousMotor> = {}, voltage = 12) =>
  motorFigures(drive({ motor: { ...MAXON, ...changes } }).motor, voltage);

describe('motor figures', () => {
  it("agree with the maker's catalogue", () => {
    const figures = figuresOf();
    expectNear(figures.noLoadSpeed, 4380 * RPM, 0.015);
    expectNear(figures.noLoadCurrent, 0.146, 0.005);
    expectNear(figures.stallCurrent, 10);
    expectNear(figures.mechanicalTimeConstant, 17.1e-3, 0.005);
    expectNear(figures.electricalTimeConstant, 0.56e-3 / 1.2);
    expect(figures.warnings).toEqual([]);
  });

  it('give a sine, and a table of a sine in any scale, 3/π of ke as torque constant', () => {
    const table = Array.from({ length: 360 }, (_, degrees) => 77 * Math.sin((degrees * Math.PI) / 180));
    expectNear(figuresOf({ shape: 'sine' }).torqueConstant, (0.0255 * 3) / Math.PI);
    expectNear(figuresOf({ shape: 'table', table }).torqueConstant, (0.0255 * 3) / Math.PI);
  });

  it.each<[Partial<SynchronousMotor>, string]>([
    [{ ke: 25.5 }, 'unit of ke'],
    [{ ke: 25.5e-6 }, 'unit of ke'],
    [{ resistance: 1200 }, 'unit of the resistance'],
    [{ resistance: 1.2e-3 }, 'unit of the resistance'],
    [{ inductance: 0.56 }, 'inductance'],
    [{ inductance: 0.56e-6 }, 'inductance'],
    [{ inertia: 92.5e-4 }, 'inertia'],
    [{ inertia: 92.5e-10 }, 'inertia'],
    [{ friction: 3.72 }, 'friction'],
    [{ damping: 0.01 }, 'damping'],
    [{ cogging: { torque: 2, periods: 48 } }, 'cogging'],
    [{ polePairs: 160 }, 'polePairs'],
    [{ shape: 'table', table: [0, -1, -1, 0, 1, 1] }, 'crosses zero upward'],
    [{ shape: 'table', table: [1, 0.5, -0.5, -1, -0.5, 0.5] }, 'crosses zero upward'],
  ])('warn of the slip %j', (changes, hint) => {
    expect(figuresOf(changes).warnings.join('\n')).toContain(hint);
  });

  it('do not blame the motor for a supply that is off', () => {
    expect(figuresOf({}, 0)).toMatchObject({ noLoadSpeed: 0, warnings: [] });
  });
});
