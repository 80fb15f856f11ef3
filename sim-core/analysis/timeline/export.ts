import { concatBytes } from '@noble/hashes/utils.js';
import { InputError } from '../../base/input-error.ts';
import { type Observer, SAME_INSTANT } from '../../base/observer.ts';
import { describeCount } from '../../base/text/limits.ts';
import { AliasingWatch } from '../trace/aliasing.ts';
import { csvHeader, csvRows } from '../trace/csv.ts';
import { Recorder } from '../trace/recorder.ts';
import type { RowSettings } from '../../scenario/scenario.ts';
import { VcdWriter } from '../trace/vcd.ts';
import type { Stretch } from './reader.ts';
import type { Job, Replay } from './replay.ts';

/** The file is put together in memory: this many values make about 100 MB. */
const MOST_VALUES = 12_000_000;

export type ExportFormat = 'csv' | 'vcd';

export interface Exported {
  bytes: Uint8Array;
  /** True if the rows hold each interval's mean. */
  averaged: boolean;
  /** Why the rows may mislead. */
  note?: string;
}

/** A stretch of the past as the command line would write it, with a row at each multiple of `every`. */
export function* exportStretch(
  replay: Replay,
  format: ExportFormat,
  { names, from, to }: Stretch,
  every: number,
): Job<Exported> {
  const rows = (to - from) / every;
  if (rows * (names.length + 1) > MOST_VALUES) {
    throw new InputError(
      `${describeCount(rows)} rows of ${names.length} signals are too many to export here. Zoom in, plot fewer ` +
        `signals, or save the run as a scenario and use "dyno08 run --${format}", which streams to the disk.`,
    );
  }
  const { simulation } = replay;
  const chunks: Uint8Array[] = [];
  const probes = names.map((name) => simulation.probe(name));
  const settings: RowSettings = { ...simulation.scenario.record, every };
  const isCsv = format === 'csv';
  const aliasing = new AliasingWatch(isCsv ? probes : [], settings, simulation.controller);
  if (isCsv) chunks.push(new TextEncoder().encode(csvHeader(probes)));
  const writer: Observer & { flush(): void } = isCsv
    ? new Recorder(probes, every, (block) => chunks.push(csvRows(block)), settings.mode)
    : new VcdWriter(probes, every, (bytes) => chunks.push(bytes));
  const last = to + 2 * SAME_INSTANT;
  yield* replay.seekBefore(from);
  const observer: Observer = {
    probes: writer.probes,
    live: writer.live,
    everyStep: writer.everyStep,
    pollEvery: writer.pollEvery,
    span(start, end) {
      if (end > from) for (const each of [writer, aliasing]) each.span(Math.max(from, start), end);
    },
  };
  const leave = simulation.observe(observer, last);
  try {
    yield* replay.runUntil(last);
  } finally {
    leave();
  }
  writer.flush();
  return {
    bytes: concatBytes(...chunks),
    averaged: isCsv && settings.mode === 'mean',
    note: aliasing.finding(),
  };
}
