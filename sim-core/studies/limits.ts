/** What a study may ask for, each far above real use. docs/studies.md lists them. */
export const STUDY_LIMITS = {
  /** Of a sweep, over all its shards. */
  runs: 1_000_000,
  /** The workbench keeps its rows in memory. */
  runsInWorkbench: 20_000,
  /** Values that vary. */
  paths: 64,
  /** Entries of one list. */
  listed: 10_000,
  /** Sets of values that tuning tries. */
  candidates: 10_000,
  cases: 100,
} as const;
