import { describe, expect, it } from 'vitest';
import { uniform } from '../../base/random.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import type { ControllerFactory, ControllerSetup, Level } from '../controller.ts';
import { World } from './world.ts';

/**
 * A controller with a program for it. The program clears its variables, reaches `main` within 2 ms, and then:
 * - makes PWM with a period of 100 µs and pulses of 40 µs on `pwm`, until `fault` rises;
 * - copies `input` to `echo`, within 100 µs;
 * - converts `analog` again and again, and keeps the top eight bits in `reading`;
 * - counts up in the 16-bit `counter`, a byte at a time;
 * - reads the 16-bit `setting` a byte at a time, and sets `torn` if the two bytes differ.
 */
export interface Subject {
  create: ControllerFactory;
  firmware: Firmware;
  crystal: number;
  pins: Record<'pwm' | 'fault' | 'input' | 'echo' | 'analog', string>;
  addresses: Record<'reading' | 'counter' | 'setting' | 'torn', number>;
  /** Seconds, from the fault's edge to the PWM's end. */
  tripWithin: number;
  /** Makes an image of these bytes that the controller will start. */
  imageOf(bytes: Uint8Array): Firmware;
}

const RUNNING = 2e-3;
const FAULT_AT = 8.0123e-3;
const END = 10e-3;

