import fc from 'fast-check';
import { expect, it } from 'vitest';
import { GateDriver } from './gate-driver.ts';
import { drive } from '../testing/rig.ts';

it('equals a model that moves each edge by its own delay, tick by tick', () => {
  const commands = fc.array(fc.tuple(fc.nat(3), fc.nat(7)), { maxLength: 30 });
  fc.assert(
    fc.property(fc.nat(5), fc.nat(5), commands, (turnOnDelay, turnOffDelay, runs) => {
      const masks = runs.flatMap(([mask, ticks]) => Array<number>(ticks).fill(mask)).concat(Array(8).fill(0));
      const driver = new GateDriver();
      driver.configure(drive({ inverter: { turnOnDelay, turnOffDelay } }).inverter, 0);
      // An edge cancels those of its gate that were commanded before it but are due no earlier.
      const edges: { due: number; level: number }[][] = [[], []];
      masks.forEach((mask, tick) => {
        edges.forEach((earlier, gate) => {
          const level = (mask >> gate) & 1;
          if (level === (((masks[tick - 1] ?? 0) >> gate) & 1)) return;
          const due = tick + (level ? turnOnDelay : turnOffDelay);
          edges[gate] = [...earlier.filter((edge) => edge.due < due), { due, level }];
        });
        if (tick >= driver.nextChange) driver.update(tick);
        if (mask !== masks[tick - 1]) {
          driver.command(3 - mask, tick);
          driver.command(mask, tick);
        }
        const levels = edges.map((list) => list.findLast(({ due }) => due <= tick)?.level ?? 0);
        expect(driver.gates).toBe(levels[0] | (levels[1] << 1));
      });
    }),
    { seed: 8, numRuns: 300 },
  );
});
