import './debugger.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Firmware } from '../../../sim-core/firmware/firmware.ts';
import { describeAddress, functionAt, lineAt } from '../../../sim-core/firmware/source-lines.ts';
import type { ChipView } from '../../../sim-core/session/debugger/views.ts';
import type { Badge } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { Button, CommandButton, Empty } from '../ui/controls.tsx';
import { showAddress, showTime, showValue } from '../ui/format.ts';
import { useLoaded } from '../ui/loading.ts';
import { BreakpointList, describeBreakpoint } from './breakpoint-list.tsx';
import { Disassembly } from './disassembly.tsx';
import { Memory, memoryPage, MemoryPlace } from './memory.tsx';
import { CpuRegisters, ModuleChoice, PeripheralRegisters } from './registers.tsx';
import { SourcePane } from './source-pane.tsx';

/** Between looks at a running chip. */
const LOOK_EVERY_MS = 250;

/** The toolbar's commands, with their icons and texts. */
const MOVES = [
  ['into', 'stepInto', 'Into'],
  ['over', 'stepOver', 'Over'],
  ['out', 'stepOut', 'Out'],
  ['instruction', 'right', 'Instruction'],
  ['reset', 'restart', 'To reset'],
] as const;

const NOTHING_TO_DEBUG =
  "The debugger works on MR32 and MR16 firmware, and on firmware that a plugin's controller with a debug port runs. This run has neither.";

const inspected = signal<'Registers' | 'Memory'>('Registers');

function Whereabouts({ view, code }: { view: ChipView; code: Firmware }): JSX.Element {
  const { stop, pc, time, elapsed } = view;
  const cause = stop?.seen?.message ?? (stop?.breakpoint && `Stopped ${describeBreakpoint(stop.breakpoint)}`);
  const place = [
    lineAt(code, pc) && functionAt(code, pc)?.name,
    describeAddress(code, pc) ?? showAddress(pc, view.addressBits),
  ];
  return (
    <>
      <b class="ellipsis" title={cause}>
        {cause ?? 'Stopped'}
      </b>
      <span class="ellipsis">{place.filter(Boolean).join(', ')}</span>
      <span class="spacer" />
      <span class="when muted" title="Simulated time, and how much has passed since the stop before">
        {showTime(time, 1e-9)}
        {elapsed !== undefined && ` (+${showValue(elapsed, 's', 6)})`}
      </span>
    </>
  );
}

function FunctionChoice({ code, address }: { code: Firmware; address: number }): JSX.Element | null {
  const { debug } = usePage();
  if (code.functions.length === 0) return null;
  return (
    <select
      aria-label="Function"
      title="Show a function"
      value={functionAt(code, address)?.start ?? ''}
      onChange={({ currentTarget }) => (debug.shownAddress.value = Number(currentTarget.value))}
    >
      <option value="" disabled hidden>
        Show a function
      </option>
      {code.functions
        .toSorted((a, b) => a.name.localeCompare(b.name))
        .map(({ name, start }) => (
          <option key={`${name} ${start}`} value={start}>
            {name}
          </option>
        ))}
    </select>
  );
}

function Inspector(props: { firmware: Firmware; view: ChipView; before?: ChipView }): JSX.Element {
  const showsMemory = inspected.value === 'Memory';
  return (
    <section class="inspector" aria-label="Registers and memory">
      <div class="toolbar">
        {(['Registers', 'Memory'] as const).map((name) => (
          <Button
            key={name}
            kind="quiet"
            pressed={inspected.value === name}
            onClick={() => (inspected.value = name)}
          >
            {name}
          </Button>
        ))}
        <span class="spacer" />
        {showsMemory ? <MemoryPlace {...props} /> : <ModuleChoice {...props} />}
      </div>
      <div class="scroll" tabIndex={0}>
        {showsMemory ? <Memory {...props} /> : <PeripheralRegisters {...props} />}
      </div>
    </section>
  );
}

export function DebuggerPanel(): JSX.Element | null {
  const { session, debug } = usePage();
  const { state, time, epoch } = session.status.value;
  const running = state === 'running';
  const code = debug.firmware.value;
  const moment = running ? Math.floor(performance.now() / LOOK_EVERY_MS) : time;
  const seen = useLoaded(
    () => debug.look(memoryPage(debug), running, epoch),
    [running, moment, epoch, debug.shownAddress.value, debug.memoryStart.value],
  );
  if (!seen) return null;
  const { view, before } = seen;
  if (!view || !code) return <Empty>{NOTHING_TO_DEBUG}</Empty>;
  const pc = running ? undefined : seen.pc;
  const address = debug.shownAddress.value ?? view.pc;
  return (
    <div class="debugger">
      <div class="toolbar">
        <CommandButton id={running ? 'debug.break' : 'debug.continue'} icon={running ? 'pause' : 'play'}>
          {running ? 'Stop here' : 'Continue'}
        </CommandButton>
        {MOVES.map(([id, icon, text]) => (
          <CommandButton key={id} id={`debug.${id}`} icon={icon} kind="quiet">
            {text}
          </CommandButton>
        ))}
        <span class="spacer" />
        <FunctionChoice code={code} address={address} />
      </div>
      <div class={`whereabouts ${pc !== undefined && view.stop ? 'halted' : ''}`} role="status">
        {pc === undefined ? <span class="muted">Running</span> : <Whereabouts view={view} code={code} />}
      </div>
      <div class="code-panes">
        {code.lines.length > 0 && <SourcePane firmware={code} address={address} pc={pc} />}
        <Disassembly firmware={code} view={view} address={address} pc={pc} />
      </div>
      <CpuRegisters view={view} before={before} />
      <div class="lower-panes">
        <BreakpointList />
        <Inspector firmware={code} view={view} before={before} />
      </div>
    </div>
  );
}

export function useDebuggerBadge(): Badge | undefined {
  const placed = usePage().debug.placed.value;
  const tone = placed.some(({ problem }) => problem) ? 'bad' : undefined;
  return placed.length > 0 ? { text: String(placed.length), tone } : undefined;
}