export function describeContract(name: string, subject: Subject) {
  const { create, firmware, crystal, pins, addresses } = subject;
  const bare = (setup: Partial<ControllerSetup> = {}) => new World(create, { firmware, crystal, ...setup });
  /** With edges off the clock's grid, a ramp to convert, and a fault. */
  const busy = (setup?: Partial<ControllerSetup>) => {
    const world = bare(setup).set(FAULT_AT, pins.fault, 1);
    for (let n = 0; n < 30; n++) world.set(RUNNING + n * 251.37e-6, pins.input, (1 - (n % 2)) as Level);
    world.volts = (time) => (5 * time) / END;
    return world;
  };
  const word = (world: World, address: number) => {
    const [first, second] = [0, 1].map((offset) => world.controller.memory!.peek(address + offset));
    return firmware.byteOrder === 'big' ? 256 * first + second : 256 * second + first;
  };
  const outcome = (world: World) => ({
    log: world.log,
    time: world.controller.time,
    variables: Object.values(addresses).map((address) => word(world, address)),
  });

  describe(name, () => {
    it('gives each pin names of its own', () => {
      const names = bare().controller.pins.flatMap((pin) => [pin.name, ...(pin.aliases ?? [])]);
      expect(new Set(names.map((each) => each.toLowerCase())).size).toBe(names.length);
    });

    it('runs to the time asked for or a little past it, with every event before that stepped', () => {
      const world = busy();
      for (let time = 0; time < END; time += 0.3371e-3) {
        const reached = world.run(time).controller.time;
        expect(reached).toBeGreaterThanOrEqual(time);
        expect(reached).toBeLessThan(time + 20e-6);
        expect(world.nextEventTime()).toBeGreaterThanOrEqual(reached);
      }
    });

    it('gives PWM edges their own times, whatever the program is doing', () => {
      const world = busy().run(FAULT_AT);
      const edges = world.edges(pins.pwm).filter(({ time }) => time > RUNNING);
      const spans = edges
        .slice(1)
        .map(({ time }, n) => [edges[n].level, Math.round((time - edges[n].time) * 1e12)]);
      expect(spans.length).toBeGreaterThan(100);
      expect(new Set(spans.map(String))).toEqual(new Set(['1,40000000', '0,60000000']));
      expect(world.controller.pwmPeriod!()).toBeCloseTo(100e-6, 15);
    });

    it('sees an input after its edge, never before', () => {
      const echoes = busy()
        .run(END)
        .edges(pins.echo)
        .filter(({ time }) => time > RUNNING);
      expect(echoes).toHaveLength(30);
      echoes.forEach(({ time, level }, n) => {
        expect(level).toBe(1 - (n % 2));
        expect(time - (RUNNING + n * 251.37e-6)).toSatisfy((delay: number) => delay > 0 && delay < 100e-6);
      });
    });

    it('takes a level given at time 0 as the state at power-on', () => {
      const world = bare().set(0, pins.input, 1).set(0, pins.fault, 1).run(3e-3);
      expect([world.edges(pins.echo).at(-1)!.level, world.events('handler')]).toEqual([1, []]);
    });

    it('heeds an event that was added between runs', () => {
      for (let n = 0; n < 8; n++) {
        const late = bare().run(RUNNING + n * 13e-6);
        const time = late.controller.time + 1e-9;
        const [added, known] = [late, bare()].map((world) => world.set(time, pins.fault, 1).run(2.5e-3));
        expect(outcome(added)).toEqual(outcome(known));
      }
    });

    it('heeds events that its own outputs cause', () => {
      const world = bare()
        .run(RUNNING)
        .set(RUNNING + 50e-6, pins.input, 1);
      world.onDrive = (pin, level, time) => {
        if (pin === world.pin(pins.echo)) world.set(time + (level ? 0 : 1e-9), pins.input, level ? 0 : 1);
      };
      expect(world.run(END).edges(pins.echo).length).toBeGreaterThan((END - RUNNING) / 100e-6);
    });

    it('converts the voltage of the instant at which it asks', () => {
      const world = busy().run(END / 2);
      const samples = world.edges(pins.analog).slice(-4);
      const codes = samples.map(({ time }) => (256 * time) / END);
      const reading = world.controller.memory!.peek(addresses.reading);
      expect(Math.min(...codes.map((code) => Math.abs(reading + 0.5 - code)))).toBeLessThan(0.63);
    });

    it('stops the PWM on a fault, and reports the trip and the handler', () => {
      const world = busy()
        .set(FAULT_AT + 50e-6, pins.fault, 0)
        .run(END);
      const [trips, handlers] = [world.events('trip'), world.events('handler')];
      expect([trips.length, handlers.length, world.events('warning')]).toEqual([1, 1, []]);
      expect(trips[0].time - FAULT_AT).toSatisfy((delay: number) => delay > 0 && delay <= subject.tripWithin);
      const last = world.edges(pins.pwm).at(-1)!;
      expect([last.level === 1, last.time <= trips[0].time]).toEqual([false, true]);
    });

    it('gives the same run however it is cut, and without shortcuts', () => {
      const whole = outcome(busy().run(END));
      const cut = busy();
      for (let n = 0, time = 0; time < END; time += 40e-6 * uniform(1, 0, n++) ** 4) cut.run(time);
      expect(outcome(cut.run(END))).toEqual(whole);
      expect(outcome(busy({ shortcuts: false }).run(END))).toEqual(whole);
    });

    it.each([0, 0.5e-3, 3.217e-3, FAULT_AT + 1e-6])(
      'goes on from a state saved at %f s, twice, and in another',
      (time) => {
        const whole = outcome(busy().run(END));
        const first = busy().run(time);
        const state = first.controller.save();
        const copy = structuredClone(state);
        const other = busy().run(4e-3);
        const rewind = other.follow(first);
        expect(outcome(first.run(END))).toEqual(whole);
        for (const saved of [copy, state, state]) {
          rewind();
          const calls = other.log.length;
          other.controller.restore(saved);
          expect(other.log).toHaveLength(calls);
          expect(outcome(other.run(END))).toEqual(whole);
        }
      },
    );

    it('keeps presets and early writes through start-up', () => {
      const write = { address: addresses.setting, bytes: [0x42, 0x42] };
      const early = bare();
      early.at(0, () => early.controller.memory!.write(write));
      for (const world of [bare({ presets: [write] }), early]) {
        expect(word(world.run(RUNNING), addresses.setting)).toBe(0x4242);
      }
    });

    it('never writes a value between the reads of its bytes, and leaves masked bits alone', () => {
      const world = bare();
      const { memory } = world.controller;
      for (let n = 1; n <= 60; n++) {
        world.at(RUNNING + n * 123.457e-6, () =>
          memory!.write({ address: addresses.setting, bytes: [n, n] }),
        );
      }
      world.at(9.6e-3, () =>
        memory!.write({ address: addresses.setting, bytes: [0xf1, 0xf1], masks: [0x0f, 0x0f] }),
      );
      expect([word(world.run(END), addresses.setting), memory!.peek(addresses.torn)]).toEqual([0x3131, 0]);
    });

    it('shows a watched value only whole, and watching changes nothing', () => {
      const world = busy().run(RUNNING);
      const seen: number[] = [];
      const stop = world.controller.memory!.watch(addresses.counter, 2, (time) => {
        world.reach(time);
        seen.push(word(world, addresses.counter));
      });
      world.run(3 * END);
      stop();
      expect(seen.at(-1)! >> 8, 'the low byte has carried').toBeGreaterThan(seen[0] >> 8);
      expect(seen).toEqual(seen.map((_, n) => seen[0] + n));
      const count = seen.length;
      expect(outcome(world.run(4 * END))).toEqual(outcome(busy().run(4 * END)));
      expect(seen).toHaveLength(count);
    });

    it('comes to the end with random bytes for a program', () => {
      for (let seed = 0; seed < 12; seed++) {
        const bytes = Uint8Array.from({ length: 0x7000 }, (_, n) => 256 * uniform(seed, 1, n));
        expect(busy({ firmware: subject.imageOf(bytes) }).run(END).controller.time).toBeGreaterThanOrEqual(
          END,
        );
      }
    });
  });
}
