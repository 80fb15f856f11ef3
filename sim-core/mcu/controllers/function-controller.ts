import { GATES, type GateName } from '../../../plant-models/parameters.ts';
import { InputError } from '../../base/input-error.ts';
import { Stateful, type Savable } from '../../base/state.ts';
import { isPromise, isRecord, wrongReturn } from '../../base/user-function.ts';
import type { Controller, ControllerFactory, Level, Outside, PinInfo } from '../controller.ts';
import { catchUp, driveGates, GATE_PINS } from './gate-driver.ts';

const HALLS = ['hallA', 'hallB', 'hallC'] as const;
const SENSED = ['ia', 'ib', 'ic', 'va', 'vb', 'vc', 'vbus', 'ibus', 'speed', 'angle'] as const;

/** Exact values at the start of a period, in SI: `speed` is the shaft's in rad/s, `angle` electrical in rad. */
export type ControlInputs = Record<'time' | (typeof SENSED)[number], number> &
  Record<(typeof HALLS)[number], Level>;

/**
 * The share of the period, 0 to 1, for which each gate is on. A high side is on in the middle of the period and
 * a low side at its ends, so what a leg's two shares leave over is dead time. A gate that is left out is off.
 */
export type Duties = Partial<Record<GateName, number>>;

export interface ControlLaw<State> {
  /** Seconds. */
  period: number;
  /** Whatever the law remembers, as plain data, so that a run can be saved and repeated. */
  state?: State;
  /** Called at the start of each period. It may change `state`. */
  control(inputs: ControlInputs, state: State): Duties;
}

type GateChange = { at: number; mask: number };

const PINS: readonly PinInfo[] = [
  ...GATE_PINS,
  ...HALLS.map((name) => ({ name, input: true, output: false })),
  ...SENSED.map((name) => ({ name, input: true, output: false, analog: true })),
];
const FIRST_HALL = GATE_PINS.length;
const FIRST_SENSED = FIRST_HALL + HALLS.length;
const SHORTEST_PERIOD = 1e-7;

/** A controller written as a function, for trying an algorithm before porting it. It needs no board. */
export function functionController<State = undefined>(law: ControlLaw<State>): ControllerFactory {
  if (typeof law?.control !== 'function')
    throw new InputError('A control law is an object with a `period` and a function `control`.');
  if (!(law.period >= SHORTEST_PERIOD && Number.isFinite(law.period))) {
    throw new InputError(
      `A control law's period is a number of seconds, ${SHORTEST_PERIOD} or more; not ${law.period}.`,
    );
  }
  return (outside) => new FunctionController(outside, law);
}

class FunctionController<State> extends Stateful implements Controller {
  readonly pins = PINS;
  /** A user's data, which may be anything that structuredClone takes. */
  private lawState: State;
  protected readonly state = {
    time: 0,
    periods: 0,
    /** What is left of this period's gate changes. */
    changes: [] as GateChange[],
    mask: 0,
    halls: [0, 0, 0] as Level[],
    law: {
      save: () => structuredClone(this.lawState),
      restore: (saved: State) => (this.lawState = structuredClone(saved)),
    } as Savable,
  };

  constructor(
    private readonly outside: Outside,
    private readonly law: ControlLaw<State>,
  ) {
    super();
    this.lawState = structuredClone(law.state as State);
  }

  get time(): number {
    return this.state.time;
  }

  runUntil(time: number): void {
    const { state, outside, law } = this;
    for (;;) {
      const [change] = state.changes;
      const next = change?.at ?? state.periods * law.period;
      if (next >= time) break;
      if (change) {
        driveGates(outside, state.mask, change.mask, next);
        state.mask = change.mask;
        state.changes.shift();
      } else state.changes = gateChanges(this.ask(next), state.periods++, law.period);
    }
    catchUp(outside, time);
    state.time = Math.max(state.time, time);
  }

  setInput(pin: number, level: Level): void {
    if (pin < FIRST_SENSED) this.state.halls[pin - FIRST_HALL] = level;
  }

  pwmPeriod(): number {
    return this.law.period;
  }

  private ask(time: number): number[] {
    const { outside, state } = this;
    while (outside.nextEventTime() <= time) outside.step();
    const [hallA, hallB, hallC] = state.halls;
    const inputs = { time, hallA, hallB, hallC } as ControlInputs;
    SENSED.forEach((name, i) => (inputs[name] = outside.analog(FIRST_SENSED + i, time)));
    const duties = this.law.control(inputs, this.lawState);
    if (!isRecord(duties))
      throw wrongReturn(
        'The control law',
        duties,
        'duties such as { ah: 0.4, bl: 1 }, or {} for all off',
        time,
      );
    for (const [gate, duty] of Object.entries(duties)) {
      if (isPromise(duty)) throw wrongReturn(`For ${gate}, the control law`, duty, 'a number', time);
      if (GATES.some((each) => each === gate) && !Number.isNaN(Number(duty ?? 0))) continue;
      throw new InputError(
        `The control law gave ${gate}: ${duty} at ${time} s. It should give numbers for ${GATES.join(', ')}.`,
      );
    }
    return GATES.map((gate) => Math.min(1, Math.max(0, duties[gate] ?? 0)));
  }
}

function gateChanges(duties: readonly number[], index: number, period: number): GateChange[] {
  const lowSide = GATES.map((gate) => gate.endsWith('l'));
  // Each gate is on, or for a low side off, from `half` before the period's middle to `half` after it.
  // Rounding makes shares that add up to 1 switch together.
  const halves = duties.map((duty, i) => Math.round((lowSide[i] ? 1 - duty : duty) * 2 ** 30) / 2 ** 31);
  const shares = new Set([0, ...halves.flatMap((half) => [0.5 - half, 0.5 + half])]);
  return [...shares]
    .filter((share) => share < 1)
    .sort((a, b) => a - b)
    .map((share) => ({
      at: (index + share) * period,
      mask: halves.reduce(
        (mask, half, i) =>
          (share >= 0.5 - half && share < 0.5 + half) !== lowSide[i] ? mask | (1 << i) : mask,
        0,
      ),
    }));
}
