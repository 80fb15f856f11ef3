import type { PlantParameters, Slopes } from '../../plant-models/parameters.ts';
import {
  MOST_INDUCTIVE_SHORTS,
  type ActiveFault,
  type PlantFault,
} from '../../plant-models/components/faults.ts';
import { InputError } from '../base/input-error.ts';
import type { Board } from '../board/board.ts';
import { pinCondition, type PinFault } from '../board/pin-conditions.ts';
import { findPin } from '../board/wiring.ts';
import type { Controller } from '../mcu/controller.ts';
import { placeOf, type Fault, type Scenario } from '../scenario/scenario.ts';
import { Stateful } from '../base/state.ts';
import type { Coupling } from './coupling.ts';

export type NamedFault = ActiveFault<Fault> & { name?: string };

const PLANT_SECTIONS = ['motor', 'supply', 'inverter', 'load'] as const;
type Sections = Record<string, Record<string, unknown>>;

const isPinFault = (fault: Fault): fault is PinFault => 'pin' in fault;
const isPlantFault = (active: NamedFault): active is ActiveFault<PlantFault> =>
  !isPinFault(active.fault) && active.fault.fault !== 'vdd-dip';

/**
 * How the plant, the pins and the controller's supply now differ from the scenario's start: values that were set,
 * and faults. Values are SI numbers: a flag is 0 or 1, a pin's value is in volts, and NaN stands for none.
 */
export class Overrides extends Stateful {
  protected readonly state = {
    values: {} as Record<string, number>,
    lines: {} as Record<string, { slope: number; since: number }>,
    faults: [] as readonly NamedFault[],
  };
  private plantChanged = false;
  private supplyChanged = false;
  private readonly changedPins = new Set<number>();

  constructor(
    private readonly scenario: Scenario,
    private readonly controller: Controller,
    private readonly board: Board,
    private readonly coupling: Coupling,
  ) {
    super();
  }

  get faults(): readonly NamedFault[] {
    return this.state.faults;
  }

  /** A pin's path holds its number: `pin.12`. */
  value(path: string, time: number): number {
    const line = this.state.lines[path];
    const value = this.state.values[path] ?? Number(this.initial(path) ?? NaN);
    return line ? value + line.slope * (time - line.since) : value;
  }

  /** Like the next two, this takes effect in `commit`. A `slope` is per second. */
  set(path: string, value: number, time: number, slope = 0): void {
    const { state } = this;
    const others = Object.entries(state.lines).filter(([other]) => other !== path);
    state.values[path] = value;
    state.lines = Object.fromEntries(slope === 0 ? others : [...others, [path, { slope, since: time }]]);
    if (path.startsWith('pin.')) this.changedPins.add(Number(path.slice(4)));
    else if (path === 'board.vdd') this.supplyChanged = true;
    else this.plantChanged = true;
  }

  addFault(active: NamedFault): void {
    const inductive = [...this.faults, active].filter(
      ({ fault }) => fault.fault === 'short' && fault.inductance > 0,
    );
    if (inductive.length > MOST_INDUCTIVE_SHORTS) {
      const reason = `At ${active.since} s, more than ${MOST_INDUCTIVE_SHORTS} shorts with inductance would be there at once.`;
      throw new InputError(reason, placeOf(this.scenario, 'events'));
    }
    this.state.faults = [...this.faults, active];
    this.touch(active);
  }

  removeFault(active: NamedFault): void {
    this.state.faults = this.faults.filter((each) => each !== active);
    this.touch(active);
  }

  /** Passes on what has changed. Only while an event is dispatched. */
  commit(time: number): void {
    if (this.plantChanged) this.configurePlant(time);
    if (this.supplyChanged) {
      const dips = this.faults.flatMap(({ fault }) => (fault.fault === 'vdd-dip' ? [fault.voltage] : []));
      this.controller.setSupply?.(Math.min(this.value('board.vdd', time), ...dips), time);
    }
    for (const pin of this.changedPins) {
      const faults = this.faults.map(({ fault }) => fault).filter(isPinFault);
      const own = faults.filter((fault) => findPin(this.controller.pins, fault.pin) === pin);
      const set = this.value(`pin.${pin}`, time);
      this.board.setCondition(
        pin,
        pinCondition(Number.isNaN(set) ? undefined : set, own, this.scenario.board.vdd),
        time,
      );
    }
    this.plantChanged = this.supplyChanged = false;
    this.changedPins.clear();
  }

  private initial(path: string): unknown {
    const [section, key] = path.split('.');
    return (this.scenario as unknown as Sections)[section]?.[key];
  }

  private touch(active: NamedFault): void {
    if (isPinFault(active.fault)) this.changedPins.add(findPin(this.controller.pins, active.fault.pin));
    else if (isPlantFault(active)) this.plantChanged = true;
    else this.supplyChanged = true;
  }

  private configurePlant(time: number): void {
    const sections: Sections = Object.fromEntries(
      PLANT_SECTIONS.map((name) => [name, { ...this.scenario[name] }]),
    );
    for (const path of Object.keys(this.state.values)) {
      const [section, key] = path.split('.');
      if (!(section in sections)) continue;
      const value = this.value(path, time);
      const isFlag = typeof this.initial(path) === 'boolean';
      sections[section][key] = Number.isNaN(value) ? undefined : isFlag ? value !== 0 : value;
    }
    const slopes: Slopes = Object.fromEntries(
      Object.entries(this.state.lines).map(([path, { slope }]) => [path, slope]),
    );
    this.coupling.configurePlant(
      time,
      sections as unknown as PlantParameters,
      this.faults.filter(isPlantFault),
      slopes,
    );
  }
}
