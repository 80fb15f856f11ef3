import type { Controller, MemoryPort, MemoryWrite } from '../mcu/controller.ts';
import type { Scalar } from '../firmware/firmware.ts';
import { findScalar, parseScalarValue, scalarWrite } from '../firmware/variables.ts';
import { atPlace, InputError } from '../base/input-error.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';

/** What it takes to read and write `fw.NAME`. */
export function reachVariable(
  { firmware }: Scenario,
  { memory }: Controller,
  name: string,
): { scalar: Scalar; memory: MemoryPort } {
  if (!firmware) throw new InputError(`There is no "fw.${name}", because this scenario runs no firmware.`);
  if (!memory)
    throw new InputError(`"fw.${name}" is out of reach: this controller does not show its memory.`);
  return { scalar: findScalar(firmware, name), memory };
}

/** The writes that `firmware.set` asks for. */
export function firmwarePresets(scenario: Scenario): MemoryWrite[] {
  const { firmware } = scenario;
  if (!firmware) return [];
  return Object.entries(firmware.set).map(([name, value]) =>
    atPlace(placeOf(scenario, `firmware.set.${name}`), () => {
      const scalar = findScalar(firmware, name);
      return scalarWrite(scalar, parseScalarValue(scalar, value));
    }),
  );
}
