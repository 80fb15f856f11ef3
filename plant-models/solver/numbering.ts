// Numbers that the plant and its kernel agree on.

// Every voltage and current in the circuit is a weighted sum of these variables.

/** The constant 1, which carries diode drops. */
export const ONE = 0;
export const SOURCE = 1;
/** Phase A's back-EMF; B and C follow. */
export const EMF = 2;
/** The link voltage. Variables before it are inputs, and those from it on are state. */
export const LINK = 5;
/** Phase A's winding current; B, C and the currents of shorts with inductance follow. */
export const CURRENT = 6;

/** What is left when terms cancel to this share of their size is rounding. */
export const CANCELLED = 1e-14;

// A mode says what conducts. Bits 0 to 5 are the switches, and three more fields follow.
export const ALL_SWITCHES = 0x3f;
export const DIODE_SHIFT = 6;
export const SOURCE_BLOCKED = 1 << 12;
export const SOURCE_LIMITED = 1 << 13;
export const GATE_SHIFT = 14;

/** As ANALOG_SIGNALS, and then the forward current of each of the six switches. */
// prettier-ignore
export enum Output {
  ia, ib, ic, va, vb, vc, vn, ea, eb, ec, vbus, ibus, speed, angle, torque,
  shuntA, shuntB, shuntC, isupply, temperature, switches,
}
export const OUTPUTS = Output.switches + 6;
/** One bit for each output that is solved with every piece. The others are derived when someone asks. */
export const SOLVED_OUTPUTS =
  (0b111 << Output.ia) |
  (0b111 << Output.ea) |
  (1 << Output.vbus) |
  (1 << Output.speed) |
  (1 << Output.angle) |
  (1 << Output.torque);

/** Places in the running totals, which are joules. */
// prettier-ignore
export enum Account {
  source, supply, link, magnetic, copper, switches, diodes, brake, faults, friction, load, kinetic,
}
export const ACCOUNTS = Account.kinetic + 1;
