import type { MemoryPort } from '../mcu/controller.ts';
import { doubtfulSigns, signWarning } from '../firmware/doubtful-signs.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { Stateful } from '../base/state.ts';
import { readings } from './readings.ts';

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
