export const EVENT_KINDS = [
  // The scenario or the user changed a value, started a fault or cleared one.
  'set',
  'fault',
  'fault-cleared',
  // A level comparator's output went high.
  'comparator',
  // A fault input turned gate outputs off, and the firmware's handler for it was entered.
  'trip',
  'handler',
  // Any reset after power-on.
  'reset',
  'shoot-through',
  'interrupted-current',
  // A byte from the firmware reached the terminal: `value` holds it.
  'serial',
  // A hazard, and a remark that is none.
  'warning',
  'note',
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** Something that happened at one instant of a run. */
export interface RunEvent {
  /** Seconds. */
  time: number;
  kind: EventKind;
  message: string;
  /** A stable name for the cause: a warning's type, a reset's source, a fault's kind, or a pin. */
  code?: string;
  value?: number;
  /** The instruction concerned, and its place in the firmware's source where that is known. */
  address?: number;
  source?: string;
}
