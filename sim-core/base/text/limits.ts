const MIB = 2 ** 20;

/** What an input may ask for, each far above real use. docs/input-files.md lists them. */
export const LIMITS = {
  /** Any file that is read: images, symbols, CSV. */
  fileBytes: 64 * MIB,
  /** A scenario, motor or board. */
  yamlBytes: 2 * MIB,
  yamlDepth: 32,
  /** Keys, values and punctuation marks. */
  yamlTokens: 400_000,
  yamlAliases: 1000,
  /** Counted with every alias expanded. */
  yamlValues: 200_000,
  extendsDepth: 16,
  csvRows: 2_000_000,
  csvColumns: 1000,
  /** Along each axis. */
  fluxMapPoints: 500,
  events: 10_000,
  /** Of `measure` and `expect`, each. */
  expressions: 1000,
  recordedSignals: 256,
  sentBytes: MIB,
  /** Seconds. */
  duration: 24 * 3600,
  outputRows: 200_000_000,
} as const;

export function describeCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function describeBytes(bytes: number): string {
  return `${Number((bytes / MIB).toFixed(1))} MiB`;
}

/** What one expression may ask for, each far above real use. docs/measures.md lists them. */
export const EXPRESSION_LIMITS = {
  characters: 2000,
  /** Brackets, operators and named measures within one another. */
  depth: 64,
  /** Counted with every named measure written out. */
  terms: 10_000,
} as const;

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
