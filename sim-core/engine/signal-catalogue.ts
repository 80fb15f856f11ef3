import { GATES } from '../../plant-models/parameters.ts';
import { ANALOG_SIGNALS, SENSORS } from '../../plant-models/signals.ts';
import type { Board } from '../board/board.ts';
import { SHOWN_SIGNALS } from '../board/signal-units.ts';
import type { Waveforms } from '../board/waveforms.ts';
import { findPin, meansVoltage, pinNames, type Connection } from '../board/wiring.ts';
import type { Controller, RegisterInfo, RegisterPort } from '../mcu/controller.ts';
import type { Scalar } from '../firmware/firmware.ts';
import { listScalars, readScalar } from '../firmware/variables.ts';
import { InputError } from '../base/input-error.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { didYouMean } from '../base/suggest.ts';
import { reachVariable } from './firmware-access.ts';
import { infoOf, type Probe, type SignalInfo, type SignalSource } from '../base/observer.ts';
import { HeldProbe, PlantProbe, type HeldSource } from './probes.ts';

export interface SignalOrigins {
  scenario: Scenario;
  controller: Controller;
  connections: readonly (Connection | undefined)[];
  board: Board;
  waveforms: Waveforms;
}

const OTHER_GATES: Record<string, string> = {
  brake: 'Brake chopper command',
  relay: 'Precharge relay command',
};

const describeGate = (gate: string): string =>
  OTHER_GATES[gate] ?? `Gate command, leg ${gate[0].toUpperCase()} ${gate[1] === 'h' ? 'high' : 'low'}`;

/** Every signal of a run, by name. Each call gives a new probe, so that one observer's polling is not another's. */
export class SignalCatalogue implements SignalSource {
  private listed: readonly SignalInfo[] | undefined;

  constructor(private readonly origins: SignalOrigins) {}

  signals(): SignalInfo[] {
    return (this.listed ??= this.list()).map((info) => ({ ...info }));
  }

  probe(name: string): Probe {
    if (name.startsWith('fw.')) return this.variableProbe(name.slice(3));
    if (name.startsWith('pin.')) return this.pinProbe(name.slice(4));
    const { registers } = this.origins.controller;
    const register = registers?.list.find((each) => `reg.${each.name}` === name);
    const probe = registers && register ? registerProbe(registers, register) : this.plantProbe(name);
    if (probe) return probe;
    const known = this.signals().map((signal) => signal.name);
    const prefixed = known.find((each) => each.slice(each.indexOf('.') + 1) === name);
    throw new InputError(`There is no signal "${name}".${didYouMean(prefixed ?? name, known)}`);
  }

  private list(): SignalInfo[] {
    const { scenario, controller, connections } = this.origins;
    const { firmware, inverter, motor, supply } = scenario;
    const absent = [!inverter.brakeResistance && 'brake', !supply.prechargeResistance && 'relay'];
    const { registers, memory } = controller;
    const probes = [
      ...ANALOG_SIGNALS.map((name) => this.probe(name)),
      ...GATES.filter((gate) => !absent.includes(gate)).map((name) => this.probe(name)),
      ...SENSORS.filter((name) => name.startsWith('hall') || motor.encoder).map((name) => this.probe(name)),
      ...controller.pins.map(({ name }, pin) => this.pinProbe(connections[pin]?.name ?? name)),
      ...(registers?.list.map((register) => registerProbe(registers, register)) ?? []),
      ...(firmware && memory ? listScalars(firmware).map(({ name }) => this.variableProbe(name)) : []),
    ];
    return probes.map(infoOf);
  }

  private plantProbe(name: string): Probe | undefined {
    const { board, waveforms } = this.origins;
    const signal = ANALOG_SIGNALS.findIndex((each) => each === name);
    if (signal >= 0) {
      const { unit, scale, description } = SHOWN_SIGNALS[ANALOG_SIGNALS[signal]];
      return new PlantProbe(
        { name, unit, kind: 'analog', group: 'plant', description },
        waveforms,
        signal,
        scale,
      );
    }
    const gate = GATES.findIndex((each) => each === name);
    if (gate >= 0) {
      return new HeldProbe(
        { name, unit: '', kind: 'digital', group: 'gate', description: describeGate(name) },
        {
          read: () => (board.gates >> gate) & 1,
          listen: (changed) => board.gateChanges[gate].listen(changed),
        },
      );
    }
    const sensor = SENSORS.findIndex((each) => each === name);
    if (sensor < 0) return undefined;
    const description = name.startsWith('hall') ? 'Hall sensor' : 'Encoder channel';
    return new HeldProbe(
      { name, unit: '', kind: 'digital', group: 'sensor', description },
      { read: () => (board.sensors >> sensor) & 1, listen: (changed) => board.sensorChanges.listen(changed) },
    );
  }

  private pinProbe(pinName: string): Probe {
    const { board, controller, connections } = this.origins;
    const pin = findPin(controller.pins, pinName);
    const info = {
      name: `pin.${pinName}`,
      group: 'pin',
      description: pinNames(controller.pins[pin]).join(' / '),
    } as const;
    const connection = connections[pin];
    const listen: HeldSource['listen'] = (changed) => board.changesOf(pin).listen(changed);
    if (!meansVoltage(pinName, controller.pins[pin], connection)) {
      const digital = { ...info, unit: '', kind: 'digital' } as const;
      const floating = new HeldProbe(digital, { read: () => Number(board.floats(pin)), listen });
      return new HeldProbe(digital, { read: () => board.level(pin), listen }, floating);
    }
    const followsPlant = connection !== undefined && 'sense' in connection.wire;
    return new HeldProbe(
      { ...info, unit: 'V', kind: 'stepped' },
      { read: (time) => board.voltage(pin, time), listen: followsPlant ? undefined : listen },
    );
  }

  private variableProbe(name: string): Probe {
    const { scalar, memory } = reachVariable(this.origins.scenario, this.origins.controller, name);
    return new HeldProbe(
      {
        name: `fw.${name}`,
        unit: scalar.unit,
        kind: 'stepped',
        group: 'firmware',
        description: describeType(scalar),
      },
      {
        read: () => readScalar(scalar, memory),
        listen: (changed) => memory.watch(scalar.address, scalar.type.size, changed),
      },
    );
  }
}

function registerProbe(registers: RegisterPort, register: RegisterInfo): Probe {
  return new HeldProbe(
    {
      name: `reg.${register.name}`,
      unit: '',
      kind: 'stepped',
      group: 'register',
      description: register.group,
    },
    { read: (time) => registers.peek(register, time) },
  );
}

function describeType({ type }: Scalar): string {
  return `${type.bits?.width ?? 8 * type.size}-bit ${type.encoding}${type.assumed ? ` (${type.assumed} assumed)` : ''}`;
}
