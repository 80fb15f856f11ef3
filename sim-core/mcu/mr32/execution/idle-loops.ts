import type { Core } from '../core/core.ts';
import { RAM } from '../device/memory-map.ts';
import type { System } from '../system/system.ts';
import type { Bus } from './bus.ts';

/** Bus cycles: the longest loop that is looked for, and the pause between looks, which grows while they fail. */
const LONGEST_PERIOD = 256;
const PAUSE = { min: 1024, max: 65536 };

/**
 * Skips rounds of a loop that is proven to change nothing. The proof is to run one round: registers and RAM
 * come back as they were, and nothing was accessed but memory, the ports' inputs and the COP.
 */
export class IdleLoops {
  /** Bus cycles, or 0 while no loop is known. */
  private period = 0;
  private readsPorts = false;
  private servicesCop = false;
  private staysMasked = false;
  private disturbances = 0;
  private portEdges = 0;
  private nextLook = 0;
  private pause = PAUSE.min;
  private readonly ram: Uint16Array;
  private readonly ramBefore = new Uint16Array(RAM.end - RAM.start);

  constructor(
    private readonly core: Core,
    private readonly system: System,
    private readonly bus: Bus,
  ) {
    this.ram = core.memory.cells.subarray(RAM.start, RAM.end);
  }

  /** Takes the CPU some way towards the cycle `stop`, or returns false. It is left where it would have been anyway. */
  advance(stop: number): boolean {
    const { core } = this;
    const { cpu } = core;
    if (
      core.disturbances !== this.disturbances ||
      (this.readsPorts && this.system.ports.edges !== this.portEdges)
    ) {
      this.disturbances = core.disturbances;
      this.readsPorts = false;
      this.period = 0;
      this.nextLook = cpu.cycle + this.pause;
      return false;
    }
    if (this.period !== 0) return this.skip(stop);
    if (cpu.cycle < this.nextLook) return false;
    const from = cpu.cycle;
    this.period = this.prove(Math.min(stop, from + LONGEST_PERIOD));
    this.pause = this.period === 0 ? Math.min(2 * this.pause, PAUSE.max) : PAUSE.min;
    this.nextLook = cpu.cycle + this.pause;
    return cpu.cycle !== from;
  }

  private skip(stop: number): boolean {
    const { cpu } = this.core;
    const { cop } = this.system;
    const skipped = this.period * Math.floor((stop - cpu.cycle) / this.period);
    if (skipped === 0 || (cpu.requests !== 0 && !this.staysMasked)) return false;
    cpu.cycle += skipped;
    if (this.servicesCop) cop.service(cop.servicedAt + skipped);
    return true;
  }

  /** Runs single instructions. Returns the loop's period, or 0. */
  private prove(stop: number): number {
    const { core, bus, ram, ramBefore } = this;
    const { cpu } = core;
    const { cop, ports } = this.system;
    const { a, hx, sp, ccr, mask, pc, cycle } = cpu;
    const { portReads } = bus;
    const { servicedAt } = cop;
    this.portEdges = ports.edges;
    this.staysMasked = true;
    ramBefore.set(ram);
    do {
      if (!cpu.run(1) || core.disturbances !== this.disturbances) return 0;
      const interrupted = cpu.requests !== 0 && cpu.mask === 0;
      if (interrupted || cpu.cycle >= Math.min(stop, core.link.nextStop()) || cpu.sp < cpu.stackFloor)
        return 0;
      if (cpu.mask === 0) this.staysMasked = false;
    } while (cpu.pc !== pc);
    if (cpu.a !== a || cpu.hx !== hx || cpu.sp !== sp || cpu.ccr !== ccr || cpu.mask !== mask) return 0;
    for (let i = 0; i < ram.length; i++) if (ram[i] !== ramBefore[i]) return 0;
    this.readsPorts = bus.portReads !== portReads;
    this.servicesCop = cop.servicedAt !== servicedAt;
    return cpu.cycle - cycle;
  }
}
