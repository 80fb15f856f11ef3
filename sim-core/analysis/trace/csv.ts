import type { SignalInfo } from '../../base/observer.ts';
import type { SampleBlock } from './recorder.ts';
import { LONGEST_NUMBER, TextBuffer } from './text-buffer.ts';

const COMMA = 44;
const NEWLINE = 10;

/** Every name begins with a letter, so no cell becomes a formula. A unit from a scenario may need quotes. */
export function csvHeader(signals: readonly Pick<SignalInfo, 'name' | 'unit'>[]): string {
  const cells = signals
    .map(({ name, unit }) => (unit ? `${name} [${unit}]` : name))
    .map((cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell));
  return `${['time [s]', ...cells].join(',')}\n`;
}

const buffer = new TextBuffer();

export function csvRows({ time, values }: SampleBlock): Uint8Array {
  buffer.reserve(time.length * (values.length + 1) * (LONGEST_NUMBER + 1));
  for (let row = 0; row < time.length; row++) {
    // Picoseconds, or as near as a double still holds them.
    buffer.fixed(time[row], time[row] < 100 ? 12 : 9);
    for (let i = 0; i < values.length; i++) {
      buffer.byte(COMMA);
      buffer.number(values[i][row]);
    }
    buffer.byte(NEWLINE);
  }
  return buffer.take();
}
