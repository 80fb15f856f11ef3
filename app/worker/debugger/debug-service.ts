import type { RegisterInfo } from '../../../sim-core/mcu/controller.ts';
import type { CpuRegister, Instruction } from '../../../sim-core/mcu/debug-port.ts';
import { InputError } from '../../../sim-core/base/input-error.ts';
import type { Runner } from '../runner.ts';
import { codeAddresses, dataSpan, type Breakpoint, type Span } from './breakpoints.ts';
import { Debugger, type Placed, type Stop } from './debugger.ts';
import { listingAround } from './listing.ts';
import type { Step } from './stepping.ts';

/** The chip at one instant. */
export interface ChipView {
  time: number;
  pc: number;
  /** Absent unless the debugger stopped the run here. */
  stop?: Stop;
  cpu: CpuRegister[];
  registers: (RegisterInfo & { value: number })[];
  memory: { address: number; bytes: number[] };
  listing: Instruction[];
  /** Seconds since the run last stood still, if that was in this run. */
  elapsed?: number;
}

export interface DebugService {
  /** These hold for every run from now on. The answer is empty while there is no CPU to debug. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): Placed[];
  step(step: Step): void;
  /** The listing is of the code around `listed`, or else around the program counter. */
  look(memory: Span, listed?: number): ChipView | undefined;
  locate(text: string): Span;
  /** The present value of a firmware variable or a register, if there is one of this name. */
  readValue(name: string): { name: string; value: number; unit: string } | undefined;
}

export function debugService(runner: Runner): DebugService {
  let breakpoints: readonly Breakpoint[] = [];
  let active: Debugger | undefined;
  let stop: Stop | undefined;
  let { state, epoch } = runner.status;
  let restedAt: number | undefined;
  let elapsed: number | undefined;

  runner.onSimulation((simulation) => {
    const { controller, scenario } = simulation;
    active =
      controller.debug && scenario.firmware && new Debugger(simulation, controller.debug, scenario.firmware);
    active?.setBreakpoints(breakpoints);
  });
  runner.onRewind(
    () => {
      active?.setBreakpoints([]);
      active?.settle();
    },
    () => active?.setBreakpoints(breakpoints),
  );
  runner.changed$.subscribe(() => {
    const before = { state, epoch };
    const { time } = runner.status;
    ({ state, epoch } = runner.status);
    if (state === 'empty') active = undefined;
    if (epoch !== before.epoch) {
      [stop, restedAt, elapsed] = [undefined, time, undefined];
    } else if (state === 'running') {
      [stop, elapsed] = [undefined, undefined];
    } else if (before.state === 'running') {
      const cause = active?.settle();
      [stop, restedAt, elapsed] = [state === 'halted' ? cause : undefined, time, time - (restedAt ?? 0)];
    }
  });

  function debugged(): Debugger {
    if (!active) throw new InputError('This run has no CPU that can be debugged.');
    return active;
  }

  return {
    setBreakpoints(wanted) {
      breakpoints = wanted;
      active?.setBreakpoints(wanted);
      return active?.placed ?? [];
    },
    step(step) {
      if (state === 'running') return;
      debugged().beginStep(step);
      runner.resume();
    },
    look({ address, size }, listed) {
      if (!active) return undefined;
      const { simulation, port, firmware } = active;
      const { registers, memory, time } = simulation.controller;
      return {
        ...{ time, pc: port.pc, stop, elapsed, cpu: port.cpuRegisters() },
        registers:
          registers?.list.map((register) => ({ ...register, value: registers.peek(register, time) })) ?? [],
        memory: {
          address,
          bytes: memory ? Array.from({ length: size }, (_, i) => memory.peek(address + i)) : [],
        },
        listing: listingAround(port, firmware, listed ?? port.pc),
      };
    },
    locate(text) {
      const { firmware, simulation } = debugged();
      if (!firmware.functions.some(({ name }) => name === text))
        return dataSpan(text, firmware, simulation.controller);
      return { address: codeAddresses(text, firmware)[0], size: 1 };
    },
    readValue(name) {
      const { simulation } = debugged();
      const names = simulation.signals().map((signal) => signal.name);
      const found = [`reg.${name}`, `fw.${name}`].find((each) => names.includes(each));
      const probe = found === undefined ? undefined : simulation.probe(found);
      return probe && { name: probe.name, value: probe.valueAt(simulation.time), unit: probe.unit };
    },
  };
}
