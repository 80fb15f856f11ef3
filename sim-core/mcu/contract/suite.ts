import { uniform } from '../../base/random.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import type { ControllerFactory, ControllerSetup, MemoryPort } from '../controller.ts';
import { World } from './world.ts';

const VARIABLES = ['reading', 'counter', 'setting', 'torn'] as const;
type Addresses = Record<(typeof VARIABLES)[number], number>;

/** A controller, with the program for it that docs/emulators.md describes. */
export interface Subject {
  create: ControllerFactory;
  firmware: Firmware;
  /** Hz. */
  crystal: number;
  /** `analog` is needed only with a `memory` port. */
  pins: Record<'pwm' | 'fault' | 'input' | 'echo', string> & { analog?: string };
  /** Of the program's variables, where its symbols do not name them. */
  addresses?: Addresses;
  /** Seconds, from the fault's edge to the PWM's end. */
  tripWithin: number;
  /** Makes an image of these bytes that the controller will start. Otherwise they overwrite the program's. */
  imageOf?(bytes: Uint8Array): Firmware;
}

export interface ContractCheck {
  name: string;
  /** Throws if the controller fails. */
  run(): void;
}

const RUNNING = 2e-3;
const FAULT_AT = 8.0123e-3;
const END = 10e-3;
const INPUT_EDGES = Array.from({ length: 30 }, (_, n) => RUNNING + n * 251.37e-6);

function demand(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Error(otherwise);
}

/** Names the first place at which the two lists differ. */
function same(what: string, actual: readonly unknown[], expected: readonly unknown[]): void {
  for (let n = 0; n < Math.max(actual.length, expected.length); n++) {
    const [is, wanted] = [actual[n], expected[n]].map((entry) => JSON.stringify(entry) ?? 'missing');
    demand(is === wanted, `${what}: entry ${n} is ${is}, and should be ${wanted}`);
  }
}

/** The subject in the worlds that the checks put it in. */
class Bench {
  /** Undefined for a controller without a `memory` port. */
  readonly addresses: Addresses | undefined;

  constructor(readonly subject: Subject) {
    const find = (name: string): [string, number] => {
      const variable = subject.firmware.variables.find((each) => each.name === name);
      demand(variable !== undefined, `The program has no variable "${name}". Give its ELF, or addresses.`);
      return [name, variable.address];
    };
    this.addresses =
      this.bare().controller.memory &&
      (subject.addresses ?? (Object.fromEntries(VARIABLES.map(find)) as Addresses));
  }

  bare(setup: Partial<ControllerSetup> = {}): World {
    const { create, firmware, crystal } = this.subject;
    return new World(create, { firmware, crystal, ...setup });
  }

  /** With edges off the clock's grid, a ramp to convert, and a fault. */
  busy(setup?: Partial<ControllerSetup>): World {
    const { pins } = this.subject;
    const world = this.bare(setup).set(FAULT_AT, pins.fault, 1);
    INPUT_EDGES.forEach((time, n) => world.set(time, pins.input, n % 2 ? 0 : 1));
    world.volts = (time) => (5 * time) / END;
    return world;
  }

  word(world: World, address: number): number {
    const [first, second] = [0, 1].map((offset) => memoryOf(world).peek(address + offset));
    return this.subject.firmware.byteOrder === 'big' ? 256 * first + second : 256 * second + first;
  }

  outcome(world: World): unknown[] {
    const variables = Object.values(this.addresses ?? {}).map((address) => this.word(world, address));
    return [...world.log, { time: world.controller.time, variables }];
  }
}

const memoryOf = (world: World): MemoryPort => world.controller.memory as MemoryPort;

type Checks = Record<string, () => void>;

