import { computed, effect, signal } from '@preact/signals';
import { lineAt } from '../../../sim-core/firmware/source-lines.ts';
import type { Breakpoint } from '../../worker/debugger/breakpoints.ts';
import type { Placed } from '../../worker/debugger/debugger.ts';
import { session } from '../session/session.ts';
import { reportError } from '../ui/notices.ts';

export const firmware = computed(() => session.scenario.value?.firmware);

/** What the user has set, and what became of those that are switched on in the firmware that now runs. */
export const breakpoints = signal<readonly (Breakpoint & { enabled: boolean })[]>([]);
export const placed = signal<readonly Placed[]>([]);

/** The code on show. It follows the program counter at each stop, and the user in between. */
export const shownAddress = signal<number | undefined>(undefined);
export const memoryStart = signal<number | undefined>(undefined);

export const isSame = (a: Breakpoint, b: Breakpoint): boolean => a.kind === b.kind && a.text === b.text;

export function removeBreakpoints(...removed: Breakpoint[]): void {
  breakpoints.value = breakpoints.value.filter((each) => !removed.some((other) => isSame(each, other)));
}

export function setBreakpoint({ kind, text }: Breakpoint, enabled = true): void {
  const entry = { kind, text, enabled };
  const index = breakpoints.value.findIndex((each) => isSame(each, entry));
  breakpoints.value = index < 0 ? [...breakpoints.value, entry] : breakpoints.value.with(index, entry);
}

/** Removes the breakpoints that stand at an address for which `here` holds, or else sets one at `text`. */
export function toggleCode(text: string, here: (address: number) => boolean): void {
  const standing = placed.value.filter(({ addresses }) => addresses.some(here));
  if (standing.length > 0) removeBreakpoints(...standing);
  else setBreakpoint({ kind: 'code', text });
}

/** A line without code gives way to the next that has some. */
export function toggleLine(file: string, clicked: number): void {
  const lines = firmware.value?.lines ?? [];
  const line = lines.reduce(
    (least, each) => (each.file === file && each.line >= clicked ? Math.min(least, each.line) : least),
    Infinity,
  );
  if (line === Infinity) return;
  const name = file.slice(file.lastIndexOf('/') + 1);
  const ambiguous = lines.some((each) => each.file !== file && `/${each.file}`.endsWith(`/${name}`));
  toggleCode(`${ambiguous ? file : name}:${line}`, (address) => {
    const found = lineAt({ lines }, address);
    return found?.file === file && found.line === line;
  });
}

/** Breakpoints last through restarts and rebuilds, until another file is opened. */
export function followBreakpoints(): void {
  firmware.subscribe((loaded) => {
    shownAddress.value = undefined;
    if (!loaded) [breakpoints.value, memoryStart.value] = [[], undefined];
  });
  effect(() => {
    const epoch = session.epoch.value;
    session.worker.setBreakpoints(breakpoints.value.filter(({ enabled }) => enabled)).then(
      (answer) => (placed.value = answer),
      (error: unknown) => epoch === session.epoch.peek() && reportError(error),
    );
  });
}
