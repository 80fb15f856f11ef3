import { InputError } from '../../sim-core/base/input-error.ts';
import { placeOf, type Scenario } from '../../sim-core/scenario/scenario.ts';
import { describeCount, LIMITS } from '../../sim-core/base/text/limits.ts';

/** Only a run that writes its rows is held to the limit. */
export function tooManyRows(scenario: Scenario): InputError | undefined {
  const rows = scenario.duration / scenario.record.every;
  if (rows <= LIMITS.outputRows) return undefined;
  return new InputError(
    `record.every: CSV or VCD would have ${describeCount(rows)} rows, and the limit is ${describeCount(LIMITS.outputRows)}. Record less often.`,
    placeOf(scenario, Object.hasOwn(scenario.places, 'record.every') ? 'record.every' : 'duration'),
  );
}
