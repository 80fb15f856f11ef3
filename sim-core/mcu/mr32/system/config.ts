import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import { hexByte } from '../device/hex.ts';
import { mapRegister, type Module } from '../parts/module.ts';
import { LVIPWR, LVIRST } from '../device/registers.ts';

/** The CONFIG register (chapter 5), which takes one write after each reset. */
export class Config extends Stateful implements Module {
  protected readonly state = { written: false };

  constructor(private readonly core: Core) {
    super();
    mapRegister(core, 'CONFIG', {
      peek: () => core.config,
      write: (value, cycle) => this.write(value, cycle),
    });
  }

  reset(): void {
    this.state.written = false;
    this.core.state.config = LVIRST | LVIPWR;
  }

  private write(value: number, cycle: number): void {
    const { core, state } = this;
    if (state.written) {
      if (core.hasWarned('write-once-config')) return;
      const outcome = `${hexByte(value)} was ignored, and it keeps ${hexByte(core.config)}`;
      core.warn('write-once-config', `Second write to the write-once register CONFIG: ${outcome}.`, cycle);
      return;
    }
    state.written = true;
    core.state.config = value;
    for (const module of core.modules) module.configChanged?.(cycle);
  }
}
