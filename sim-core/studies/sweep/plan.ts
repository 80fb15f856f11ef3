import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { atPlace, InputError } from '../../base/input-error.ts';
import type { Verdict } from '../../measures/verdict.ts';
import { STUDY_LIMITS } from '../../base/text/limits.ts';
import type { FileRecord } from '../recorded-files.ts';
import { variedIn, type Subject, type VaryRequest } from '../subject.ts';
import { forEachOn, withSettings, type Pool, type Settings } from '../trial.ts';
import { parseAxis, tooManyRuns, type Axis, type Level } from './axis.ts';
import type { Stamp } from './csv.ts';
import { columnsOf, rowOf, type Column, type Row } from './table.ts';

const DEFAULT_SAMPLES = 20;
/** So many rows are checked before a sweep is refused. A mistake that spares some is left to its own rows. */
const ROWS_CHECKED = 12;
const MAY_NAME_FILES = /^(firmware|gates|motor|board|load)\b/;

/** What is given here takes the place of the scenario's `sweep`, key by key. */
export interface SweepRequest extends VaryRequest {
  samples?: number;
  seed?: number;
}

/** Every row follows from its number alone, so it does not matter who runs it, or when. Rows count from 1. */
export class SweepPlan {
  readonly size: number;
  /** The last axis changes fastest, and the samples of the random ones faster still. */
  readonly axes: readonly Axis[];
  private readonly samples: number;
  private readonly seed: number;
  /** Set by `create`. */
  private verdict!: Verdict;

  private constructor(
    readonly subject: Subject,
    request: SweepRequest,
  ) {
    const { samples, seed } = request;
    const section = subject.sections.sweep;
    const varied = variedIn(subject, 'sweep', request);
    this.seed = seed ?? section?.seed ?? 1;
    this.axes = varied.map((one) => atPlace(one.place, () => parseAxis(one, subject, this.seed)));
    const isRandom = this.axes.some(({ count }) => count === undefined);
    if (!isRandom && (samples ?? 1) > 1) {
      throw new InputError(
        'Nothing in this sweep is random, so its samples would all be the same. Add a tolerance.',
      );
    }
    this.samples = isRandom ? (samples ?? section?.samples ?? DEFAULT_SAMPLES) : 1;
    this.size = this.axes.reduce((size, { count = 1 }) => size * count, this.samples);
    if (this.size > STUDY_LIMITS.runs) throw tooManyRuns(this.size);
  }

  static async create(subject: Subject, request: SweepRequest = {}): Promise<SweepPlan> {
    const plan = new SweepPlan(subject, request);
    plan.verdict = await checkRows(plan);
    // A listed value may name a file, and all files must have been read before the workers start.
    const listed = plan.axes.filter(({ path, unit }) => unit === undefined && MAY_NAME_FILES.test(path));
    for (const axis of listed) {
      for (let i = 0; i < (axis.count ?? 0); i++) {
        await subject.load({ ...plan.settings(1), ...axis.level(i).set }).catch(() => undefined);
        await subject.load(axis.level(i).set).catch(() => undefined);
      }
    }
    return plan;
  }

  get columns(): readonly Column[] {
    return columnsOf(this.axes, this.verdict);
  }

  /** What this row changes, as `--set` would take it. */
  settings(row: number): Settings {
    return settingsOf(this.levels(row));
  }

  /** The same for two sweeps only if they give the same rows. It holds no path, so machines agree on it. */
  stamp({ files }: FileRecord, version: string): Stamp {
    const inputs = [...files.values()].filter((bytes) => typeof bytes !== 'string');
    const hash = (bytes: Uint8Array): string => bytesToHex(sha256(bytes));
    const { set = {}, text } = this.subject.trial;
    const { axes, samples, seed } = this;
    const given = [Object.entries(set).sort(), axes.map(({ path, text }) => [path, text]), samples, seed];
    const described = JSON.stringify([version, text, given, Array.from(inputs, hash).sort()]);
    return { identity: hash(utf8ToBytes(described)).slice(0, 12), size: this.size };
  }

  /** Tells `finished` of each row as it ends, in no set order. */
  run(rows: Iterable<number>, pool: Pool, finished: (row: Row) => void, signal?: AbortSignal): Promise<void> {
    const runRow = async (row: number): Promise<void> => {
      const outcome = await pool.run(withSettings(this.subject.trial, this.settings(row)));
      signal?.throwIfAborted();
      finished(rowOf(row, this.axes, this.levels(row), this.verdict, outcome));
    };
    return forEachOn(pool, rows, runRow, signal);
  }

  /** Every grid point gets the same draws, so that two of them can be compared sample by sample. */
  private levels(row: number): Level[] {
    const sample = (row - 1) % this.samples;
    let stride = this.size;
    return this.axes.map(({ count, level }) => {
      if (count === undefined) return level(sample);
      stride /= count;
      return level(Math.floor((row - 1) / stride) % count);
    });
  }
}

function settingsOf(levels: Level[]): Settings {
  return Object.assign({}, ...levels.map(({ set }) => set)) as Settings;
}

/** The verdict before the run of the first row that can be run, among a few that differ on every axis. */
async function checkRows({ subject, axes }: SweepPlan): Promise<Verdict> {
  let firstError: unknown;
  for (let i = 0; i < ROWS_CHECKED; i++) {
    // From both ends in turn, since a range may begin or end outside what its path allows.
    const indexIn = (count: number): number => (i % 2 ? count - 1 - ((i >> 1) % count) : (i >> 1) % count);
    const middleOf = (count: number): number => (i === ROWS_CHECKED - 1 ? count >> 1 : indexIn(count));
    try {
      return await subject.check(
        settingsOf(axes.map(({ count, level }) => level(count ? middleOf(count) : i))),
        axes,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}
