import type { Scenario, Wire } from '../scenario/scenario.ts';

/** Every signal name and expression through which the scenario looks at its run. */
export function readings({ record, measure, expect, events }: Scenario): string[] {
  return [
    ...record.signals,
    ...Object.values(measure),
    ...expect,
    ...events.flatMap(({ when }) => when ?? []),
  ];
}

/** With no MCU nothing depends on the board's inputs, so they are simulated only if the scenario looks at one. */
export function replayInputs(scenario: Scenario): Record<string, Wire> {
  if (!readings(scenario).some((text) => /\bpin\.|\bcomparator\b/.test(text))) return {};
  return Object.fromEntries(Object.entries(scenario.board.pins).filter(([, wire]) => !('gate' in wire)));
}

/** The pins that those inputs are wired to, or that they name. */
export function replayPins(scenario: Scenario): string[] {
  const inputs = replayInputs(scenario);
  const followed = Object.values(inputs).flatMap((wire) =>
    'select' in wire ? wire.select : 'follow' in wire ? wire.follow : [],
  );
  return [...new Set([...Object.keys(inputs), ...followed])];
}
