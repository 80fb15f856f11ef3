import type { Scenario } from '../scenario/scenario.ts';

/** Whether two pins switch the two sides of one leg, through drivers that add no dead time of their own. */
export function needsDeadTime({ board, inverter }: Scenario, pin: string, other: string): boolean {
  const legOf = (name: string): string | undefined => {
    const wire = Object.entries(board.pins).findLast(
      ([each]) => each.toUpperCase() === name.toUpperCase(),
    )?.[1];
    return wire && 'gate' in wire ? /^([abc])[hl]$/.exec(wire.gate)?.[1] : undefined;
  };
  const leg = legOf(pin);
  return leg !== undefined && leg === legOf(other) && inverter.turnOnDelay <= inverter.turnOffDelay;
}
