import { Stateful } from '../../../base/state.ts';
import { FLOATING, type Level } from '../../controller.ts';
import type { Core } from '../core/core.ts';
import { pinNumber, PINS } from '../device/pinout.ts';
import { mapRegister, type Module } from '../parts/module.ts';

const PORTS = [...'ABCDEF'].map((letter) => ({
  letter,
  firstPin: pinNumber(`PT${letter}0`),
  width: PINS.filter(({ name }) => name.startsWith(`PT${letter}`)).length,
}));

/** Ports A to F (chapter 10). Each array has one byte for each port. */
export class Ports extends Stateful implements Module {
  protected readonly state = {
    latch: PORTS.map(() => 0),
    direction: PORTS.map(() => 0),
    levels: PORTS.map(() => 0),
  };
  /** Counts edges, so that a loop that polls a port is known to be idle only until the next. */
  edges = 0;

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    PORTS.forEach(({ letter, firstPin, width }, port) => {
      for (let bit = 0; bit < width; bit++) {
        core.pins.listen(firstPin + bit, (level) => {
          state.levels[port] = (state.levels[port] & ~(1 << bit)) | (level << bit);
          this.edges = (this.edges + 1) | 0;
        });
      }
      const present = (1 << width) - 1;
      // Port D has inputs only.
      if (letter === 'D') return mapRegister(core, 'PTD', { peek: () => state.levels[port] });
      mapRegister(core, `PT${letter}`, {
        peek: () => this.read(port),
        write: (value, cycle) => this.set(port, value & present, state.direction[port], cycle),
      });
      mapRegister(core, `DDR${letter}`, {
        peek: () => state.direction[port],
        write: (value, cycle) => this.set(port, state.latch[port], value & present, cycle),
      });
    });
  }

  reset(cycle: number): void {
    for (let port = 0; port < PORTS.length; port++) this.set(port, this.state.latch[port], 0, cycle);
  }

  private read(port: number): number {
    const { latch, direction, levels } = this.state;
    const { firstPin } = PORTS[port];
    const analog = firstPin < 32 ? this.core.pins.analog >>> firstPin : 0;
    return ((latch[port] & direction[port]) | (levels[port] & ~direction[port])) & ~analog;
  }

  private set(port: number, latch: number, direction: number, cycle: number): void {
    const { state } = this;
    let changed = (direction ^ state.direction[port]) | (direction & (latch ^ state.latch[port]));
    state.latch[port] = latch;
    state.direction[port] = direction;
    for (let bit = 0; changed !== 0; bit++, changed >>= 1) {
      if ((changed & 1) === 0) continue;
      const drive = (direction >> bit) & 1 ? (((latch >> bit) & 1) as Level) : FLOATING;
      this.core.pins.setPort(PORTS[port].firstPin + bit, drive, cycle);
    }
  }
}
