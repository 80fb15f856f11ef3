import type { RegisterInfo } from '../../mcu/controller.ts';
import type { CpuRegister, DebugPort, Instruction } from '../../mcu/debug-port.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { functionAt, lineAt } from '../../firmware/source-lines.ts';
import { addressBitsOf, codeAddresses, dataSpan, type Span } from './breakpoints.ts';
import type { Debugger, Stop } from './debugger.ts';

/** The chip at one instant. */
export interface ChipView {
  time: number;
  pc: number;
  addressBits: number;
  /** Absent unless the debugger stopped the run here. */
  stop?: Stop;
  cpu: CpuRegister[];
  registers: (RegisterInfo & { value: number })[];
  memory: { address: number; bytes: number[] };
  listing: Instruction[];
  /** Seconds since the run last stood still, if that was in this run. */
  elapsed?: number;
}

/** Bytes listed on either side of the address, at the most. */
const REACH = 512;
/** Bytes listed before an address that lies in no known function. */
const BLIND_REACH = 48;

/** Nothing is decoded across `address` or the start of a source line, which are known to begin instructions. */
function decode(
  debug: DebugPort,
  firmware: Firmware,
  from: number,
  to: number,
  address: number,
): Instruction[] {
  const listing: Instruction[] = [];
  for (let at = from; at < to;) {
    const instruction = debug.disassemble(at);
    const boundary = Math.min(at < address ? address : Infinity, lineAt(firmware, at)?.end ?? Infinity);
    const next = at + instruction.bytes.length;
    if (next <= boundary) listing.push(instruction);
    at = Math.min(next, boundary);
  }
  return listing;
}

/** Instructions differ in length, so decoding backward is a guess: the farthest start that leads to `address`. */
function startBefore(debug: DebugPort, firmware: Firmware, address: number): number {
  const segment = firmware.segments.findLast((each) => each.address <= address);
  const lowest = segment && address < segment.address + segment.bytes.length ? segment.address : address;
  for (let start = Math.max(lowest, address - BLIND_REACH); start < address; start++) {
    let at = start;
    while (at < address) at += debug.disassemble(at).bytes.length;
    if (at === address) return start;
  }
  return address;
}

/** The function that holds `address`, or else the code around it. */
function listingAround(debug: DebugPort, firmware: Firmware, address: number, end: number): Instruction[] {
  const owner = functionAt(firmware, address);
  const from = owner && address - owner.start <= REACH ? owner.start : startBefore(debug, firmware, address);
  const to = Math.min(owner?.end ?? address + REACH / 2, address + REACH, end);
  return decode(debug, firmware, from, to, address);
}

/** The listing is of the code around `listed`, or else around the program counter. Memory is moved to fit. */
export function look(
  { simulation, port, firmware, stop, elapsed }: Debugger,
  wanted: Span,
  listed?: number,
): ChipView {
  const { registers, memory, time } = simulation.controller;
  const addressBits = addressBitsOf(simulation.controller);
  const length = Math.min(wanted.size, 2 ** addressBits);
  const address = Math.min(wanted.address, 2 ** addressBits - length);
  return {
    ...{ time, pc: port.pc, addressBits, stop, elapsed, cpu: port.cpuRegisters() },
    registers:
      registers?.list.map((register) => ({ ...register, value: registers.peek(register, time) })) ?? [],
    memory: { address, bytes: memory ? Array.from({ length }, (_, i) => memory.peek(address + i)) : [] },
    listing: listingAround(port, firmware, listed ?? port.pc, 2 ** addressBits),
  };
}

/** Where a function, a variable, a register or an address lies. */
export function locate({ firmware, simulation: { controller } }: Debugger, text: string): Span {
  if (!firmware.functions.some(({ name }) => name === text)) return dataSpan(text, firmware, controller);
  return { address: codeAddresses(text, firmware, controller)[0], size: 1 };
}

export interface Reading {
  name: string;
  value: number;
  unit: string;
}

/** The present value of a firmware variable or a register, if there is one of this name. */
export function readValue({ simulation }: Debugger, name: string): Reading | undefined {
  const names = simulation.signals().map((signal) => signal.name);
  const found = [`reg.${name}`, `fw.${name}`].find((each) => names.includes(each));
  const probe = found === undefined ? undefined : simulation.probe(found);
  return probe && { name: probe.name, value: probe.valueAt(simulation.time), unit: probe.unit };
}
