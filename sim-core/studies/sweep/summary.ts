import type { Cell, Column, Row } from './table.ts';

/** A summary stays the same size however long the sweep is: what does not fit is only counted. */
const MOST_GROUPS = 40;

export interface Extreme {
  value: number;
  row: number;
  /** The row's varied values. */
  at: Cell[];
}

export interface FigureSummary {
  name: string;
  unit: string;
  min?: Extreme;
  max?: Extreme;
  mean?: number;
  /** Rows that ran, but in which it had no value. */
  undefinedIn: number;
}

/** Rows that have something in common, and the first of them. */
export interface Group {
  label: string;
  count: number;
  row: number;
  detail: string;
}

export interface SweepSummary {
  counts: Record<Row['result'], number>;
  figures: FigureSummary[];
  /** For each expectation that failed, its rows by their value on the first axis. */
  failures: { expression: string; count: number; groups: Group[] }[];
  /** Rows that could not be run, by cause. */
  errors: Group[];
  warnings: Group[];
}

export function describeCell(cell: Cell, { unit }: Column): string {
  return cell === null ? '' : `${cell} ${typeof cell === 'number' ? unit : ''}`.trim();
}

function countIn(groups: Group[], label: string, row: number, detail = ''): void {
  const group = groups.find((known) => known.label === label);
  if (!group && groups.length < MOST_GROUPS) groups.push({ label, count: 1, row, detail });
  if (!group) return;
  group.count++;
  if (row < group.row) Object.assign(group, { row, detail });
}

/** Give it the rows in order, and the summary does not depend on how they were run. */
export class Summariser {
  private readonly counts = { pass: 0, fail: 0, error: 0, crash: 0 };
  private readonly figures = new Map<number, FigureSummary & { sum: number }>();
  private readonly failures = new Map<number, SweepSummary['failures'][number]>();
  private readonly errors: Group[] = [];
  private readonly warnings: Group[] = [];

  constructor(private readonly columns: readonly Column[]) {
    columns.forEach(({ role, name, unit }, i) => {
      if (role === 'figure') this.figures.set(i, { name, unit, undefinedIn: 0, sum: 0 });
      if (role === 'expectation') this.failures.set(i, { expression: name, count: 0, groups: [] });
    });
  }

  add({ number, result, cells, note }: Row): void {
    this.counts[result]++;
    if (result === 'error' || result === 'crash') return countIn(this.errors, note, number);
    if (note !== '') for (const warning of note.split(', ')) countIn(this.warnings, warning, number);
    const at = cells.filter((_, i) => this.columns[i].role === 'varied');
    const extreme = (value: number): Extreme => ({ value, row: number, at });
    for (const [i, figure] of this.figures) {
      const value = cells[i];
      if (typeof value !== 'number') {
        figure.undefinedIn++;
        continue;
      }
      figure.sum += value;
      if (!figure.min || value < figure.min.value) figure.min = extreme(value);
      if (!figure.max || value > figure.max.value) figure.max = extreme(value);
    }
    for (const [i, failure] of this.failures) {
      if (cells[i] === 'pass' || cells[i] === null) continue;
      failure.count++;
      countIn(failure.groups, describeCell(cells[0], this.columns[0]), number, String(cells[i]));
    }
  }

  summary(): SweepSummary {
    const ran = this.counts.pass + this.counts.fail;
    return structuredClone({
      counts: this.counts,
      figures: Array.from(this.figures.values(), ({ sum, ...figure }) =>
        figure.min ? { ...figure, mean: sum / (ran - figure.undefinedIn) } : figure,
      ),
      failures: [...this.failures.values()].filter(({ count }) => count > 0),
      errors: this.errors,
      warnings: this.warnings,
    });
  }
}
