import { Stateful } from '../../../base/state.ts';
import type { Firmware, MemoryWrite } from '../../../firmware/firmware.ts';
import { Flow, Trap, type InstrumentedCpu, type SingleStep } from '../cpu.ts';
import { Instrumentation } from '../instrumentation.ts';
import { InterruptStatistics } from '../interrupts.ts';

// Both lie above 2^31, and their addresses have the same low 16 bits.
export const CODE = 0x8001_0000;
export const RAM = 0xe002_0000;
export const STACK = RAM + 0x1000;
export const CYCLE = 1e-6;
export const ENTRY_CYCLES = 2;

/**
 * Unlike an HC08, it has 32-bit addresses, and neither a call nor an interrupt pushes: each has a link register.
 * Every instruction has four bytes and takes one cycle. `ld` and `st` move a byte between RAM and A, `put` stores
 * a number, `addsp` moves the stack pointer and `ldsp` loads it. The one interrupt goes to the label `handler`.
 */
export class ToyCpu extends Stateful implements InstrumentedCpu {
  readonly addressBits = 32;
  readonly running = true;
  readonly inReset = false;
  readonly labels: Record<string, number> = {};
  readonly interrupts = new InterruptStatistics(['TICK'], { seconds: (cycle) => cycle * CYCLE });
  readonly instrumentation: Instrumentation;
  singleStepReasons = 0;
  readonly state = {
    ...{ pc: CODE, sp: STACK, a: 0, link: 0, interruptLink: 0, cycle: 0, requested: false },
    ...{
      lastAddress: CODE,
      lastFlow: Flow.Straight,
      ram: new Uint8Array(STACK - RAM),
      parts: [] as object[],
    },
  };
  private readonly lines: string[];
  private readonly traps = [new Set<number>(), new Set<number>(), new Set<number>()];
  private readonly fetchTraps = new Set<number>();
  private stackFloor = 0;

  constructor(source: string, presets: MemoryWrite[] = []) {
    super();
    this.lines = source
      .split(/[|\n]/)
      .map((line, n) =>
        line.replace(/(\w+):/, (_, label) => ((this.labels[label] = CODE + 4 * n), '')).trim(),
      );
    const functions = Object.entries(this.labels).map(([name, start]) => ({ name, start, end: start + 4 }));
    const variables = [{ name: 'value', address: RAM }];
    this.instrumentation = new Instrumentation(this, { functions, variables } as Firmware, presets);
    this.state.parts = [this.interrupts, this.instrumentation];
    this.instrumentation.started();
  }

  get pc() {
    return this.state.pc;
  }
  get stackPointer() {
    return this.state.sp;
  }
  get cycle() {
    return this.state.cycle;
  }
  get lastAddress() {
    return this.state.lastAddress;
  }
  get lastFlow() {
    return this.state.lastFlow;
  }
  get interruptDepth() {
    return this.interrupts.depth;
  }

  peek = (address: number) => this.state.ram[address - RAM];
  poke = (address: number, value: number) => void (this.state.ram[address - RAM] = value);
  isRam = (address: number) => address >= RAM && address < STACK;
  ramAtMain = () => undefined;
  trapFetch = (address: number) => void this.fetchTraps.add(address);
  setStackFloor = (address: number) => void (this.stackFloor = address);
  synchronise = () => this.cycle * CYCLE;
  registers = () => [{ name: 'LR', value: this.state.link, size: 4 }];

  setSingleStep(reason: SingleStep, needed: boolean) {
    this.singleStepReasons = needed ? this.singleStepReasons | reason : this.singleStepReasons & ~reason;
  }

  setTrap(trap: Trap, on: boolean, address: number, size: number) {
    for (let n = 0; n < size; n++) this.traps[trap][on ? 'add' : 'delete'](address + n);
  }

  disassemble(address: number, nameOf: (address: number) => string | undefined) {
    const [op, operand] = this.lines[(address - CODE) / 4].split(' ');
    const text = `${op} ${nameOf(this.labels[operand] ?? RAM + Number(operand))}`;
    return { address, bytes: [0, 0, 0, 0], text, flow: 'plain' as const };
  }

  request() {
    this.state.requested = true;
    this.interrupts.requested(0, this.cycle);
    return this;
  }

  runUntil(cycle: number) {
    const { state, instrumentation } = this;
    const { debug, stack } = instrumentation;
    debug.halt = undefined;
    while (state.cycle < cycle && !debug.halt) {
      if (this.singleStepReasons) instrumentation.beforeStep();
      debug.haltIfRequested();
      if (debug.halt) break;
      if (state.requested && this.interruptDepth === 0) this.enterHandler();
      else if (this.fetch()) this.execute();
      else break;
      if (state.sp < this.stackFloor) stack.deepened();
      if (this.singleStepReasons) instrumentation.afterStep();
    }
    return this;
  }

  private enterHandler() {
    const { state } = this;
    this.interrupts.entered(0, state.cycle, (state.cycle += ENTRY_CYCLES), state.sp, 0);
    Object.assign(state, { interruptLink: state.pc, pc: this.labels.handler, requested: false });
  }

  private fetch() {
    const { pc, instrumentation } = this;
    if (!this.fetchTraps.has(pc)) return true;
    if (!instrumentation.debug.hasBreakpoint(pc)) this.fetchTraps.delete(pc);
    return instrumentation.fetching(pc);
  }

  private execute() {
    const { state } = this;
    const [op, operand, value] = this.lines[(state.pc - CODE) / 4].split(' ');
    const jump = (pc: number, lastFlow: Flow) => Object.assign(state, { pc, lastFlow });
    state.lastAddress = state.pc;
    jump(state.pc + 4, Flow.Straight);
    state.cycle++;
    if (op === 'ld') state.a = this.peek(this.access(RAM + Number(operand), false));
    if (op === 'st' || op === 'put')
      this.poke(this.access(RAM + Number(operand), true), Number(value ?? state.a));
    if (op === 'inc') state.a++;
    if (op === 'addsp') state.sp += Number(operand);
    if (op === 'jump') jump(this.labels[operand], Flow.Branch);
    if (op === 'call') state.link = state.pc;
    if (op === 'call' || op === 'ret') jump(this.labels[operand] ?? state.link, Flow.Transfer);
    if (op === 'reti') {
      jump(state.interruptLink, Flow.InterruptReturn);
      this.interrupts.leave(state.cycle);
    }
    if (op === 'ldsp') {
      state.sp = STACK + Number(operand);
      this.instrumentation.stack.moved();
      this.interrupts.abandon(state.sp, state.cycle);
    }
  }

  private access(address: number, isWrite: boolean) {
    const { writes, watches, debug } = this.instrumentation;
    if (this.traps[Trap.PendingWrite].has(address)) writes.accessed(address, isWrite);
    if (isWrite && this.traps[Trap.Breakpoint].has(address)) debug.written(address);
    if (isWrite && this.traps[Trap.Watch].has(address)) watches.changed(address);
    return address;
  }
}
