import { Circuit, type CircuitState } from './circuit/circuit.ts';
import { ALL_SWITCHES, buildNetwork, DIODE_SHIFT } from './circuit/network.ts';
import { rewire } from './circuit/rewire.ts';
import { applyFaults } from './faults/apply-faults.ts';
import { GateDriver, type GateDriverState } from './gate-driver.ts';
import { Account, closeLedger, newTotals } from './ledger.ts';
import { Loading } from './loads/loading.ts';
import { AirGap } from './motor/air-gap.ts';
import { Position, type PositionState } from './motor/position.ts';
import { Shaft } from './motor/shaft.ts';
import { WindingHeat, type HeatState } from './motor/winding-heat.ts';
import { cutNotice, WARNINGS, type Warning } from './notices.ts';
import type { InitialConditions, LoadModel, PlantParameters, Slopes } from './parameters.ts';
import { Planner } from './planner.ts';
import type { ActiveFault } from './plant-fault.ts';
import { disturbedLevels, nextDisturbance } from './sensors/halls.ts';
import { healthySetup, type Setup } from './setup.ts';
import { ShootThroughWatch, type Overlap } from './shoot-through.ts';
import { ANALOG_SIGNALS, type EnergyLedger, type PlantNotice } from './signals.ts';
import { StepControl, type StepState } from './step-control.ts';
import type { Wave } from './wave.ts';

/** What `configure` was last given, and when. */
interface Orders {
  parameters: PlantParameters;
  faults: readonly ActiveFault[];
  slopes: Slopes;
  since: number;
}

export interface PlantState {
  time: number;
  orders: Orders;
  circuit: CircuitState;
  speed: number;
  position: PositionState;
  heat: HeatState;
  driver: GateDriverState;
  steps: StepState;
  stalls: number;
  totals: number[];
  overlaps: Overlap[];
  warned: Warning[];
}

const SPEED = ANALOG_SIGNALS.indexOf('speed');
const ANGLE = ANALOG_SIGNALS.indexOf('angle');
const TORQUE = ANALOG_SIGNALS.indexOf('torque');
const TEMPERATURE = ANALOG_SIGNALS.indexOf('temperature');

/** After this many diode changes in a row that took no time to speak of, one piece is run without any. */
const MOST_STALLS = 100;
const NO_TIME = 1e-12;

const setupOf = ({ parameters, faults, slopes, since }: Orders): Setup =>
  applyFaults(healthySetup(parameters, slopes, since), faults);

/**
 * Supply, inverter, motor and load. Time is cut into pieces, in each of which every analog signal is one
 * cubic. Planning a piece and looking into it change nothing. Parameters and faults that were handed in
 * are kept by reference, and must not be changed afterwards.
 */
export class Plant {
  /** Where the piece under way begins. */
  time = 0;
  /** Bits as SENSORS. */
  sensors = 0;
  /** The caller empties it. */
  readonly notices: PlantNotice[] = [];

  private orders: Orders;
  private setup: Setup;
  private circuit: Circuit;
  private readonly position: Position;
  private readonly loading: Loading;
  private readonly shaft: Shaft;
  private readonly planner: Planner;
  private readonly airGap = new AirGap();
  private readonly heat = new WindingHeat();
  private readonly driver = new GateDriver();
  private readonly steps = new StepControl();
  private readonly watch = new ShootThroughWatch();
  /** The stores' accounts lack what is stored now: `energy` adds it. */
  private readonly totals = newTotals();
  private warned: Warning[] = [];
  private stalls = 0;

  private planned = false;
  private end = 0;
  /** When a profile or a glitch next changes. */
  private nextChange = Infinity;

  constructor(parameters: PlantParameters, initial: InitialConditions, loadModel?: LoadModel) {
    this.orders = { parameters, faults: [], slopes: {}, since: 0 };
    this.setup = setupOf(this.orders);
    const values = [parameters.supply.voltage, 0, 0, 0];
    this.circuit = new Circuit(buildNetwork(this.setup, 1), { mode: 0, values, currentScale: 0 });
    this.position = new Position(this.setup, initial.angle);
    this.loading = new Loading(loadModel);
    this.shaft = new Shaft(this.position, this.loading);
    this.planner = new Planner(this.position, this.airGap, this.loading, this.shaft);
    this.configureParts();
    this.shaft.speed = this.followClock() ?? initial.speed;
    this.circuit.bookStored(0, -1, this.totals);
    this.totals[Account.kinetic] -= this.shaft.energy(0);
  }

