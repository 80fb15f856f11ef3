import { FLOATING, type OutputLevel, type Level } from '../../../controller.ts';
import { pinNumber, PINS } from '../../device/pinout.ts';
import { registerAddress } from '../../device/registers.ts';
import { INTERRUPT_NAMES, type InterruptName } from '../../device/vectors.ts';
import type { Chip, Module, Register } from '../module.ts';
import { Scheduler } from '../scheduler.ts';

/** Who has a pin: its port, the ADC, or the module with this drive. */
type Owner = OutputLevel | 'port' | 'analog';
const SYMBOLS: Record<Owner, string> = { 0: '0', 1: '1', [FLOATING]: 'Z', port: 'port', analog: 'analog' };

interface Note {
  code: string;
  message: string;
  cycle: number;
  address?: number;
}

/** As much of a chip as one module needs: no CPU, and accesses at stated bus cycles. */
export class TestChip<M extends Module> implements Chip {
  readonly scheduler = new Scheduler();
  readonly module: M;
  config = 0x0c;
  flagsProtected = false;
  instructionAddress = 0x8000;
  now = 0;
  /** How often a task of the module has run. */
  steps = 0;
  readonly warnings: Note[] = [];
  readonly notes: Note[] = [];
  readonly reports: (Note & { kind: string })[] = [];
  /** A pin's voltage as a share of the reference. */
  analog: (pin: number, cycle: number) => number = () => 0;
  /** Output pin to input pin. */
  readonly wires = new Map<number, number>();

  private base = { cycle: 0, crystal: 0 };
  readonly clock = {
    busFrequency: 8e6,
    crystalFrequency: 4e6,
    crystalAt: (cycle: number) => this.base.crystal + (cycle - this.base.cycle) * this.crystalPerCycle(),
    cycleAtCrystal: (count: number) => this.base.cycle + (count - this.base.crystal) / this.crystalPerCycle(),
  };

  private state = {
    owners: PINS.map((pin): Owner => (pin.input ? 'port' : FLOATING)),
    outside: PINS.map((): Level => 0),
    changes: [] as { pin: number; owner: Owner; cycle: number }[],
    edges: [] as { pin: number; level: Level; cycle: number }[],
    requests: INTERRUPT_NAMES.map(() => false),
  };
  private readonly registers = new Map<number, Register>();
  private readonly addresses = new Map<string, number>();
  private readonly listeners = PINS.map((): ((level: Level, cycle: number) => void)[] => []);
  private readonly outsideTask = this.scheduler.createTask(() => {
    this.steps--;
    const { pin, level, cycle } = this.state.edges.shift()!;
    this.scheduleOutside();
    this.change(pin, cycle, () => (this.state.outside[pin] = level));
  });

  readonly pins = {
    level: (pin: number): Level => {
      const owner = this.state.owners[pin];
      return owner === 0 || owner === 1 ? owner : this.state.outside[pin];
    },
    listen: (pin: number, changed: (level: Level, cycle: number) => void) =>
      void this.listeners[pin].push(changed),
    claim: (pin: number, drive: OutputLevel, cycle: number) => this.own(pin, drive, cycle),
    claimAnalog: (pin: number, cycle: number) => this.own(pin, 'analog', cycle),
    release: (pin: number, cycle: number) => this.own(pin, 'port', cycle),
    sample: (pin: number, cycle: number) => this.analog(pin, cycle),
  };

  constructor(
    private readonly create: (chip: Chip) => M,
    highAtPowerOn: string[] = [],
  ) {
    for (const name of highAtPowerOn) this.state.outside[pinNumber(name)] = 1;
    this.module = create(this);
    this.module.reset(0);
  }

  mapRegister(address: number, register: Register) {
    this.registers.set(address, register);
  }

  request(source: number, asserted: boolean) {
    this.state.requests[source] = asserted;
  }

  warn(code: string, message: string, cycle: number, address = this.instructionAddress) {
    if (!this.warningCodes().includes(code)) this.warnings.push({ code, message, cycle, address });
  }

  note(code: string, message: string, cycle: number) {
    if (!this.notes.some((note) => note.code === code)) this.notes.push({ code, message, cycle });
  }

  bitsWrittenBack = () => 0;
  needsDeadTime = () => false;

  report(kind: string, code: string, message: string, cycle: number) {
    this.reports.push({ kind, code, message, cycle });
  }

  /** Runs everything that is due up to and in `cycle`. */
  runTo(cycle: number): this {
    this.runBefore(cycle);
    for (; this.scheduler.next <= cycle; this.steps++) this.scheduler.runNext();
    return this;
  }

  run(cycles: number): this {
    return this.runTo(this.now + cycles);
  }

  /** The value is in place from bus cycle `at`. */
  write(name: string, value: number, at = this.now + 1): this {
    this.runBefore(at);
    this.register(name).write?.(value, at);
    return this;
  }

