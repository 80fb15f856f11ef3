import { Plant } from '../../plant-models/plant.ts';
import type { EnergyLedger, PeakCurrents } from '../../plant-models/signals.ts';
import { Board } from '../board/board.ts';
import { needsDeadTime, connect, directWires } from '../board/wiring.ts';
import { linkTerminal } from '../board/terminal.ts';
import { Waveforms } from '../board/waveforms.ts';
import type { Controller, ControllerFactory } from '../mcu/controller.ts';
import { GateReplay } from '../mcu/controllers/gate-replay.ts';
import { findController } from '../mcu/controllers/registry.ts';
import type { Firmware } from '../firmware/firmware.ts';
import { describeAddress } from '../firmware/source-lines.ts';
import { atPlace, InputError } from '../base/input-error.ts';
import { compileCondition, type Condition } from '../measures/condition.ts';
import type { RunEvent } from '../base/run-event.ts';
import { placeOf, type Scenario, type ScenarioEvent } from '../scenario/scenario.ts';
import { SETTABLE } from '../scenario/settings.ts';
import { isPromise, wrongReturn } from '../base/user-function.ts';
import { Stateful, type Savable } from '../base/state.ts';
import { EventQueue } from './event-queue.ts';
import { Observers } from './observers.ts';
import { checkEvent, Script, type ScriptContext } from './script.ts';
import { findControl } from './controls.ts';
import { Coupling, eventOfNotice } from './coupling.ts';
import { firmwarePresets, SignWatch } from './firmware-access.ts';
import type { Observer, Probe, SignalInfo, SignalSource } from '../base/observer.ts';
import { Overrides, type NamedFault } from './overrides.ts';
import { checkedFactory, findLoadModel, type Plugin } from './plugin.ts';
import { replayInputs, replayPins } from './readings.ts';
import { SignalCatalogue } from './signal-catalogue.ts';
import { Triggers } from './triggers.ts';
import { noSymbols } from '../firmware/symbols/symbols.ts';

export interface SimulationOptions {
  plugins?: readonly Plugin[];
  /** Takes the place of firmware and board: its pins are named after the signals that they carry. */
  controller?: ControllerFactory;
  /** False turns off every shortcut that is taken only for speed. The result is the same. */
  shortcuts?: boolean;
}

const NO_FIRMWARE: Firmware = {
  ...noSymbols(),
  files: [],
  hash: '',
  segments: [],
  byteOrder: 'big',
  warnings: [],
};

/** Loads the scenario's controller. The function that it gives makes as many simulations as are wanted. */
export async function prepareSimulation(
  scenario: Scenario,
  options: SimulationOptions = {},
): Promise<() => Simulation> {
  const factory = checkedFactory(options.controller ?? (await controllerOf(scenario, options.plugins ?? [])));
  return () => new Simulation(scenario, factory, options);
}

export async function createSimulation(scenario: Scenario, options?: SimulationOptions): Promise<Simulation> {
  return (await prepareSimulation(scenario, options))();
}

async function controllerOf(scenario: Scenario, plugins: readonly Plugin[]): Promise<ControllerFactory> {
  const { gates, firmware, board, file } = scenario;
  if (gates) return (outside) => new GateReplay(outside, gates, replayPins(scenario));
  if (!firmware)
    throw new InputError('Nothing drives the gates: give firmware, gates or a controller.', { file });
  const added = Object.fromEntries(plugins.flatMap((plugin) => Object.entries(plugin.controllers ?? {})));
  return findController(board.mcu, added, firmware).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.reason, placeOf(scenario, 'board.mcu')) : error;
  });
}

/** One scenario under way. This is where the whole system is wired: controller, board, plant, events, observers. */
export class Simulation extends Stateful implements SignalSource {
  readonly controller: Controller;
  private readonly plant: Plant;
  private readonly coupling: Coupling;
  private readonly catalogue: SignalCatalogue;
  private readonly observers: Observers;
  private readonly triggers: Triggers;
  private readonly context: ScriptContext;
  private readonly script: Script;
  protected readonly state: object;