  /** The end of the piece under way: the plant's next own event, or as far as one cubic is accurate. */
  plan(): number {
    if (this.planned) return this.end;
    const { planner, circuit, setup, driver, time } = this;
    const due = Math.min(this.nextChange, driver.nextChange);
    planner.begin(circuit, (driver.gates & ~setup.forcedOff) | setup.forcedOn, time);
    planner.plan(circuit, this.steps.level, due - time, this.stalls < MOST_STALLS);
    this.end = planner.length === due - time ? due : Math.min(due, time + planner.length);
    this.planned = true;
    return this.end;
  }

  /**
   * A signal, by its place in ANALOG_SIGNALS, with its origin at `time`. The wave is one of the plant's own,
   * good until the piece ends and not to be changed, or else `spare`, filled in.
   */
  wave(signal: number, spare: Wave): Wave {
    if (!this.planned) this.plan();
    if (signal === SPEED) return this.shaft.speedWave;
    if (signal === ANGLE) return this.shaft.angleWave;
    if (signal === TORQUE) return this.airGap.torque;
    return signal === TEMPERATURE ? this.temperature(spare) : this.circuit.signal(signal, spare);
  }

  /** Moves to a time no later than `plan()`. At the piece's end, its event happens. */
  advance(time: number): void {
    const whole = time >= this.plan();
    if (!whole && time <= this.time) return;
    const { planner, circuit, shaft, totals } = this;
    // A piece may be shorter than a late time can resolve, so its own length counts.
    const elapsed = whole ? planner.length : time - this.time;
    const flip = whole ? planner.flip : 0;
    const shaftEvent = whole ? planner.shaftEvent : 'none';

    const copper = totals[Account.copper];
    circuit.book(elapsed, totals);
    shaft.book(elapsed, totals);
    if (elapsed > 0) this.watch.follow(circuit, this.time, elapsed, this.notices);
    if (shaft.motion === 'runaway') this.warn('runaway');
    if (this.loading.tooLight && shaft.motion === 'turning') this.warn('tooLight');
    if (this.loading.modelFailed) this.warn('loadModel');
    if (this.stalls >= MOST_STALLS) this.warn('undecided');

    circuit.advance(elapsed, flip);
    shaft.advance(elapsed, shaftEvent);
    this.steps.learn(planner.level, planner.error, elapsed);
    this.stalls = flip !== 0 && elapsed < NO_TIME ? this.stalls + 1 : 0;
    this.time = whole ? this.end : time;
    this.planned = false;

    if (this.heat.thermal && this.heat.advance(elapsed, totals[Account.copper] - copper))
      this.updateNetwork();
    if (this.time >= this.driver.nextChange) this.driver.update(this.time);
    if (this.time >= this.nextChange) this.forceSpeed(this.followClock());
    else if (shaftEvent === 'edge') this.readSensors();
  }

  /** The gate commands from `time` on, bits as GATES. */
  setGates(mask: number): void {
    this.driver.command(mask, this.time);
    this.planned = false;
  }

  /** The whole truth from `time` on. Currents, link voltage, speed and temperature carry over. */
  configure(parameters: PlantParameters, faults: readonly ActiveFault[], slopes: Slopes): void {
    this.orders = { parameters, faults: [...faults], slopes: { ...slopes }, since: this.time };
    this.setup = setupOf(this.orders);
    // Giving the inertia another value is no flow of energy.
    this.totals[Account.kinetic] += this.shaft.energy(0);
    this.configureParts();
    this.totals[Account.kinetic] -= this.shaft.energy(0);
    this.heat.advance(0, 0);
    this.updateNetwork();
    this.forceSpeed(this.followClock());
  }

  /** Masks as SWITCHES. */
  conducting(): { switches: number; diodes: number } {
    this.plan();
    const { mode } = this.circuit.planned;
    return { switches: mode & ALL_SWITCHES, diodes: (mode >> DIODE_SHIFT) & ALL_SWITCHES };
  }

