import { Stateful } from '../../../base/state.ts';
import type { Firmware, Variable } from '../../../firmware/firmware.ts';
import { variableAt } from '../../../firmware/variables.ts';
import type { StackDepth } from '../../instrumentation/stack-depth.ts';
import type { Core } from '../core/core.ts';
import type { Parsed } from '../cpu/opcodes.ts';
import { hexWord } from '../device/hex.ts';
import { RAM, within } from '../device/memory-map.ts';

/** Bytes, by AIS. */
const LARGEST_STEP = 128;

/** Notices when the stack runs into something else. */
export class StackOverrun extends Stateful {
  /** For firmware without symbols: the RAM addresses that instructions have named outright. */
  protected readonly state = { data: [] as number[] };
  private readonly hasSymbols: boolean;

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
    private readonly stack: StackDepth,
  ) {
    super();
    this.hasSymbols = firmware.functions.length > 0 && firmware.variables.length > 0;
  }

  /** After an instruction that took SP below the floor. */
  deepened(): void {
    const { stack } = this;
    const { cpu } = this.core;
    const { floor } = stack.state;
    // It has wrapped round from $FFFF.
    if (floor - cpu.sp > LARGEST_STEP) return stack.begin();
    stack.deepened();
    for (let address = floor; address > cpu.sp; address--) this.check(address, cpu.currentPc);
  }

  /** Before an instruction runs for the first time. */
  decoded({ opcode, operands }: Parsed, at: number): void {
    const { data } = this.state;
    const { floor, top } = this.stack.state;
    if (this.hasSymbols || opcode?.mnemonic.startsWith('J')) return;
    for (const { mode, value } of operands) {
      if ((mode !== 'DIR' && mode !== 'EXT') || !within(RAM, value) || data.includes(value)) continue;
      data.push(value);
      if (value > floor && value <= top) this.check(value, at);
    }
  }

  private check(address: number, by: number): void {
    const { core, stack } = this;
    const code =
      address >= RAM.end ? 'stack-outside-ram' : address < RAM.start ? 'stack-in-registers' : 'stack-in-data';
    if (core.hasWarned(code)) return;
    const victim = this.victim(address);
    if (victim === undefined) return;
    core.link.runBefore(core.cpu.cycle);
    core.warn(code, `The stack, which begins at ${hexWord(stack.state.top)}, ${victim}.`, core.cpu.cycle, by);
  }

  private victim(address: number): string | undefined {
    const place = hexWord(address);
    if (address >= RAM.end) {
      return 'is outside the RAM at $0060 to $035F. Set the stack for this part: with SDCC, --stack-loc 0x35F when compiling main';
    }
    if (address < RAM.start) return `ran into the registers at ${place}`;
    const variable = variableAt(this.firmware, address);
    // Among an assembly program's labels, one without a size may be only a number.
    if (variable && (variable.type || this.hasSymbols))
      return this.isStack(variable) ? undefined : `ran into the variable ${variable.name} at ${place}`;
    return this.state.data.includes(address) ? `ran into data at ${place}` : undefined;
  }

  /** Some firmware reserves its stack as an array, and linkers name its ends. */
  private isStack({ name, address, type }: Variable): boolean {
    const holdsTop =
      type?.kind === 'array' && within({ start: address, end: address + type.size }, this.stack.state.top);
    return holdsTop || /stack/i.test(name);
  }
}
