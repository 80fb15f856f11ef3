import type { Core } from '../core/core.ts';
import { Break } from './break.ts';
import { Cgm } from './cgm.ts';
import { Config } from './config.ts';
import { Cop } from './cop.ts';
import { Flash } from './flash.ts';
import { Irq } from './irq.ts';
import { Monitor } from './monitor.ts';
import { MonitorLine } from './monitor-line.ts';
import { Ports } from './ports.ts';
import { Resets } from './resets.ts';
import { Supply } from './supply.ts';

/** The modules around the CPU that are not peripherals. */
export interface System {
  resets: Resets;
  ports: Ports;
  cgm: Cgm;
  supply: Supply;
  cop: Cop;
  irq: Irq;
  flash: Flash;
  breaks: Break;
  monitor: Monitor;
}

export function createSystem(core: Core): System {
  // CONFIG comes first, so that the others see its reset value.
  core.add(new Config(core));
  const resets = new Resets(core);
  const ports = core.add(new Ports(core));
  const cgm = core.add(new Cgm(core));
  const supply = core.add(new Supply(core, resets));
  const irq = core.add(new Irq(core));
  const flash = core.add(new Flash(core, supply));
  const breaks = core.add(new Break(core));
  const monitor = new Monitor(core, core.add(new MonitorLine(core)), flash, supply);
  const cop = core.add(new Cop(core, resets, (cycle) => monitor.holdsCopOff(breaks.inBreak, cycle)));
  resets.onReset = (source) => monitor.resetBegan(source);
  resets.onPinRise = (cycle) => monitor.sampleModePins(cycle);
  return { resets, ports, cgm, supply, cop, irq, flash, breaks, monitor };
}