  /** The ledger up to an instant in the piece under way. */
  energy(time = this.time): EnergyLedger {
    const s = this.elapsedAt(time);
    const totals = this.totals.slice();
    if (s > 0) {
      this.circuit.book(s, totals);
      this.shaft.book(s, totals);
    }
    this.circuit.bookStored(s, 1, totals);
    totals[Account.kinetic] += this.shaft.energy(s);
    return closeLedger(totals);
  }

  /** Any shoot-through that is not reported yet, as if it ended at this instant in the piece under way. */
  openNotices(time: number): PlantNotice[] {
    return this.watch.pending(this.circuit, this.time, this.elapsedAt(time));
  }

  save(): PlantState {
    return {
      time: this.time,
      orders: this.orders,
      circuit: this.circuit.save(),
      speed: this.shaft.speed,
      position: this.position.save(),
      heat: this.heat.save(),
      driver: this.driver.save(),
      steps: this.steps.save(),
      stalls: this.stalls,
      totals: Array.from(this.totals),
      overlaps: this.watch.save(),
      warned: this.warned,
    };
  }

  restore(state: PlantState): void {
    this.time = state.time;
    this.orders = state.orders;
    this.setup = setupOf(state.orders);
    this.circuit = new Circuit(buildNetwork(this.setup, state.heat.warming), state.circuit);
    this.shaft.speed = state.speed;
    Object.assign(this.heat, state.heat);
    Object.assign(this.steps, state.steps);
    this.stalls = state.stalls;
    this.totals.set(state.totals);
    this.watch.restore(state.overlaps);
    this.warned = state.warned;
    this.notices.length = 0;
    this.configureParts();
    this.driver.restore(state.driver, this.time);
    this.position.restore(state.position);
    this.followClock();
  }

  private configureParts(): void {
    const { setup } = this;
    this.position.configure(setup);
    this.airGap.configure(setup);
    this.planner.configure(setup);
    this.loading.configure(setup);
    this.heat.thermal = setup.motor.thermal;
    this.driver.configure(setup.inverter, this.time);
    this.planned = false;
  }

  /** The cached equations are kept unless something in them has changed. */
  private updateNetwork(): void {
    const network = buildNetwork(this.setup, this.heat.warming);
    if (JSON.stringify(network) === JSON.stringify(this.circuit.network)) return;
    const { circuit, cuts } = rewire(this.circuit, network, this.totals);
    this.circuit = circuit;
    this.notices.push(...cuts.map((cut) => cutNotice(this.time, cut)));
  }

  /** Brings profiles and glitches up to `time`. Returns the speed at which the shaft is held, if it is. */
  private followClock(): number | undefined {
    const held = this.loading.update(this.setup, this.time);
    this.nextChange = Math.min(
      this.loading.nextChange,
      nextDisturbance(this.setup.hallDisturbances, this.time),
    );
    this.readSensors();
    return held;
  }

  /** Whatever jerks the shaft to another speed gives or takes the difference in kinetic energy. */
  private forceSpeed(speed: number | undefined): void {
    if (speed === undefined) return;
    const before = this.shaft.energy(0);
    this.shaft.speed = speed;
    this.totals[this.setup.locked ? Account.faults : Account.load] += before - this.shaft.energy(0);
  }

  private readSensors(): void {
    this.sensors = disturbedLevels(this.setup.hallDisturbances, this.position.levels, this.time);
  }

  private elapsedAt(time: number): number {
    if (time <= this.time) return 0;
    this.plan();
    return Math.min(time - this.time, this.planner.length);
  }

  private temperature(out: Wave): Wave {
    const { length } = this.planner;
    const totals = newTotals();
    if (this.heat.thermal) this.circuit.book(length, totals);
    const start = this.heat.temperatureAfter(0, 0);
    const end = this.heat.temperatureAfter(length, totals[Account.copper]);
    out.set(start, length > 0 ? (end - start) / length : 0, 0, 0);
    return out;
  }

  private warn(warning: Warning): void {
    if (this.warned.includes(warning)) return;
    this.warned = [...this.warned, warning];
    this.notices.push({ time: this.time, kind: 'warning', message: WARNINGS[warning] });
  }
}
