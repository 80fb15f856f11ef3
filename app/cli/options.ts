import { InvalidArgumentError } from 'commander';
import type { Varied } from '../../sim-core/studies/subject.ts';

// The options that several commands or modules share, and the parsers of their values.

export interface ScenarioOptions {
  set?: Record<string, string>;
  firmware?: string;
  plugin?: string[];
}

export interface RunOptions extends ScenarioOptions {
  csv?: string;
  vcd?: string;
  saveFlash?: string;
  report?: string;
  junit?: string;
  json?: boolean;
  serial?: number;
  serialWait?: boolean;
}

export interface StudyOptions extends ScenarioOptions {
  vary?: Varied[];
  seed?: number;
  workers?: number;
  save?: string;
  json?: boolean;
}

/** Shards count from 1. */
export type Shard = [index: number, count: number];

function splitAssignment(text: string, advice: string): [path: string, value: string] {
  const [, path, value] = /^\s*([^=\s][^=]*?)\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (path === undefined) throw new InvalidArgumentError(advice);
  return [path, value];
}

export function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [path, value] = splitAssignment(text, 'Write PATH=VALUE, such as supply.voltage=24V.');
  return { ...earlier, [path]: value.trimEnd() };
}

export function addVaried(written: string, earlier: Varied[] = []): Varied[] {
  const [path, text] = splitAssignment(written, 'Write PATH=VALUES, as the examples in --help do.');
  if (earlier.some((other) => other.path === path))
    throw new InvalidArgumentError(`${path} is varied twice.`);
  return [...earlier, { path, text, place: { file: `--vary ${path}` } }];
}

export const addName = (name: string, earlier: string[] = []): string[] => [...earlier, name];

export function wholeNumber(least: number, most: number, advice?: string): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(advice ?? `Give a whole number from ${least} to ${most}.`);
  };
}

export const parsePort = wholeNumber(0, 65535, 'A port is a number from 0 to 65535.');

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,7})\/(\d{1,7})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError('Write I/N, with I from 1 to N.');
}
