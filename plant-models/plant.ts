import { buildDrive, type Drive } from './components/drive.ts';
import { applyFaults, type ActiveFault } from './components/faults.ts';
import { GateDriver, type GateDriverState } from './components/gate-driver.ts';
import { airGapOf } from './components/machines/machine.ts';
import { Loading } from './components/mechanics/loading.ts';
import { Position, type PositionState } from './components/mechanics/position.ts';
import { disturbedLevels, nextDisturbance } from './components/sensors.ts';
import { healthySetup, type Setup } from './components/setup.ts';
import { ShootThroughWatch, type Overlap } from './components/shoot-through.ts';
import { WindingHeat, type HeatState } from './components/thermal.ts';
import { cubicAt, newCubic, type Cubic } from './cubic.ts';
import { closeLedger } from './ledger.ts';
import { Circuit, type CircuitState } from './network/circuit.ts';
import type { Placed } from './network/netlist.ts';
import { cutNotice, WARNINGS, type Warning } from './notices.ts';
import type { InitialConditions, LoadModel, PlantParameters, Slopes } from './parameters.ts';
import { ANALOG_SIGNALS, type EnergyLedger, type PeakCurrents, type PlantNotice } from './signals.ts';
import { Account, ACCOUNTS, EventFlag, MOST_OUTPUTS, Peak, type Progress } from './solver/records.ts';
import { Solver } from './solver/solver.ts';

const SPEED = ANALOG_SIGNALS.indexOf('speed');
const TEMPERATURE = ANALOG_SIGNALS.indexOf('temperature');

/** What `configure` was last given, and when. */
interface Configuration {
  parameters: PlantParameters;
  faults: readonly ActiveFault[];
  slopes: Slopes;
  since: number;
}

export interface PlantState {
  time: number;
  configuration: Configuration;
  circuit: CircuitState;
  speed: number;
  position: PositionState;
  heat: HeatState;
  driver: GateDriverState;
  progress: Progress;
  totals: number[];
  overlaps: Overlap[];
  warned: Warning[];
}

const setupOf = ({ parameters, faults, slopes, since }: Configuration): Setup =>
  applyFaults(healthySetup(parameters, slopes, since), faults);

/**
 * Supply, inverter, motor and load. Time is cut into steps, in each of which every analog signal is one
 * cubic. Solving a trial step and looking into it change nothing. Parameters and faults that were handed in
 * are kept by reference, and must not be changed afterwards.
 */
export class Plant {
  /** Where the step under way begins. */
  time = 0;
  /** Bits as SENSORS. */
  sensors = 0;
  /** The caller empties it. */
  readonly notices: PlantNotice[] = [];

  private configuration: Configuration;
  private setup: Setup;
  private drive: Drive;
  private circuit: Circuit;
  private readonly solver = new Solver({
    sampleLoads: (point) => this.loading.sample(point),
    react: (point) => this.drive.machine.reaction?.at(point),
  });
  private readonly position: Position;
  private readonly loading: Loading;
  private readonly heat: WindingHeat;
  private readonly driver = new GateDriver();
  private readonly watch = new ShootThroughWatch((place) =>
    this.cubic(this.drive.inverter.switchCurrents[place]),
  );
  private warned: Warning[] = [];

  private solved = false;
  // Of the trial step. It may be shorter than a late time can resolve, so its own length counts.
  private gates = 0;
  private length = 0;
  private end = 0;
  /** When a profile or a glitch next changes. */
  private nextChange = Infinity;
  /** Each output's cubic, and the count of trial steps at which it was last written. */
  private readonly cubics: Cubic[] = ANALOG_SIGNALS.map(newCubic);
  private readonly writtenAt = new Float64Array(MOST_OUTPUTS);
  private trials = 0;
  /** A threshold window was set for a signal that the solver cannot watch. */
  private hasBlindWindow = false;

  constructor(parameters: PlantParameters, initial: InitialConditions, loadModel?: LoadModel) {
    const { solver } = this;
    this.configuration = { parameters, faults: [], slopes: {}, since: 0 };
    this.setup = setupOf(this.configuration);
    this.heat = new WindingHeat(parameters.motor, initial.temperature);
    this.drive = this.buildDrive(initial.vbus);
    this.circuit = new Circuit(solver, this.drive.netlist, {});
    this.position = new Position(solver, initial.angle);
    this.loading = new Loading(loadModel);
    this.configureParts();
    solver.write('rotor', { speed: this.followClock() ?? initial.speed });
    // The stores' accounts lack what is stored now: `energy` adds it.
    this.circuit.addStored(-1);
    solver.addEnergy(Account.kinetic, -this.kineticEnergy());
  }

  /** The end of the step under way: the plant's next own event, or as far as one cubic is accurate. */
  stepEnd(): number {
    if (!this.solved) this.solveStep();
    return this.end;
  }