  /** Throws an InputError for whatever the scenario names and the controller or firmware lacks. */
  constructor(
    readonly scenario: Scenario,
    createController: ControllerFactory,
    options: SimulationOptions,
  ) {
    super();
    const { motor, supply, inverter, load, initial, firmware = NO_FIRMWARE } = scenario;
    const { crystal, reference, vdd } = scenario.board;
    const { shortcuts = true } = options;
    const queue = new EventQueue();
    const observers = new Observers(shortcuts, () => this.time);
    const compile = (text: string): Condition => compileCondition(text, this, scenario);

    const plant = new Plant(
      { motor, supply, inverter, load },
      initial,
      findLoadModel(scenario, options.plugins ?? []),
    );
    const waveforms = new Waveforms(plant);
    const triggers = new Triggers(observers, compile, () => this.time);
    const coupling = new Coupling(plant, waveforms, observers, queue, triggers, (address) =>
      describeAddress(firmware, address),
    );
    const report = (event: RunEvent): void => coupling.report(event);

    const presets = firmwarePresets(scenario);
    const setup = {
      firmware,
      crystal,
      reference,
      presets,
      shortcuts,
      needsDeadTime: needsDeadTime.bind(null, scenario),
    };
    const controller = atPlace(placeOf(scenario, 'firmware'), () => createController(coupling, setup));

    const wires = options.controller
      ? directWires(controller.pins)
      : scenario.gates
        ? { ...directWires(controller.pins), ...replayInputs(scenario) }
        : scenario.board.pins;
    const connections = connect(controller.pins, wires, (name) => placeOf(scenario, `board.pins.${name}`));
    const serial = atPlace(placeOf(scenario, 'board.serial'), () =>
      linkTerminal(controller, scenario.board.serial, report),
    );
    const board = new Board({
      controller,
      connections,
      waveforms,
      serial,
      vdd,
      seed: scenario.seed,
      shortcuts,
      report,
    });

    const overrides = new Overrides(scenario, controller, board, coupling);
    const parts = { scenario, controller, connections, board, waveforms, overrides };
    this.context = { ...parts, hasTerminal: serial !== undefined, compileCondition: compile, report };
    this.script = new Script(this.context, queue, triggers);
    this.catalogue = new SignalCatalogue(parts);
    const signs = new SignWatch(scenario, controller.memory, report);
    this.controller = controller;
    this.observers = observers;
    this.plant = plant;
    this.coupling = coupling;
    this.triggers = triggers;
    // A user's controller may lack these methods, and must then not be taken for plain data.
    const mcu: Savable = { save: () => controller.save(), restore: (saved) => controller.restore(saved) };
    this.state = { mcu, coupling, board, queue, script: this.script, overrides, signs, observers, triggers };
    coupling.wire({
      board,
      script: this.script,
      pinNames: controller.pins.map(({ name }, pin) => connections[pin]?.name ?? name),
    });

    scenario.events.forEach((event, i) => {
      checkEvent(this.context, event, (path) => placeOf(scenario, `events.${i}.${path}`));
      this.script.add(event, 0);
    });
  }

  /** Seconds. */
  get time(): number {
    return this.controller.time;
  }

  /** Runs to `time` or a little past it, unless the debugger halts first. The scenario's duration is no limit. */
  runUntil(time: number): void {
    this.coupling.start();
    const returned: unknown = this.controller.runUntil(time);
    if (isPromise(returned)) throw wrongReturn("The controller's runUntil", returned, 'only once it has run');
    this.observers.pause(this.time);
  }

  /** The observer is told of everything from now to `until`. Returns the way to stop sooner. */
  observe(observer: Observer, until = Infinity): () => void {
    const subscription = this.observers.subscribe(observer, this.time, { until });
    return () => this.observers.unsubscribe(subscription);
  }

  signals(): SignalInfo[] {
    return this.catalogue.signals();
  }

  probe(name: string): Probe {
    return this.catalogue.probe(name);
  }

  /** Adds an event by hand. With neither a time nor a condition it gets the next whole microsecond. */
  apply(event: ScenarioEvent): ScenarioEvent {
    checkEvent(this.context, event, () => undefined);
    const untimed = event.at === undefined && event.when === undefined;
    const timed = untimed ? { ...event, at: (Math.floor(this.time * 1e6 + 1e-3) + 1) / 1e6 } : event;
    if (timed.at !== undefined && timed.at < this.time) {
      throw new InputError(`An event at ${timed.at} s comes too late: the run is at ${this.time} s.`);
    }
    this.script.add(timed, this.time);
    return timed;
  }

  /** Calls `ring` once, at the first instant at which the condition holds. Returns the way to cancel. */
  alarm(condition: string, ring: (time: number) => void): () => void {
    const trigger = this.triggers.arm(condition, { ring }, this.time);
    return () => this.triggers.disarm(trigger);
  }

  activeFaults(): readonly NamedFault[] {
    return this.context.overrides.faults;
  }

  /** The present value of a path that `set` can change, in SI; a pin's in volts. Undefined if it has none. */
  setting(path: string): number | boolean | undefined {
    const control = findControl(this.context, path);
    const value = path.startsWith('pin.') ? control.actual(this.time) : control.standing(this.time);
    if (Number.isNaN(value)) return undefined;
    return SETTABLE[path]?.dimension === 'boolean' ? value !== 0 : value;
  }

  /** Masks with bits as in SWITCHES: now, or during the span under way. */
  conducting(): { switches: number; diodes: number } {
    this.plant.stepEnd();
    return this.plant.conducting();
  }

  /** The ledger, the peaks, and what is still going on or has yet to happen, at a time within the span under way. */
  balanceAt(time: number): { energy: EnergyLedger; peaks: PeakCurrents; unfinished: RunEvent[] } {
    this.plant.stepEnd();
    const unfired = this.triggers.waiting.map((when): RunEvent => {
      const message = `An event did not happen, because "${when}" never held.`;
      return { time, kind: 'warning', code: 'when-never-held', message };
    });
    const unfinished = [...this.plant.openNotices(time).map(eventOfNotice), ...unfired];
    return { energy: this.plant.energy(time), peaks: this.plant.peaks(time), unfinished };
  }
}
