import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Cell, Column } from '../../../sim-core/studies/sweep/table.ts';
import { describeCount } from '../../../sim-core/base/text/limits.ts';
import { printedUnit, showValue } from '../ui/format.ts';
import type { SweepRow } from './protocol.ts';

const MOST_SHOWN = 300;
/** Stand for the two columns that are not among a row's cells. */
const [BY_NUMBER, BY_RESULT] = [-2, -1];

export function showCell(cell: Cell, { role, unit }: Column): string {
  if (typeof cell === 'string') return cell;
  return role === 'varied' ? printedUnit(`${cell} ${unit}`).trim() : showValue(cell ?? undefined, unit);
}

interface TableProps {
  columns: readonly Column[];
  rows: SweepRow[];
  selected: SweepRow | undefined;
  onSelect(row: number): void;
}

export function SweepTable({ columns, rows, selected, onSelect }: TableProps): JSX.Element {
  const order = useSignal({ by: BY_NUMBER, sign: 1 });
  const { by, sign } = order.value;
  const keyOf = (row: SweepRow): Cell =>
    by === BY_NUMBER ? row.number : by === BY_RESULT ? row.result : row.cells[by];
  const sorted = rows.toSorted((first, second) => {
    const [a, b] = [keyOf(first), keyOf(second)];
    // Rows without a value come last either way.
    return a === null || b === null
      ? Number(a === null) - Number(b === null)
      : sign * (Number(a > b) - Number(a < b));
  });
  const shown = [...columns.entries()].filter(([, { role }]) => role !== 'expectation');
  const heading = (key: number, title: string): JSX.Element => (
    <th key={key} aria-sort={key !== by ? undefined : sign > 0 ? 'ascending' : 'descending'}>
      <button onClick={() => (order.value = { by: key, sign: key === by ? -sign : 1 })}>{title}</button>
    </th>
  );
  return (
    <div class="scroll">
      <table class="table study-rows">
        <thead>
          <tr>
            {heading(BY_NUMBER, 'Row')}
            {heading(BY_RESULT, 'Result')}
            {shown.map(([i, { name }]) => heading(i, name))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, MOST_SHOWN).map((row) => (
            <tr key={row.number} aria-current={row === selected} onClick={() => onSelect(row.number)}>
              <td>
                <button class="link" aria-label={`Select row ${row.number}`}>
                  {row.number}
                </button>
              </td>
              <td class={row.result === 'pass' ? 'good' : 'bad'}>{row.result}</td>
              {shown.map(([i, column]) => (
                <td key={i}>{showCell(row.cells[i], column)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MOST_SHOWN && (
        <p class="footnote muted">
          The first {MOST_SHOWN} of {describeCount(rows.length)} rows. Sort by a column, or export them all.
        </p>
      )}
    </div>
  );
}