  /** A signal, by its place in ANALOG_SIGNALS, from `time` to the end of the step. The next step overwrites it. */
  cubic(signal: number): Cubic {
    if (!this.solved) this.solveStep();
    const cubic = (this.cubics[signal] ??= newCubic());
    if (this.writtenAt[signal] === this.trials) return cubic;
    this.writtenAt[signal] = this.trials;
    if (signal === TEMPERATURE) this.writeTemperature(cubic);
    else this.circuit.copyOutput(signal, this.length, cubic);
    return cubic;
  }

  /** Limits for `findCrossings`. They are no part of the state. */
  setThresholdWindow(signal: number, low: number, high: number): void {
    if (this.isBlindTo(signal)) this.hasBlindWindow = true;
    else this.solver.setThresholdWindow(signal, low, high);
  }

  /** False if no signal leaves its threshold window before the step ends. */
  findCrossings(): boolean {
    return this.solver.findCrossings(this.stepEnd() - this.time) || this.hasBlindWindow;
  }

  /** After `findCrossings`: false if this one does not. */
  mayCross(signal: number): boolean {
    return this.isBlindTo(signal) || this.solver.crosses(signal);
  }

  /** Moves to a time no later than `stepEnd()`. At the step's end, its event happens. */
  advance(time: number): void {
    const whole = time >= this.stepEnd();
    if (!whole && time <= this.time) return;
    const { solver } = this;
    const elapsed = whole ? this.length : time - this.time;
    const heats = this.setup.motor.thermal !== undefined;
    const copper = heats ? solver.account(Account.copper) : 0;
    if (elapsed > 0) this.watch.follow(this.gates, this.time, elapsed, this.notices);
    const flags = solver.advance(elapsed, whole);
    if (flags !== EventFlag.None || this.loading.modelFailed) this.takeFlags(flags);
    this.time = whole ? this.end : time;
    this.solved = false;

    if (heats && this.heat.advance(elapsed, solver.account(Account.copper) - copper)) this.rewire();
    if (this.time >= this.driver.nextChange) this.driver.update(this.time);
    if (this.time >= this.nextChange) this.forceSpeed(this.followClock());
    else if (flags !== EventFlag.None) this.readSensors();
  }

  /** The gate commands from `time` on, bits as GATES. */
  setGates(mask: number): void {
    this.driver.command(mask, this.time);
    this.solved = false;
  }

  /** The whole truth from `time` on. Currents, link voltage, speed and temperature carry over. */
  configure(parameters: PlantParameters, faults: readonly ActiveFault[], slopes: Slopes): void {
    this.configuration = { parameters, faults: [...faults], slopes: { ...slopes }, since: this.time };
    this.setup = setupOf(this.configuration);
    this.heat.motor = parameters.motor;
    this.heat.advance(0, 0);
    this.rewire();
    // Giving the inertia another value is no flow of energy.
    const kinetic = this.kineticEnergy();
    this.configureParts();
    this.solver.addEnergy(Account.kinetic, kinetic - this.kineticEnergy());
    this.forceSpeed(this.followClock());
  }

  /** Masks as SWITCHES. */
  conducting(): { switches: number; diodes: number } {
    this.stepEnd();
    const maskOf = (elements: Placed[]): number =>
      elements.reduce((mask, each, place) => mask | (Number(this.circuit.conducts(each)) << place), 0);
    return { switches: maskOf(this.drive.inverter.switches), diodes: maskOf(this.drive.inverter.diodes) };
  }

  /** The ledger up to an instant in the step under way. */
  energy(time = this.time): EnergyLedger {
    const s = this.elapsedAt(time);
    const totals = this.solver.totals(s);
    const { link, magnetic } = this.circuit.stored(s);
    totals[Account.link] += link;
    totals[Account.magnetic] += magnetic;
    totals[Account.kinetic] += this.kineticEnergy(s > 0 ? cubicAt(this.cubic(SPEED), s) : undefined);
    return closeLedger(totals);
  }

  /** Up to an instant in the step under way. */
  peaks(time: number): PeakCurrents {
    const totals = this.solver.totals(this.elapsedAt(time));
    return { phase: totals[ACCOUNTS + Peak.phase], link: totals[ACCOUNTS + Peak.link] };
  }

  /** Any shoot-through that is not reported yet, as if it ended at this instant in the step under way. */
  openNotices(time: number): PlantNotice[] {
    const s = this.elapsedAt(time);
    return this.watch.pending(this.gates, this.time, s);
  }

