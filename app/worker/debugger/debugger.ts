import type { DebugPort } from '../../../sim-core/mcu/debug-port.ts';
import type { Firmware } from '../../../sim-core/firmware/firmware.ts';
import { InputError } from '../../../sim-core/base/input-error.ts';
import type { RunEvent } from '../../../sim-core/base/run-event.ts';
import type { Simulation } from '../../../sim-core/engine/simulation.ts';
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

/** Breakpoints and steps on one simulation. While it has neither, it adds nothing to a run. */
export class Debugger {
  placed: Placed[] = [];
  private requested: Stop | undefined;
  private stepping = false;
  /** For each condition, the way to stop waiting for it. */
  private readonly alarms = new Map<Breakpoint, () => void>();
  private leaveEvents: (() => void) | undefined;

  constructor(
    readonly simulation: Simulation,
    readonly port: DebugPort,
    readonly firmware: Firmware,
  ) {}

  /** Why the run last returned early. */
  get stop(): Stop | undefined {
    const { halt } = this.port;
    if (!halt) return undefined;
    const hit = ({ addresses, written }: Placed): boolean =>
      halt.reason === 'write'
        ? written !== undefined &&
          halt.address >= written.address &&
          halt.address < written.address + written.size
        : halt.reason === 'breakpoint' && addresses.includes(halt.address);
    return this.requested ?? { breakpoint: this.placed.find(hit) };
  }

  /** Replaces all breakpoints. Call it again after the simulation has been restored. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    for (const cancel of this.alarms.values()) cancel();
    this.alarms.clear();
    this.placed = breakpoints.map((breakpoint) => this.place(breakpoint));
    this.port.setBreakpoints({
      addresses: this.placed.flatMap(({ addresses }) => addresses),
      writes: this.placed.flatMap(({ written }) => written ?? []),
    });
    this.followEvents();
  }

  /** The step is taken when the simulation next runs. */
  beginStep(step: Step): void {
    this.stepping = true;
    this.port.stepUntil(endOfStep(step, this.port, this.firmware));
    this.followEvents();
  }

  /** Call whenever the run has come to rest, for whatever reason. Returns why, if it was the debugger. */
  settle(): Stop | undefined {
    const { stop } = this;
    this.requested = undefined;
    this.stepping = false;
    this.port.stepUntil(undefined);
    this.followEvents();
    return stop;
  }

  private place(breakpoint: Breakpoint): Placed {
    const { kind, text } = breakpoint;
    const placed: Placed = { kind, text, addresses: [] };
    try {
      if (kind === 'code') placed.addresses = codeAddresses(text, this.firmware);
      if (kind === 'write') placed.written = dataSpan(text, this.firmware, this.simulation.controller);
      if (kind === 'condition') {
        // Tried as it stands, so that a mistake is reported in the user's own words.
        this.simulation.alarm(text, () => {})();
        this.awaitRise(breakpoint, this.simulation.time);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      placed.problem = error.reason;
    }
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