  writeWord(name: string, value: number): this {
    return this.write(`${name}H`, value >> 8).write(`${name}L`, value & 0xff);
  }

  /** A read and then a write, as BSET and BCLR make them. */
  modify(name: string, set: number, clear = 0, at = this.now + 2): this {
    return this.write(name, (this.read(name, at - 1) & ~clear) | set, at);
  }

  read(name: string, at = this.now + 1): number {
    return this.runTo(at).register(name).read(at);
  }

  readWord(name: string): number {
    return (this.read(`${name}H`) << 8) | this.read(`${name}L`);
  }

  peek(name: string, at = this.now): number {
    return this.runTo(at).register(name).peek(at);
  }

  configure(config: number, at = this.now + 1): this {
    this.runBefore(at);
    this.config = config;
    this.module.configChanged?.(at);
    return this;
  }

  reset(at = this.now + 1): this {
    this.runBefore(at);
    this.config = 0x0c;
    this.module.reset(at);
    return this;
  }

  setBreak(inBreak: boolean, at = this.now + 1): this {
    this.runBefore(at);
    this.flagsProtected = inBreak;
    this.module.breakChanged?.(inBreak, at);
    return this;
  }

  setClock(crystalFrequency: number, busFrequency: number): this {
    this.base = { cycle: this.now, crystal: this.clock.crystalAt(this.now) };
    Object.assign(this.clock, { crystalFrequency, busFrequency });
    this.module.clockChanged?.(this.now);
    return this;
  }

  /** Queues an edge from outside. */
  edge(name: string, level: Level, cycle: number): this {
    this.queueEdge(pinNumber(name), level, cycle);
    return this;
  }

  wire(output: string, input: string): this {
    this.wires.set(pinNumber(output), pinNumber(input));
    return this;
  }

  owner(name: string): string {
    return SYMBOLS[this.state.owners[pinNumber(name)]];
  }

  /** Such as '0:1 2:0 6:Z': each drive with the cycle from which it holds, counted from `from`. */
  trace(name: string, from: number, length: number): string {
    if (this.now < from + length - 1) this.runTo(from + length - 1);
    const pin = pinNumber(name);
    const changes = this.state.changes.filter((change) => change.pin === pin && change.cycle < from + length);
    const first =
      changes.findLast(({ cycle }) => cycle <= from)?.owner ?? (PINS[pin].input ? 'port' : FLOATING);
    const later = changes.filter(({ cycle }) => cycle > from);
    return [
      `0:${SYMBOLS[first]}`,
      ...later.map(({ cycle, owner }) => `${cycle - from}:${SYMBOLS[owner]}`),
    ].join(' ');
  }

  pinChanges() {
    return this.state.changes;
  }

  requested(): InterruptName[] {
    this.runTo(this.now);
    return INTERRUPT_NAMES.filter((_, source) => this.state.requests[source]);
  }

  warningCodes(): string[] {
    return this.warnings.map(({ code }) => code);
  }

  /** A new chip that goes on from this one's saved state. */
  restored(): TestChip<M> {
    const copy = new TestChip(this.create);
    const { config, flagsProtected, now, base, analog } = this;
    Object.assign(copy, { config, flagsProtected, now, base, analog, state: structuredClone(this.state) });
    this.wires.forEach((input, output) => copy.wires.set(output, input));
    copy.module.restore(structuredClone(this.module.save()));
    copy.scheduler.restore(this.scheduler.save());
    return copy;
  }

  private runBefore(cycle: number) {
    if (cycle < this.now) throw new Error(`Cycle ${cycle} has passed: it is ${this.now}`);
    for (; this.scheduler.next < cycle; this.steps++) this.scheduler.runNext();
    this.now = cycle;
  }

  private crystalPerCycle() {
    return this.clock.crystalFrequency / this.clock.busFrequency;
  }

  private register(name: string): Register {
    if (!this.addresses.has(name)) this.addresses.set(name, registerAddress(name));
    return this.registers.get(this.addresses.get(name)!)!;
  }

  private queueEdge(pin: number, level: Level, cycle: number) {
    this.state.edges.push({ pin, level, cycle });
    this.state.edges.sort((a, b) => a.cycle - b.cycle);
    this.scheduleOutside();
  }

  private scheduleOutside() {
    this.scheduler.schedule(this.outsideTask, this.state.edges[0]?.cycle ?? Infinity);
  }

  private own(pin: number, owner: Owner, cycle: number) {
    if (this.state.owners[pin] === owner) return;
    this.state.changes.push({ pin, owner, cycle });
    this.change(pin, cycle, () => (this.state.owners[pin] = owner));
    const input = this.wires.get(pin);
    if (input !== undefined) this.queueEdge(input, this.pins.level(pin), cycle);
  }

  private change(pin: number, cycle: number, apply: () => void) {
    const before = this.pins.level(pin);
    apply();
    const level = this.pins.level(pin);
    if (level !== before) for (const listener of this.listeners[pin]) listener(level, cycle);
  }
}
