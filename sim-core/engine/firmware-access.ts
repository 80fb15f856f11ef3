import type { Controller, MemoryPort } from '../mcu/controller.ts';
import type { MemoryWrite, Scalar } from '../firmware/firmware.ts';
import { findScalar, parseScalarValue, scalarWrite } from '../firmware/variables.ts';
import { atPlace, InputError } from '../base/input-error.ts';
import { placeOf, type Scenario } from '../scenario/scenario.ts';
import { doubtfulSigns, signWarning } from '../firmware/doubtful-signs.ts';
import type { RunEvent } from '../base/run-event.ts';
import { Stateful } from '../base/state.ts';
import { readings } from './readings.ts';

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

/** Warns, once each, when a variable that the scenario reads takes a value that depends on a guessed sign. */
export class SignWatch extends Stateful {
  protected readonly state = { warned: new Set<string>() };

  constructor(scenario: Scenario, memory: MemoryPort | undefined, report: (event: RunEvent) => void) {
    super();
    const { firmware } = scenario;
    if (!firmware || !memory) return;
    for (const scalar of doubtfulSigns(firmware, readings(scenario))) {
      const check = (time: number): void => {
        const message = this.state.warned.has(scalar.name) ? undefined : signWarning(scalar, memory);
        if (message === undefined) return;
        this.state.warned.add(scalar.name);
        report({ time, kind: 'warning', code: 'sign-unknown', message });
      };
      memory.watch(scalar.address, scalar.type.size, check);
      // A constant never changes.
      check(0);
    }
  }
}
