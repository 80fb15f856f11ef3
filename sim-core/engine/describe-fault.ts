import { FAULT_KINDS } from '../scenario/fault-kinds.ts';
import type { Fault } from '../scenario/scenario.ts';
import { formatQuantity } from '../base/units/quantity.ts';

/** For the event list: `short: between a and b, resistance 200 mohm`. */
export function describeFault(fault: Fault): string {
  const values: Record<string, unknown> = fault;
  const parts = Object.entries(FAULT_KINDS[fault.fault].parameters).flatMap(([key, parameter]) => {
    const value = values[key];
    if (value === undefined) return [];
    if (parameter.type === 'quantity')
      return [`${key} ${formatQuantity(Number(value), parameter.dimension)}`];
    return [`${key} ${[value].flat().join(' and ')}`];
  });
  return parts.length > 0 ? `${fault.fault}: ${parts.join(', ')}` : fault.fault;
}
