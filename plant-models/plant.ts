import { buildNetwork } from './circuit/network.ts';
import { cubicAt, newCubic, type Cubic } from './cubic.ts';
import { applyFaults } from './faults/apply-faults.ts';
import { GateDriver, type GateDriverState } from './gate-driver.ts';
import { closeLedger } from './ledger.ts';
import { Loading } from './loads/loading.ts';
import { Position, type PositionState } from './motor/position.ts';
import { WindingHeat, type HeatState } from './motor/winding-heat.ts';
import { cutNotice, WARNINGS, type Warning } from './notices.ts';
import type { InitialConditions, LoadModel, PlantParameters, Slopes } from './parameters.ts';
import type { ActiveFault } from './plant-fault.ts';
import { disturbedLevels, nextDisturbance } from './sensors/halls.ts';
import { healthySetup, type Setup } from './setup.ts';
import { ShootThroughWatch, type Overlap } from './shoot-through.ts';
import type { EnergyLedger, PeakCurrents, PlantNotice } from './signals.ts';
import { bookedAhead, kineticEnergy } from './solver/books.ts';
import { Circuit } from './solver/circuit.ts';
import { describeDrive } from './solver/drive.ts';
import { kernel, peaks, point, progress, rotor, Tenancy, totals } from './solver/kernel.ts';
import { Account, ALL_SWITCHES, DIODE_SHIFT, Output } from './solver/numbering.ts';
import { readWave } from './solver/outputs.ts';
import { News, ShaftPoint, type Progress } from './solver/records.ts';
import { rewire } from './solver/rewire.ts';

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
  /** As for a Circuit. */
  values: number[];
  speed: number;
  position: PositionState;
  heat: HeatState;
  driver: GateDriverState;
  progress: Progress;
  peaks: PeakCurrents;
  totals: number[];
  overlaps: Overlap[];
  warned: Warning[];
}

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
  private readonly heat = new WindingHeat();
  private readonly driver = new GateDriver();
  private readonly watch = new ShootThroughWatch();
  private readonly loadPoint = new ShaftPoint();
  private readonly warmth = newCubic();
  private readonly tenancy = new Tenancy({
    deriveConfiguration: (mode) => this.circuit.deriveConfiguration(mode),
    deriveGains: (mode, length) => this.circuit.deriveGains(mode, length),
    deriveOutput: (mode, output) => this.circuit.deriveOutput(mode, output),
    sampleLoads: () => this.sampleLoads(),
  });
  private warned: Warning[] = [];

  private planned = false;
  // Of the planned piece. It may be shorter than a late time can resolve, so its own length counts.
  private gates = 0;
  private length = 0;
  private end = 0;
  /** When a profile or a glitch next changes. */
  private nextChange = Infinity;

  constructor(parameters: PlantParameters, initial: InitialConditions, loadModel?: LoadModel) {
    this.tenancy.enter();
    this.orders = { parameters, faults: [], slopes: {}, since: 0 };
    this.setup = setupOf(this.orders);
    this.circuit = new Circuit(buildNetwork(this.setup, 1), [parameters.supply.voltage, 0, 0, 0]);
    this.position = new Position(this.setup, initial.angle);
    this.loading = new Loading(loadModel);
    this.configureParts();
    rotor.speed = this.followClock() ?? initial.speed;
    // The stores' accounts lack what is stored now: `balance` adds it.
    this.circuit.bookStored(0, -1);
    totals[Account.kinetic] -= kineticEnergy();
  }

  /** The end of the piece under way: the plant's next own event, or as far as one cubic is accurate. */
  plan(): number {
    this.tenancy.enter();
    if (!this.planned) this.planPiece();
    return this.end;
  }

  /**
   * A signal, by its place in ANALOG_SIGNALS, from `time` to the end of the piece. The cubic is lent: read it before
   * this or any other plant is used again.
   */
  wave(signal: number): Cubic {
    this.plan();
    return signal === Output.temperature ? this.temperature() : readWave(signal);
  }

  /** Limits for `escapes`, for any signal but the temperature. They are no part of the state. */
  setFence(signal: number, low: number, high: number): void {
    this.tenancy.enter();
    kernel.setFence(signal, low, high);
  }

  /** One bit for each signal that leaves its fence before the piece ends. */
  escapes(): number {
    return kernel.escapes(this.plan() - this.time);
  }

  /** Moves to a time no later than `plan()`. At the piece's end, its event happens. */
  advance(time: number): void {
    const whole = time >= this.plan();
    if (!whole && time <= this.time) return;
    const elapsed = whole ? this.length : time - this.time;
    const copper = totals[Account.copper];
    if (elapsed > 0) this.watch.follow(this.gates, this.time, elapsed, this.notices);
    const news = kernel.advance(elapsed, whole ? 1 : 0);
    if (news !== News.None || this.loading.modelFailed) this.takeNews(news);
    this.time = whole ? this.end : time;
    this.planned = false;

    if (this.heat.thermal && this.heat.advance(elapsed, totals[Account.copper] - copper))
      this.updateNetwork();
    if (this.time >= this.driver.nextChange) this.driver.update(this.time);
    if (this.time >= this.nextChange) this.forceSpeed(this.followClock());
    else if (news !== News.None) this.readSensors();
  }

  /** The gate commands from `time` on, bits as GATES. */
  setGates(mask: number): void {
    this.driver.command(mask, this.time);
    this.planned = false;
  }

  /** The whole truth from `time` on. Currents, link voltage, speed and temperature carry over. */
  configure(parameters: PlantParameters, faults: readonly ActiveFault[], slopes: Slopes): void {
    this.tenancy.enter();
    this.orders = { parameters, faults: [...faults], slopes: { ...slopes }, since: this.time };
    this.setup = setupOf(this.orders);
    // Giving the inertia another value is no flow of energy.
    totals[Account.kinetic] += kineticEnergy();
    this.configureParts();
    totals[Account.kinetic] -= kineticEnergy();
    this.heat.advance(0, 0);
    this.updateNetwork();
    this.forceSpeed(this.followClock());
  }

  /** Masks as SWITCHES. */
  conducting(): { switches: number; diodes: number } {
    this.plan();
    const mode = kernel.plannedMode();
    return { switches: mode & ALL_SWITCHES, diodes: (mode >> DIODE_SHIFT) & ALL_SWITCHES };
  }

  /** The ledger up to an instant in the piece under way. */
  energy(time = this.time): EnergyLedger {
    const s = this.elapsedAt(time);
    return bookedAhead(s, () => {
      this.circuit.bookStored(s, 1);
      totals[Account.kinetic] += kineticEnergy(s > 0 ? cubicAt(readWave(Output.speed), s) : rotor.speed);
      return closeLedger(totals);
    });
  }

  /** Up to an instant in the piece under way. */
  peaks(time: number): PeakCurrents {
    return bookedAhead(this.elapsedAt(time), () => ({ ...peaks }));
  }

  /** Any shoot-through that is not reported yet, as if it ended at this instant in the piece under way. */
  openNotices(time: number): PlantNotice[] {
    const s = this.elapsedAt(time);
    return this.watch.pending(this.gates, this.time, s);
  }

  save(): PlantState {
    this.tenancy.enter();
    return {
      time: this.time,
      orders: this.orders,
      values: this.circuit.values(),
      speed: rotor.speed,
      position: this.position.save(),
      heat: this.heat.save(),
      driver: this.driver.save(),
      progress: { ...progress },
      peaks: { ...peaks },
      totals: Array.from(totals),
      overlaps: this.watch.save(),
      warned: this.warned,
    };
  }

  restore(state: PlantState): void {
    this.tenancy.enter();
    this.time = state.time;
    this.orders = state.orders;
    this.setup = setupOf(state.orders);
    Object.assign(progress, state.progress);
    Object.assign(peaks, state.peaks);
    this.circuit = new Circuit(buildNetwork(this.setup, state.heat.warming), state.values);
    rotor.speed = state.speed;
    Object.assign(this.heat, state.heat);
    totals.set(state.totals);
    this.watch.restore(state.overlaps);
    this.warned = state.warned;
    this.notices.length = 0;
    this.configureParts();
    this.driver.restore(state.driver, this.time);
    this.position.restore(state.position);
    this.followClock();
  }

  private planPiece(): void {
    const { setup, driver, time } = this;
    const due = driver.nextChange < this.nextChange ? driver.nextChange : this.nextChange;
    this.gates = (driver.gates & ~setup.forcedOff) | setup.forcedOn;
    this.loading.modelFailed = false;
    this.length = kernel.plan(this.gates, time, due - time);
    this.end = this.length === due - time || time + this.length > due ? due : time + this.length;
    this.planned = true;
  }

  private sampleLoads(): void {
    const { loadPoint } = this;
    loadPoint.time = point.time;
    loadPoint.speed = point.speed;
    loadPoint.angle = point.angle;
    this.loading.sample(loadPoint);
    // A user's model may have run a plant of its own.
    this.tenancy.enter();
    point.load = loadPoint.load;
    point.cogging = loadPoint.cogging;
  }

  private takeNews(news: News): void {
    if (news & News.EdgeAhead) this.position.cross(1);
    if (news & News.EdgeBehind) this.position.cross(-1);
    if (news & News.Runaway) this.warn('runaway');
    if (news & News.TooLight) this.warn('tooLight');
    if (this.loading.modelFailed) this.warn('loadModel');
    if (news & News.Undecided) this.warn('undecided');
  }

  private configureParts(): void {
    const { setup } = this;
    this.position.configure(setup);
    describeDrive(setup);
    this.loading.configure(setup);
    this.heat.thermal = setup.motor.thermal;
    this.driver.configure(setup.inverter, this.time);
    this.planned = false;
  }

  /** The cached equations are kept unless something in them has changed. */
  private updateNetwork(): void {
    const network = buildNetwork(this.setup, this.heat.warming);
    if (JSON.stringify(network) === JSON.stringify(this.circuit.network)) return;
    const { circuit, cuts } = rewire(this.circuit, network);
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
    const before = kineticEnergy();
    rotor.speed = speed;
    totals[this.setup.locked ? Account.faults : Account.load] += before - kineticEnergy();
  }

  private readSensors(): void {
    this.sensors = disturbedLevels(this.setup.hallDisturbances, this.position.levels, this.time);
  }

  private elapsedAt(time: number): number {
    this.tenancy.enter();
    if (time <= this.time) return 0;
    this.plan();
    return Math.min(time - this.time, this.length);
  }

  private temperature(): Cubic {
    const { length, warmth } = this;
    const before = totals[Account.copper];
    const heat = this.heat.thermal ? bookedAhead(length, () => totals[Account.copper] - before) : 0;
    const start = this.heat.temperatureAfter(0, 0);
    const end = this.heat.temperatureAfter(length, heat);
    warmth[0] = start;
    warmth[1] = length > 0 ? (end - start) / length : 0;
    return warmth;
  }

  private warn(warning: Warning): void {
    if (this.warned.includes(warning)) return;
    this.warned = [...this.warned, warning];
    this.notices.push({ time: this.time, kind: 'warning', message: WARNINGS[warning] });
  }
}
