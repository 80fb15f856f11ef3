import { computed, effect, signal } from '@preact/signals';
import { lineAt } from '../../../sim-core/firmware/source-lines.ts';
import type { Breakpoint, Span } from '../../../sim-core/session/debugger/breakpoints.ts';
import type { ChipView } from '../../../sim-core/session/debugger/views.ts';
import type { Placed } from '../../../sim-core/session/debugger/debugger.ts';
import { showPanel } from '../layout/layout.ts';
import type { Session } from '../session/session.ts';
import { lazy } from '../ui/loading.ts';
import { reportError } from '../ui/notices.ts';

export const isSame = (a: Breakpoint, b: Breakpoint): boolean => a.kind === b.kind && a.text === b.text;

/** The user's breakpoints, and where the debugger looks. */
export class DebugState {
  readonly firmware = computed(() => this.session.scenario.value?.firmware);
  /** What the user has set, and what became of those that are switched on in the firmware that now runs. */
  readonly breakpoints = signal<readonly (Breakpoint & { enabled: boolean })[]>([]);
  readonly placed = signal<readonly Placed[]>([]);
  /** The code on show. It follows the program counter at each stop, and the user in between. */
  readonly shownAddress = signal<number | undefined>(undefined);
  readonly memoryStart = signal<number | undefined>(undefined);

  readonly editor = lazy(async () => {
    const { SourceEditor } = await import('./source-editor.ts');
    return new SourceEditor(
      (file, clicked) => this.toggleLine(file, clicked),
      (name) => this.session.worker.readValue(name),
    );
  });

  /** The chip at the latest stop and at the one before, from which changes are marked. */
  private stops: { epoch: number; latest?: ChipView; before?: ChipView } = { epoch: -1 };

  /** Breakpoints last through restarts and rebuilds, until another file is opened. */
  constructor(private readonly session: Session) {
    const haltedAt = computed(() =>
      session.state.value === 'halted' ? session.status.value.time : undefined,
    );
    haltedAt.subscribe((time) => time !== undefined && showPanel('debugger'));
    this.firmware.subscribe((loaded) => {
      this.shownAddress.value = undefined;
      if (!loaded) [this.breakpoints.value, this.memoryStart.value] = [[], undefined];
    });
    effect(() => {
      const epoch = session.epoch.value;
      session.worker.setBreakpoints(this.breakpoints.value.filter(({ enabled }) => enabled)).then(
        (answer) => (this.placed.value = answer),
        (error: unknown) => epoch === session.epoch.peek() && reportError(error),
      );
    });
  }

  removeBreakpoints(...removed: Breakpoint[]): void {
    this.breakpoints.value = this.breakpoints.value.filter(
      (each) => !removed.some((other) => isSame(each, other)),
    );
  }

  setBreakpoint({ kind, text }: Breakpoint, enabled = true): void {
    const entry = { kind, text, enabled };
    const index = this.breakpoints.value.findIndex((each) => isSame(each, entry));
    this.breakpoints.value =
      index < 0 ? [...this.breakpoints.value, entry] : this.breakpoints.value.with(index, entry);
  }

  /** Removes the breakpoints that stand at an address for which `here` holds, or else sets one at `text`. */
  toggleCode(text: string, here: (address: number) => boolean): void {
    const standing = this.placed.value.filter(({ addresses }) => addresses.some(here));
    if (standing.length > 0) this.removeBreakpoints(...standing);
    else this.setBreakpoint({ kind: 'code', text });
  }

  /** A line without code gives way to the next that has some. */
  private toggleLine(file: string, clicked: number): void {
    const lines = this.firmware.value?.lines ?? [];
    const line = lines.reduce(
      (least, each) => (each.file === file && each.line >= clicked ? Math.min(least, each.line) : least),
      Infinity,
    );
    if (line === Infinity) return;
    const name = file.slice(file.lastIndexOf('/') + 1);
    const ambiguous = lines.some((each) => each.file !== file && `/${each.file}`.endsWith(`/${name}`));
    this.toggleCode(`${ambiguous ? file : name}:${line}`, (address) => {
      const found = lineAt({ lines }, address);
      return found?.file === file && found.line === line;
    });
  }

  async look(
    memory: Span,
    running: boolean,
    epoch: number,
  ): Promise<{ view?: ChipView; before?: ChipView; pc?: number }> {
    const view = await this.session.worker.look(memory, this.shownAddress.peek());
    if (!view) return {};
    if (running) {
      // Code that followed a running program counter could not be read.
      this.shownAddress.value ??=
        this.firmware.peek()?.functions.find(({ name }) => name === 'main')?.start ?? view.pc;
      return { view };
    }
    if (this.stops.epoch !== epoch || this.stops.latest?.time !== view.time) {
      this.stops = { epoch, before: this.stops.epoch === epoch ? this.stops.latest : undefined };
      this.shownAddress.value = view.pc;
    }
    this.stops.latest = view;
    this.shownAddress.value ??= view.pc;
    return { view, before: this.stops.before, pc: view.pc };
  }
}