function pinChecks(bench: Bench): Checks {
  const { pins, tripWithin } = bench.subject;
  return {
    'gives each pin names of its own': () => {
      const names = bench.bare().controller.pins.flatMap((pin) => [pin.name, ...(pin.aliases ?? [])]);
      const lower = names.map((name) => name.toLowerCase());
      same('The names', lower, [...new Set(lower)]);
    },

    'gives PWM edges their own times, whatever the program is doing': () => {
      const world = bench.busy().run(FAULT_AT);
      const edges = world.edges(pins.pwm).filter(({ time }) => time > RUNNING);
      const spans = edges
        .slice(1)
        .map(({ time }, n) => `${edges[n].level} for ${Math.round((time - edges[n].time) * 1e12)} ps`);
      demand(spans.length > 100, `There were only ${edges.length} edges`);
      same('The levels', [...new Set(spans)].sort(), ['0 for 60000000 ps', '1 for 40000000 ps']);
      const period = world.controller.pwmPeriod ? world.controller.pwmPeriod() : 100e-6;
      demand(Math.abs((period ?? 0) - 100e-6) < 5e-16, `It gives a period of ${period} s`);
    },

    'sees an input after its edge, never before': () => {
      const echoes = bench
        .busy()
        .run(END)
        .edges(pins.echo)
        .filter(({ time }) => time > RUNNING);
      same(
        'The echo',
        echoes.map(({ level }) => level),
        INPUT_EDGES.map((_, n) => 1 - (n % 2)),
      );
      for (const delay of echoes.map(({ time }, n) => time - INPUT_EDGES[n]))
        demand(delay > 0 && delay < 100e-6, `An echo came ${delay} s after its edge`);
    },

    'takes a level given at time 0 as the state at power-on': () => {
      const world = bench.bare().set(0, pins.input, 1).set(0, pins.fault, 1).run(3e-3);
      demand(world.edges(pins.echo).at(-1)?.level === 1, 'The echo is not high');
      same('The handlers', world.events('handler'), []);
    },

    'stops the PWM on a fault, and reports the trip and the handler': () => {
      const world = bench
        .busy()
        .set(FAULT_AT + 50e-6, pins.fault, 0)
        .run(END);
      const trips = world.events('trip');
      same('The counts of trips and handlers', [trips.length, world.events('handler').length], [1, 1]);
      same('The warnings', world.events('warning'), []);
      const delay = trips[0].time - FAULT_AT;
      demand(delay > 0 && delay <= tripWithin, `The trip came ${delay} s after the fault`);
      const last = world.edges(pins.pwm).at(-1);
      demand(
        last !== undefined && last.level !== 1 && last.time <= trips[0].time,
        'The PWM was not off from the trip on',
      );
    },
  };
}

function timeChecks(bench: Bench): Checks {
  const { pins, firmware, imageOf } = bench.subject;
  const whole = (): unknown[] => bench.outcome(bench.busy().run(END));

  const restoresAt = (time: number) => (): void => {
    const expected = whole();
    const first = bench.busy().run(time);
    const state = first.controller.save();
    const copy = structuredClone(state);
    const other = bench.busy().run(4e-3);
    const rewind = other.follow(first);
    same('The run that was saved', bench.outcome(first.run(END)), expected);
    for (const saved of [copy, state, state]) {
      rewind();
      const calls = other.log.length;
      other.controller.restore(saved);
      same('The calls made by restore', other.log.slice(calls), []);
      same('The restored run', bench.outcome(other.run(END)), expected);
    }
  };

  const randomImage = (seed: number): Firmware => {
    const random = (length: number): Uint8Array =>
      Uint8Array.from({ length }, (_, n) => 256 * uniform(seed, 1, n));
    const segments = firmware.segments.map(({ address, bytes }) => ({
      address,
      bytes: random(bytes.length),
    }));
    return imageOf?.(random(0x7000)) ?? { ...firmware, segments };
  };

  return {
    'runs to the time asked for or a little past it, with every event before that stepped': () => {
      const world = bench.busy();
      for (let time = 0; time < END; time += 0.3371e-3) {
        const reached = world.run(time).controller.time;
        demand(reached >= time && reached < time + 20e-6, `Asked for ${time} s, it reached ${reached} s`);
        demand(world.nextEventTime() >= reached, `An event before ${reached} s was not stepped`);
      }
    },

    'heeds an event that was added between runs': () => {
      for (let n = 0; n < 8; n++) {
        const late = bench.bare().run(RUNNING + n * 13e-6);
        const time = late.controller.time + 1e-9;
        const [added, known] = [late, bench.bare()].map((world) =>
          world.set(time, pins.fault, 1).run(2.5e-3),
        );
        same('The run', bench.outcome(added), bench.outcome(known));
      }
    },

    'heeds events that its own outputs cause': () => {
      const world = bench
        .bare()
        .run(RUNNING)
        .set(RUNNING + 50e-6, pins.input, 1);
      world.onDrive = (pin, level, time) => {
        if (pin === world.pin(pins.echo)) world.set(time + (level ? 0 : 1e-9), pins.input, level ? 0 : 1);
      };
      const count = world.run(END).edges(pins.echo).length;
      demand(count > (END - RUNNING) / 100e-6, `The echo, fed back inverted, had only ${count} edges`);
    },

    'gives the same run however it is cut, and without shortcuts': () => {
      const cut = bench.busy();
      for (let n = 0, time = 0; time < END; time += 40e-6 * uniform(1, 0, n++) ** 4) cut.run(time);
      same('The run that was cut', bench.outcome(cut.run(END)), whole());
      same('The run without shortcuts', bench.outcome(bench.busy({ shortcuts: false }).run(END)), whole());
    },

    ...Object.fromEntries(
      [0, 0.5e-3, 3.217e-3, FAULT_AT + 1e-6].map((time) => [
        `goes on from a state saved at ${Number(time.toPrecision(5))} s, twice, and in another`,
        restoresAt(time),
      ]),
    ),

    ...(firmware.segments.length > 0 && {
      'comes to the end with random bytes for a program': () => {
        for (let seed = 0; seed < 12; seed++) {
          const { time } = bench.busy({ firmware: randomImage(seed) }).run(END).controller;
          demand(time >= END, `With seed ${seed}, it stopped at ${time} s`);
        }
      },
    }),
  };
}

