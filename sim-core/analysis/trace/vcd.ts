import { FLOATING } from '../../mcu/controller.ts';
import type { Observer, Probe } from '../../base/observer.ts';
import { SampleGrid } from './sample-grid.ts';
import { LONGEST_NUMBER, TextBuffer } from './text-buffer.ts';

const CHUNK_BYTES = 1 << 16;
const [NEWLINE, SPACE, HASH, ZERO, REAL, HIGH_IMPEDANCE] = [...'\n #0rz'].map((character) =>
  character.charCodeAt(0),
);

/** Letters only, since `#` and `$` in an identifier confuse some readers. */
function identifier(index: number): number[] {
  return [...(index < 26 ? [] : identifier(Math.floor(index / 26) - 1)), 65 + (index % 26)];
}

/** Writes a value change dump. Analog signals are sampled; all others change at their exact times. A floating pin is z. */
export class VcdWriter implements Observer {
  readonly live = true;
  readonly pollEvery: number;
  readonly probes: readonly Probe[];
  private readonly grid: SampleGrid;
  private readonly buffer = new TextBuffer();
  private readonly identifiers: number[][];
  private readonly analog: number[] = [];
  private readonly held: number[] = [];
  private readonly written: (number | undefined)[];
  /** Picoseconds: the last time that was written. */
  private stamp = -1;

  constructor(
    probes: readonly Probe[],
    every: number,
    private readonly write: (bytes: Uint8Array) => void,
  ) {
    this.probes = [...probes, ...probes.flatMap(({ floating }) => floating ?? [])];
    this.pollEvery = every;
    this.grid = new SampleGrid(every);
    this.identifiers = probes.map((_, i) => identifier(i));
    this.written = probes.map(() => undefined);
    probes.forEach(({ kind }, i) => (kind === 'analog' ? this.analog : this.held).push(i));
    const variables = probes.map(({ name, kind }, i) => {
      const type = kind === 'digital' ? 'wire 1' : 'real 64';
      return `$var ${type} ${String.fromCharCode(...this.identifiers[i])} ${name.replace(/[^!-~]|\$/g, '_')} $end\n`;
    });
    const header = `$version Dyno08 $end\n$timescale 1 ps $end\n$scope module dyno08 $end\n${variables.join('')}$upscope $end\n$enddefinitions $end\n`;
    this.buffer.reserve(header.length);
    this.buffer.text(header);
  }

  span(start: number, end: number): void {
    const { grid } = this;
    this.note(this.held, start);
    for (grid.enter(start, end); grid.isDue; grid.next()) {
      // Each sample time is stamped, so that a viewer shows the whole run even if nothing changes.
      this.mark(grid.time);
      this.note(this.analog, grid.time);
    }
  }

  flush(): void {
    if (this.buffer.length > 0) this.write(this.buffer.take());
  }

  private mark(time: number): void {
    const { buffer } = this;
    const stamp = Math.round(time * 1e12);
    if (stamp <= this.stamp) return;
    if (buffer.length >= CHUNK_BYTES) this.flush();
    this.stamp = stamp;
    buffer.reserve(LONGEST_NUMBER + 2);
    buffer.byte(HASH);
    if (Number.isSafeInteger(stamp)) buffer.fixed(stamp, 0);
    else buffer.text(String(stamp));
    buffer.byte(NEWLINE);
  }

  private note(signals: readonly number[], time: number): void {
    const { buffer, probes, written } = this;
    for (const i of signals) {
      const value = probes[i].floating?.valueAt(time) === 1 ? FLOATING : probes[i].valueAt(time);
      if (Object.is(value, written[i])) continue;
      written[i] = value;
      this.mark(time);
      buffer.reserve(2 * LONGEST_NUMBER);
      if (probes[i].kind === 'digital') buffer.byte(value === FLOATING ? HIGH_IMPEDANCE : ZERO + value);
      else {
        buffer.byte(REAL);
        buffer.number(value);
        buffer.byte(SPACE);
      }
      for (const code of this.identifiers[i]) buffer.byte(code);
      buffer.byte(NEWLINE);
    }
  }
}
