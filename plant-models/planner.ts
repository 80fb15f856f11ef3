import type { Circuit } from './circuit/circuit.ts';
import type { Loading } from './loads/loading.ts';
import type { AirGap } from './motor/air-gap.ts';
import type { Position } from './motor/position.ts';
import type { Shaft, ShaftEvent } from './motor/shaft.ts';
import type { Setup } from './setup.ts';
import { finerLevel, STEP_LENGTHS } from './step-control.ts';

/** The most that the rotor turns in one piece, in electrical radians. */
const LARGEST_SWEEP = 0.25;
/** The predicted speed may be off by this share of the speed, or of LEAST_SPEED in rad/s. */
const SPEED_TOLERANCE = 1e-4;
const LEAST_SPEED = 10;

/** Solves circuit and shaft together over the longest piece that is accurate and holds no event. */
export class Planner {
  // The planned piece.
  length = 0;
  level = 0;
  /** As a share of what is allowed. */
  error = 0;
  /** What happens at its end: the bit that flips in the circuit's mode, and the shaft's event. */
  flip = 0;
  shaftEvent: ShaftEvent = 'none';

  private sourceVoltage = 0;
  private sourceSlope = 0;
  private since = 0;
  private ke = 0;
  private resistance = 0;
  private inductance = 0;

  constructor(
    private readonly position: Position,
    private readonly airGap: AirGap,
    private readonly loading: Loading,
    private readonly shaft: Shaft,
  ) {}

  configure({ source, since, motor }: Setup): void {
    this.sourceVoltage = source.voltage;
    this.sourceSlope = source.slope;
    this.since = since;
    this.ke = motor.ke;
    this.resistance = motor.resistance;
    this.inductance = motor.inductance;
  }

  begin(circuit: Circuit, gates: number, time: number): void {
    const { airGap, shaft, position } = this;
    circuit.source.c0 = this.sourceVoltage + this.sourceSlope * (time - this.since);
    circuit.source.c1 = this.sourceSlope;
    airGap.begin(position, shaft.speed, circuit);
    circuit.begin(gates);
    airGap.beginTorque(circuit);
    this.loading.begin(time, shaft.speed, position);
    shaft.begin(airGap.torque);
  }

  /** Tries `level` first. The piece lasts no longer than `limit`; `guarded` lets the circuit's guards end it. */
  plan(circuit: Circuit, level: number, limit: number, guarded: boolean): void {
    const { shaft } = this;
    const speed = Math.abs(shaft.speed);
    const acceleration = Math.abs(shaft.predicted.c1);
    for (;;) {
      const length = STEP_LENGTHS[level];
      if (level > 0 && length * (speed + length * acceleration) * this.loading.periods > LARGEST_SWEEP) {
        level--;
        continue;
      }
      this.level = level;
      this.solve(circuit);
      this.length = length < limit ? length : limit;
      if (!(this.error <= 1) && level > 0) level = finerLevel(level, this.error);
      else if (circuit.search(this.length) || level === 0) break;
      else level--;
    }

    const changeAt = guarded ? circuit.conduction.changeAt : Infinity;
    if (changeAt < this.length) this.length = changeAt;
    shaft.search(this.length);
    if (shaft.eventAt < this.length) this.length = shaft.eventAt;
    this.flip = changeAt === this.length ? circuit.conduction.changeBit : 0;
    this.shaftEvent = shaft.eventAt === this.length ? shaft.event : 'none';
  }

  private solve(circuit: Circuit): void {
    const { airGap, shaft } = this;
    const length = STEP_LENGTHS[this.level];
    airGap.predictTorque(circuit, length);
    shaft.predict(airGap.torque);
    airGap.writeEmf(shaft.predicted, length, circuit);
    circuit.solve(this.level);
    airGap.findTorque(length, circuit);
    shaft.solve(airGap.torque, length);

    // The circuit saw the predicted speed, so its back-EMF was off, and through that its currents.
    const { voltageTolerance, currentTolerance } = circuit.conduction;
    const conducts = circuit.planned.equations.states.length > 1;
    const impedance = this.resistance + (4 * this.inductance) / length;
    const volts = conducts ? Math.min(voltageTolerance, currentTolerance * impedance) : voltageTolerance;
    const allowed = Math.min(volts / this.ke, SPEED_TOLERANCE * (Math.abs(shaft.speed) + LEAST_SPEED));
    this.error = Math.max(circuit.error, shaft.speedError / allowed);
  }
}
