import { CounterLatch } from '../parts/counter-latch.ts';
import { ControlRegisters } from './control-registers.ts';
import { CurrentSense } from './current-sense.ts';
import { DeadTime } from './dead-time.ts';
import { FaultLogic } from './fault-logic.ts';
import { Generator } from './generator.ts';
import { OutputPins } from './output-pins.ts';
import { AcknowledgeWatch, LoadWatch } from './watches.ts';

/** All of the module's state, in the order of the signal path (figure 12-14). */
export class PwmmcParts {
  readonly registers = new ControlRegisters();
  readonly counterLatch = new CounterLatch();
  /** PWM cycles to the next reload point. */
  cyclesToReload = 0;
  readonly generator = new Generator();
  readonly sense = new CurrentSense();
  /** Whether PWMOUT has the pins. It keeps them to the next cycle start after OUTCTL is cleared (12.5.5). */
  manual = false;
  readonly deadTime = new DeadTime();
  readonly faults = new FaultLogic();
  readonly outputPins = new OutputPins();

  readonly loadWatch = new LoadWatch();
  readonly acknowledgeWatch = new AcknowledgeWatch();
  /** The outputs that were active at the latest update. */
  active = 0;
  deadTimeWrittenBy = 0;
  missedReloads = 0;
}
