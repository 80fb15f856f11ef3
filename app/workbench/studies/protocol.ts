import type { FileRecord } from '../../../sim-core/studies/recorded-files.ts';
import type { Stamp } from '../../../sim-core/studies/sweep/csv.ts';
import type { Cell, Column, Row } from '../../../sim-core/studies/sweep/table.ts';
import type { Outcome, Settings, Trial } from '../../../sim-core/studies/trial.ts';
import type { Candidate, TuneResult } from '../../../sim-core/studies/tune/tune.ts';

// A study runs in a worker that plans it and has workers of its own for the runs. The page only listens.

export type StudyKind = 'sweep' | 'tune';

/** What the user has filled in. */
export interface StudyForm {
  vary: { path: string; text: string }[];
  /** Samples of a sweep, or runs of a search. Empty for the usual number. */
  count: string;
  minimise: string;
}

export interface StudyOrder extends StudyForm {
  kind: StudyKind;
  trial: Trial;
  library: string;
  workers: number;
}

export interface SweepOutline {
  kind: 'sweep';
  stamp: Stamp;
  columns: readonly Column[];
  /** For each varied column, its values in order. Undefined where they are random or too many to draw. */
  levels: (Cell[] | undefined)[];
}

export interface TuneOutline {
  kind: 'tune';
  knobs: { path: string; unit: string; low: number; high: number; logarithmic: boolean }[];
  objective: { expression: string; unit: string };
}

export type SweepRow = Row & { set: Settings };
export type TriedCandidate = Candidate & { set: Settings };

/** The page has one worker `lead` a study. That has the others `take` its files, and `run` its trials. */
export interface StudyWorker {
  lead(order: StudyOrder): Promise<TuneResult | undefined>;
  take(record: FileRecord): void;
  run(trial: Trial): Promise<Outcome>;
}

/** What the page does for the study's worker. */
export interface StudyHost {
  read(path: string): Promise<Uint8Array>;
  list(folder: string): Promise<string[]>;
  /** Lets the page read the files that this variation names. */
  admit(trial: Trial): Promise<void>;
  planned(outline: SweepOutline | TuneOutline, total: number): void;
  row(row: SweepRow): void;
  candidate(candidate: TriedCandidate, total: number): void;
}
