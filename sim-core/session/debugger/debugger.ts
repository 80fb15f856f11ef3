import type { DebugPort, Halt } from '../../mcu/debug-port.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { InputError, orError } from '../../base/input-error.ts';
import type { RunEvent } from '../../base/run-event.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { codeAddresses, dataSpan, type Breakpoint, type Span } from './breakpoints.ts';
import { endOfStep, type Step } from './stepping.ts';

/** Seconds. At the instant of a crossing, rounding can make a condition and its opposite both hold. */
const CROSSING = 1e-9;

/** What became of a breakpoint in this firmware. */
export interface Placed extends Breakpoint {
  addresses: number[];
  written?: Span;
  /** Why it can never be hit. */
  problem?: string;
}

export interface Stop {
  /** Absent at the end of a step. */
  breakpoint?: Breakpoint;
  /** What was seen, and its instant. The CPU stands at the end of the instruction then under way. */
  seen?: { message?: string; time: number };
}

/** Breakpoints and steps on one simulation, for its session. While it has neither, it adds nothing to a run. */
export class Debugger {
  placed: Placed[] = [];
  /** Why the run stands where it does, if that is the debugger's doing. */
  stop: Stop | undefined;
  /** Seconds since the run last stood still. Undefined while it runs, at its start and after a rewind. */
  elapsed: number | undefined;
  private resumedAt: number | undefined;
  private requested: Stop | undefined;
  private stepping = false;
  /** For each condition, the way to stop waiting for it. */
  private readonly alarms = new Map<Breakpoint, () => void>();
  private leaveEvents: (() => void) | undefined;

  /** Undefined if there is no CPU to debug. */
  static of(simulation: Simulation): Debugger | undefined {
    const { controller, scenario } = simulation;
    return (
      controller.debug && scenario.firmware && new Debugger(simulation, controller.debug, scenario.firmware)
    );
  }

  private constructor(
    readonly simulation: Simulation,
    readonly port: DebugPort,
    readonly firmware: Firmware,
  ) {}

  /** Replaces all breakpoints. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): Placed[] {
    for (const cancel of this.alarms.values()) cancel();
    this.alarms.clear();
    this.placed = breakpoints.map((breakpoint) => this.place(breakpoint));
    this.port.setBreakpoints({
      addresses: this.placed.flatMap(({ addresses }) => addresses),
      writes: this.placed.flatMap(({ written }) => written ?? []),
    });
    this.followEvents();
    return this.placed;
  }

  /** Takes the debugger out of a run that is to be restored. Returns the way to put it back. */
  detach(): () => void {
    const breakpoints = this.placed.map(({ kind, text }) => ({ kind, text }));
    this.setBreakpoints([]);
    this.stop = this.elapsed = this.resumedAt = undefined;
    return () => this.setBreakpoints(breakpoints);
  }

  /** The step is taken when the simulation next runs. */
  beginStep(step: Step): void {
    this.stepping = true;
    this.port.stepUntil(endOfStep(step, this.port, this.firmware));
    this.followEvents();
  }

  resumed(): void {
    this.stop = this.elapsed = this.requested = undefined;
    this.resumedAt = this.simulation.time;
  }

  /** The run has come to rest, for whatever reason. That ends a step. */
  stopped(halt: Halt | undefined): void {
    const hit = ({ addresses, written }: Placed): boolean =>
      halt?.reason === 'write'
        ? written !== undefined &&
          halt.address >= written.address &&
          halt.address < written.address + written.size
        : halt?.reason === 'breakpoint' && addresses.includes(halt.address);
    this.stop = halt && (this.requested ?? { breakpoint: this.placed.find(hit) });
    if (this.resumedAt !== undefined) this.elapsed = this.simulation.time - this.resumedAt;
    this.stepping = false;
    this.port.stepUntil(undefined);
    this.followEvents();
  }

  private place(breakpoint: Breakpoint): Placed {
    const { kind, text } = breakpoint;
    const placed: Placed = { kind, text, addresses: [] };
    const outcome = orError(() => {
      if (kind === 'code') placed.addresses = codeAddresses(text, this.firmware, this.simulation.controller);
      if (kind === 'write') placed.written = dataSpan(text, this.firmware, this.simulation.controller);
      if (kind === 'condition') {
        // Tried as it stands, so that a mistake is reported in the user's own words.
        this.simulation.alarm(text, () => {})();
        this.awaitRise(breakpoint, this.simulation.time);
      }
    });
    if (outcome instanceof InputError) placed.problem = outcome.reason;
    return placed;
  }

  /** A condition stops the run each time that it becomes true, not for as long as it holds. */
  private awaitRise(breakpoint: Breakpoint, since: number): void {
    const wait = (condition: string, after: number, ring: (time: number) => void): void => {
      const later = `${condition} and time > ${(after + CROSSING).toFixed(12)} s`;
      this.alarms.set(breakpoint, this.simulation.alarm(later, ring));
    };
    wait(`(not (${breakpoint.text}))`, since, (fell) =>
      wait(`(${breakpoint.text})`, fell, (time) => {
        this.request({ breakpoint, seen: { time } });
        this.awaitRise(breakpoint, time);
      }),
    );
  }

  private request(stop: Stop): void {
    this.requested ??= stop;
    this.port.requestHalt();
  }

  private followEvents(): void {
    if (this.stepping || this.placed.some(({ kind }) => kind === 'trip')) {
      this.leaveEvents ??= this.simulation.observe({
        probes: [],
        span() {},
        event: (event) => this.hear(event),
      });
    } else {
      this.leaveEvents?.();
      this.leaveEvents = undefined;
    }
  }

  private hear({ kind, message, time }: RunEvent): void {
    const breakpoint = kind === 'trip' ? this.placed.find((each) => each.kind === 'trip') : undefined;
    // After a reset, the function that was being stepped through never goes on.
    if (breakpoint || (kind === 'reset' && this.stepping))
      this.request({ breakpoint, seen: { message, time } });
  }
}
