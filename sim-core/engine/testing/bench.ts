import { nodeFiles } from '../../../app/node/files.ts';
import { findPin } from '../../board/wiring.ts';
import type { Controller, OutputLevel, Level, Outside } from '../../mcu/controller.ts';
import { catchUp } from '../../mcu/controllers/gate-driver.ts';
import { PINS } from '../../mcu/mr32/device/pinout.ts';
import type { RunEvent } from '../../base/run-event.ts';
import { loadScenario } from '../../scenario/load-scenario.ts';
import { Recorder } from '../../analysis/trace/recorder.ts';
import { Simulation } from '../simulation.ts';

/** 2 Ω and 2 mH between terminals on an ideal bridge: from 12 V the current rises to 6 A with a time constant of 1 ms. */
export const RL = {
  version: 1,
  duration: '10 ms',
  motor: {
    resistance: '2 ohm',
    inductance: '2 mH',
    ke: '0.05 V*s/rad',
    shape: 'sine',
    polePairs: 2,
    inertia: '1e-5 kg*m^2',
  },
  supply: { voltage: '12 V', resistance: '0 ohm' },
  inverter: { onResistance: '0 ohm' },
  load: { speed: '0 rpm' },
};

export const scenarioOf = (written: object) =>
  loadScenario(`${nodeFiles.library}/test.yaml`, nodeFiles, {
    text: JSON.stringify(written, null, 1),
    controlled: true,
  });

export const example = (name: string, set = {}) =>
  loadScenario(`${nodeFiles.library}/${name}.yaml`, nodeFiles, { set });

/** A controller with the MR32's pins that does what a test tells it, and notes what it is given. */
class Puppet implements Controller {
  pins = PINS;
  time = 0;
  inputs: { pin: number; level: Level; time: number }[] = [];
  supplies: [number, number][] = [];

  constructor(readonly outside: Outside) {}

  runUntil(time: number) {
    catchUp(this.outside, time);
    this.time = time;
  }
  setInput(pin: number, level: Level, time: number) {
    this.inputs.push({ pin, level, time });
  }
  setSupply(volts: number, time: number) {
    this.supplies.push([time, volts]);
  }
  save() {
    return this.time;
  }
  restore(time: number) {
    this.time = time;
  }
}

/** The RL circuit with these pins beside two gates, and these changes to the scenario. */
export async function bench(pins: object, changes: Record<string, unknown> = {}) {
  const board = { pins: { PWM1: 'ah', PWM4: 'bl', ...pins }, ...(changes.board as object) };
  const simulation = new Simulation(
    await scenarioOf({ ...RL, ...changes, board }),
    (outside) => new Puppet(outside),
    {},
  );
  const puppet = simulation.controller as Puppet;
  const events: RunEvent[] = [];
  simulation.observe({ probes: [], span: () => {}, event: (event) => events.push(event) });
  const drive = (name: string, level: OutputLevel, time: number) => {
    simulation.runUntil(time);
    puppet.outside.drive(findPin(PINS, name), level, time);
  };
  return {
    simulation,
    puppet,
    events,
    drive,
    /** Puts the supply across phases A and B. */
    energise(time: number) {
      drive('PWM1', 1, time);
      drive('PWM4', 1, time);
    },
    sample(name: string, time: number) {
      simulation.runUntil(time);
      return puppet.outside.analog(findPin(PINS, name), time);
    },
    valueAt(name: string, time: number) {
      simulation.runUntil(time);
      return simulation.probe(name).valueAt(time);
    },
    /** [time, level] of each change that the pin is given up to `until`. */
    edges(name: string, until = 0.01) {
      simulation.runUntil(until);
      return puppet.inputs
        .filter(({ pin }) => pin === findPin(PINS, name))
        .map(({ time, level }) => [time, level]);
    },
  };
}

/** Starts recording. The function that it gives returns the rows so far, each beginning with its time. */
export function record(simulation: Simulation, names: string[], every: number, until?: number) {
  const rows: number[][] = [];
  const probes = names.map((name) => simulation.probe(name));
  const recorder = new Recorder(probes, every, ({ time, values }) =>
    time.forEach((at, row) => rows.push([at, ...values.map((column) => column[row])])),
  );
  simulation.observe(recorder, until);
  return () => (recorder.flush(), rows);
}