  save(): PlantState {
    const { solver } = this;
    return {
      time: this.time,
      configuration: this.configuration,
      circuit: this.circuit.state(),
      speed: solver.read('rotor').speed,
      position: this.position.save(),
      heat: this.heat.save(),
      driver: this.driver.save(),
      progress: solver.read('progress'),
      totals: solver.totals(),
      overlaps: this.watch.save(),
      warned: this.warned,
    };
  }

  restore(state: PlantState): void {
    const { solver } = this;
    this.time = state.time;
    this.configuration = state.configuration;
    this.setup = setupOf(state.configuration);
    Object.assign(this.heat, state.heat, { motor: this.setup.motor });
    this.drive = this.buildDrive();
    this.circuit = new Circuit(solver, this.drive.netlist, state.circuit);
    solver.write('progress', state.progress);
    solver.write('rotor', { speed: state.speed });
    solver.setTotals(state.totals);
    this.watch.restore(state.overlaps);
    this.warned = state.warned;
    this.notices.length = 0;
    this.configureParts();
    this.driver.restore(state.driver, this.time);
    this.position.restore(state.position);
    this.followClock();
  }

  private solveStep(): void {
    const { setup, driver, time } = this;
    const due = driver.nextChange < this.nextChange ? driver.nextChange : this.nextChange;
    this.gates = (driver.gates & ~setup.forcedOff) | setup.forcedOn;
    this.loading.modelFailed = false;
    this.length = this.solver.solveStep(this.gates, time, due - time);
    this.end = this.length === due - time || time + this.length > due ? due : time + this.length;
    this.solved = true;
    this.trials++;
  }

  private isBlindTo(signal: number): boolean {
    return signal === TEMPERATURE || this.circuit.isDerived(signal);
  }

  private takeFlags(flags: EventFlag): void {
    if (flags & EventFlag.EdgeAhead) this.position.cross(1);
    if (flags & EventFlag.EdgeBehind) this.position.cross(-1);
    if (flags & EventFlag.Runaway) this.warn('runaway');
    if (flags & EventFlag.TooLight) this.warn('tooLight');
    if (this.loading.modelFailed) this.warn('loadModel');
    if (flags & EventFlag.Undecided) this.warn('undecided');
    if (flags & EventFlag.Extrapolated) this.warn('extrapolated');
  }

  private buildDrive(vbus?: number): Drive {
    const drive = buildDrive(this.setup, this.heat.warming, vbus);
    this.solver.write('airGap', airGapOf(drive.machine));
    return drive;
  }

  private rewire(): void {
    this.drive = this.buildDrive();
    const { circuit, cuts } = this.circuit.rewire(this.drive.netlist);
    this.circuit = circuit;
    this.notices.push(...cuts.map((cut) => cutNotice(this.time, cut)));
  }

  private configureParts(): void {
    const { setup, solver } = this;
    const { machine } = this.drive;
    solver.write('loads', this.loading.configure(setup, machine));
    this.position.configure(setup, machine.backEmf);
    this.driver.configure(setup.inverter, this.time);
    this.solved = false;
  }

  /** Brings profiles and glitches up to `time`. Returns the speed at which the shaft is held, if it is. */
  private followClock(): number | undefined {
    const { loads, held } = this.loading.update(this.setup, this.time);
    this.solver.write('loads', loads);
    this.nextChange = Math.min(
      this.loading.nextChange,
      nextDisturbance(this.setup.hallDisturbances, this.time),
    );
    this.readSensors();
    return held;
  }

  private kineticEnergy(speed = this.solver.read('rotor').speed): number {
    return (this.loading.inertia * speed ** 2) / 2;
  }

  /** Whatever jerks the shaft to another speed gives or takes the difference in kinetic energy. */
  private forceSpeed(speed: number | undefined): void {
    if (speed === undefined) return;
    const freed = this.kineticEnergy() - this.kineticEnergy(speed);
    this.solver.write('rotor', { speed });
    this.solver.addEnergy(this.setup.locked ? Account.faults : Account.load, freed);
  }

  private readSensors(): void {
    this.sensors = disturbedLevels(this.setup.hallDisturbances, this.position.levels, this.time);
  }

  private elapsedAt(time: number): number {
    if (time <= this.time) return 0;
    this.stepEnd();
    return Math.min(time - this.time, this.length);
  }

  private writeTemperature(cubic: Cubic): void {
    const { length, solver, heat } = this;
    const loss = this.setup.motor.thermal
      ? solver.totals(length)[Account.copper] - solver.account(Account.copper)
      : 0;
    cubic[0] = heat.temperature;
    cubic[1] = length > 0 ? (heat.temperatureAfter(length, loss) - heat.temperature) / length : 0;
  }

  private warn(warning: Warning): void {
    if (this.warned.includes(warning)) return;
    this.warned = [...this.warned, warning];
    this.notices.push({ time: this.time, kind: 'warning', message: WARNINGS[warning] });
  }
}