function memoryChecks(bench: Bench, { reading, counter, setting, torn }: Addresses): Checks {
  const { analog } = bench.subject.pins;
  return {
    'converts the voltage of the instant at which it asks': () => {
      demand(analog !== undefined, 'pins.analog is not given');
      const world = bench.busy().run(END / 2);
      const codes = world
        .edges(analog)
        .slice(-4)
        .map(({ time }) => (256 * time) / END);
      const read = memoryOf(world).peek(reading);
      demand(
        codes.some((code) => Math.abs(read + 0.5 - code) < 0.63),
        `The reading ${read} is none of ${codes.join(', ')}`,
      );
    },

    'keeps presets and early writes through start-up': () => {
      const write = { address: setting, bytes: [0x42, 0x42] };
      const early = bench.bare();
      early.at(0, () => memoryOf(early).write(write));
      const words = [bench.bare({ presets: [write] }), early].map((world) =>
        bench.word(world.run(RUNNING), setting),
      );
      same('The setting, preset and written', words, [0x4242, 0x4242]);
    },

    'never writes a value between the reads of its bytes, and leaves masked bits alone': () => {
      const world = bench.bare();
      const memory = memoryOf(world);
      for (let n = 1; n <= 60; n++)
        world.at(RUNNING + n * 123.457e-6, () => memory.write({ address: setting, bytes: [n, n] }));
      world.at(9.6e-3, () => memory.write({ address: setting, bytes: [0xf1, 0xf1], masks: [0x0f, 0x0f] }));
      same('The setting and torn', [bench.word(world.run(END), setting), memory.peek(torn)], [0x3131, 0]);
    },

    'shows a watched value only whole, and watching changes nothing': () => {
      const world = bench.busy().run(RUNNING);
      const seen: number[] = [];
      const stop = memoryOf(world).watch(counter, 2, (time) => {
        world.reach(time);
        seen.push(bench.word(world, counter));
      });
      world.run(3 * END);
      stop();
      const count = seen.length;
      demand(seen[count - 1] >> 8 !== seen[0] >> 8, "The counter's low byte was never seen to carry");
      same(
        'The counter',
        seen,
        seen.map((_, n) => (seen[0] + n) & 0xffff),
      );
      same('The watched run', bench.outcome(world.run(4 * END)), bench.outcome(bench.busy().run(4 * END)));
      same('The values shown after the watch ended', seen.slice(count), []);
    },
  };
}

/** What every controller must do. The checks need no test runner. */
export function contractChecks(subject: Subject): ContractCheck[] {
  const bench = new Bench(subject);
  const { addresses } = bench;
  const checks = {
    ...pinChecks(bench),
    ...timeChecks(bench),
    ...(addresses && memoryChecks(bench, addresses)),
  };
  return Object.entries(checks).map(([name, run]) => ({ name, run }));
}
