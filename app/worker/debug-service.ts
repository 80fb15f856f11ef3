import { InputError } from '../../sim-core/base/input-error.ts';
import type { Breakpoint, Span } from '../../sim-core/session/debugger/breakpoints.ts';
import type { Debugger, Placed } from '../../sim-core/session/debugger/debugger.ts';
import type { Step } from '../../sim-core/session/debugger/stepping.ts';
import {
  locate,
  look,
  readValue,
  type ChipView,
  type Reading,
} from '../../sim-core/session/debugger/views.ts';
import type { Runner } from './runner.ts';

export interface DebugService {
  /** These hold for every run from now on. The answer is empty while there is no CPU to debug. */
  setBreakpoints(breakpoints: readonly Breakpoint[]): Placed[];
  step(step: Step): void;
  look(memory: Span, listed?: number): ChipView | undefined;
  locate(text: string): Span;
  readValue(name: string): Reading | undefined;
}

export function debugService(runner: Runner): DebugService {
  function debugged(): Debugger {
    if (!runner.run?.debugger) throw new InputError('This run has no CPU that can be debugged.');
    return runner.run.debugger;
  }

  return {
    setBreakpoints(breakpoints) {
      runner.breakpoints = breakpoints;
      return runner.run?.debugger?.setBreakpoints(breakpoints) ?? [];
    },
    step: (step) => runner.loaded().session.step(step),
    look: (memory, listed) => runner.run?.debugger && look(debugged(), memory, listed),
    locate: (text) => locate(debugged(), text),
    readValue: (name) => readValue(debugged(), name),
  };
}
