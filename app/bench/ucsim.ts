import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ControllerFactory, Outside } from '../../sim-core/mcu/controller.ts';
import { loadFirmware } from '../../sim-core/firmware/load-firmware.ts';
import type { RunEvent } from '../../sim-core/base/run-event.ts';

// Runs a C program that includes ucsim-harness.h, on our chip and in ucsim. Needs sdcc and shc08.

const RESULTS = { start: 0x100, size: 64 };
const STOP_ADDRESS = 0x7fff;
/** Seconds. Every program stops long before this. */
const TIME_LIMIT = 600;

export interface Outcome {
  /** Sixteen 32-bit words. */
  results: number[];
  /** On the wall clock, for the run alone. */
  seconds: number;
}

function words(bytes: number[]): number[] {
  const view = new DataView(Uint8Array.from(bytes).buffer);
  return Array.from({ length: RESULTS.size / 4 }, (_, n) => view.getUint32(4 * n));
}

/** Returns the path of an Intel HEX image in `folder`. */
export function compile(source: string, folder: string, options: string[] = []): string {
  const image = join(folder, `${basename(source, '.c')}.ihx`);
  const memoryMap = [
    '--code-loc',
    '0x8000',
    '--data-loc',
    '0x60',
    '--xram-loc',
    '0x140',
    '--stack-loc',
    '0x35f',
  ];
  const harness = fileURLToPath(new URL('.', import.meta.url));
  execFileSync('sdcc', [
    '-mhc08',
    '--out-fmt-ihx',
    ...memoryMap,
    `-I${harness}`,
    ...options,
    source,
    '-o',
    image,
  ]);
  return image;
}

export function runInUcsim(image: string): Outcome {
  const dump = `dump /h rom ${RESULTS.start} ${RESULTS.start + RESULTS.size - 1}`;
  const commands = ['expr sp_limit=0', 'run', dump, 'quit'].flatMap((command) => ['-e', command]);
  const output = execFileSync(
    'shc08',
    ['-b', '-t', 'HC08', '-I', `if=rom[${STOP_ADDRESS}]`, ...commands, image],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  const seconds = /Host usage: ([\d.]+) sec/.exec(output)?.[1];
  if (!output.includes('Program stopped itself') || !seconds)
    throw new Error(`ucsim did not finish:\n${output}`);
  const rows = [...output.matchAll(/^0x[\da-f]{4}((?: [\da-f]{2}){8})/gm)];
  const bytes = rows.flatMap(([, row]) => row.trim().split(' ')).map((byte) => parseInt(byte, 16));
  return { results: words(bytes), seconds: Number(seconds) };
}

/** On a board with nothing but a crystal. All diagnostics are on, as they always are. */
export function runOnChip(
  create: ControllerFactory,
  image: string,
): Outcome & { cycles: number; events: RunEvent[] } {
  const events: RunEvent[] = [];
  let powered = false;
  const outside: Outside = {
    nextEventTime: () => (powered ? Infinity : 0),
    step: () => {
      powered = true;
      chip.pins.forEach(({ unwired }, pin) => unwired && chip.setInput(pin, unwired, 0));
    },
    drive: () => {},
    analog: () => 0,
    report: (event) => events.push(event),
  };
  const firmware = loadFirmware([{ file: image, bytes: readFileSync(image) }]);
  const chip = create(outside, { firmware, crystal: 32e6, reference: 5, presets: [], shortcuts: true });
  const { debug, memory } = chip;
  if (!debug || !memory) throw new Error('The controller has no debug or memory port');
  debug.setBreakpoints({ addresses: [], writes: [{ address: STOP_ADDRESS, size: 1 }] });
  const start = performance.now();
  chip.runUntil(TIME_LIMIT);
  const seconds = (performance.now() - start) / 1000;
  if (!debug.halt) throw new Error(`${basename(image)} did not finish`);
  const bytes = Array.from({ length: RESULTS.size }, (_, offset) => memory.peek(RESULTS.start + offset));
  // The command that stops ucsim is a stray write to a real chip.
  const unexpected = events.filter(({ message }) => !message.includes('$7FFF'));
  return { results: words(bytes), seconds, cycles: chip.profile?.().busCycles ?? 0, events: unexpected };
}
