import type { Circuit } from './circuit/circuit.ts';
import { SOURCE } from './circuit/variables.ts';
import type { Loading } from './loads/loading.ts';
import type { AirGap } from './motor/air-gap.ts';
import type { Position } from './motor/position.ts';
import { ShaftEvent, type Shaft } from './motor/shaft.ts';
import type { Setup } from './setup.ts';
import { finerLevel, STEP_LENGTHS } from './step-control.ts';

/** The most that the rotor turns in one piece, in electrical radians. */
const LARGEST_SWEEP = 0.25;
/** The predicted speed may be off by this share, and by a thousandth of a radian per second. */
const SPEED_TOLERANCE = 1e-4;
const LEAST_SPEED = 10;

/** Solves circuit and shaft together over the longest piece that is accurate and holds no event. */
export class Planner {
  // The planned piece.
  length = 0;
  level = 0;
  /** As a share of what is allowed. */
  error = 0;
  /** What happens at its end: the bit that flips in the circuit's mode, and a ShaftEvent. */
  flip = 0;
  shaftEvent: number = ShaftEvent.none;

  constructor(
    private readonly position: Position,
    private readonly airGap: AirGap,
    private readonly loading: Loading,
    private readonly shaft: Shaft,
  ) {}

  begin(circuit: Circuit, { source, since }: Setup, gates: number, time: number): void {
    const { terms } = circuit;
    terms[4 * SOURCE] = source.voltage + source.slope * (time - since);
    terms[4 * SOURCE + 1] = source.slope;
    this.airGap.begin(this.position, this.shaft.speed, terms);
    circuit.begin(gates);
    this.shaft.begin(time, this.airGap.startTorque(terms));
  }

  /** Tries `level` first. The piece lasts no longer than `limit`; `guarded` lets the circuit's guards end it. */
  plan(circuit: Circuit, setup: Setup, level: number, limit: number, guarded: boolean): void {
    const { shaft } = this;
    while (level > 0 && shaft.sweep(STEP_LENGTHS[level]) * this.loading.periods > LARGEST_SWEEP) level--;
    for (;;) {
      this.level = level;
      this.solve(circuit, setup);
      this.length = Math.min(STEP_LENGTHS[level], limit);
      if (!(this.error <= 1) && level > 0) level = finerLevel(level, this.error);
      else if (circuit.search(this.length) || level === 0) break;
      else level--;
    }

    const changeAt = guarded ? circuit.conduction.changeAt : Infinity;
    const shaftAt = shaft.search(Math.min(this.length, changeAt));
    this.length = Math.min(this.length, changeAt, shaftAt);
    this.flip = changeAt === this.length ? circuit.conduction.changeBit : 0;
    this.shaftEvent = shaftAt === this.length ? shaft.event : ShaftEvent.none;
  }

  private solve(circuit: Circuit, { motor }: Setup): void {
    const { airGap, shaft } = this;
    const { terms } = circuit;
    const length = STEP_LENGTHS[this.level];
    const collocation = circuit.planned.collocation(this.level);

    shaft.predict(
      airGap.turningRate(terms, shaft.speed) + circuit.windingRate(airGap.constants, collocation),
    );
    airGap.writeEmf(shaft.predicted, length, terms);
    const circuitError = circuit.solve(collocation);
    airGap.findTorque(length, terms);
    const speedError = shaft.solve(airGap.torque, length);

    // The circuit saw the predicted speed, so its back-EMF was off, and through that its currents.
    const { voltageTolerance, currentTolerance } = circuit.conduction;
    const volts = motor.ke * speedError;
    const conducts = circuit.planned.states.length > 1;
    const amperes = conducts ? (volts * length) / (4 * motor.inductance + motor.resistance * length) : 0;
    const allowed = SPEED_TOLERANCE * (Math.abs(shaft.speed) + LEAST_SPEED);
    this.error = Math.max(
      circuitError,
      volts / voltageTolerance,
      amperes / currentTolerance,
      speedError / allowed,
    );
  }
}
