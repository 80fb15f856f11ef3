import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { stemOf } from '../../../sim-core/base/text/paths.ts';
import { headerLine, rowLine } from '../../../sim-core/studies/sweep/csv.ts';
import { host } from '../../host/page-host.ts';
import { openedFile } from '../files/document.ts';
import { Plot } from '../plot/plot.tsx';
import { Choice, Segments } from '../ui/choice.tsx';
import { Button } from '../ui/controls.tsx';
import { printedUnit } from '../ui/format.ts';
import { theme } from '../ui/theme.ts';
import type { SweepOutline, SweepRow } from './protocol.ts';
import { SelectionBar } from './selection-bar.tsx';
import type { Study } from './study-session.ts';
import { sweepFigure, type SweepAxes } from './sweep-figure.ts';
import { showCell, SweepTable } from './sweep-table.tsx';

const NO_AXIS = -1;

interface View extends SweepAxes {
  outline: SweepOutline;
  as: 'Plot' | 'Table';
  row?: number;
}

const chosen = signal<View | undefined>(undefined);

/** The first two axes of a grid make a heat map, with names down the side, where they have room. */
function firstView(outline: SweepOutline): View {
  const { columns, levels } = outline;
  const gridded = [...levels.keys()].filter((i) => (levels[i]?.length ?? 0) > 1);
  const [up, across] = typeof levels[gridded[1]]?.[0] === 'string' ? [gridded[1], gridded[0]] : gridded;
  const axes = across === undefined ? { across: up ?? 0, up: undefined } : { across, up };
  const shown = columns.findIndex(({ role }) => role === 'figure');
  return { outline, as: 'Plot', shown, pick: 'greatest', ...axes };
}

function exportRows({ columns, stamp }: SweepOutline, rows: SweepRow[]): Promise<boolean> {
  const text = headerLine(columns) + rows.map((row) => rowLine(row, stamp)).join('');
  return host.exportFile(`${stemOf(openedFile().scenarioPath)}-sweep.csv`, new TextEncoder().encode(text));
}

function AxisChoices({ view }: { view: View }): JSX.Element {
  const { columns, levels } = view.outline;
  const change = (changes: Partial<View>): void => void (chosen.value = { ...view, ...changes });
  const named = (test: (i: number) => boolean): [number, string][] =>
    [...columns.keys()].filter(test).map((i) => [i, columns[i].name]);
  const chooseAcross = (across: number): void =>
    change({ across, up: !levels[across] ? undefined : across === view.up ? view.across : view.up });
  const crossing = named(
    (i) => i !== view.across && levels[i] !== undefined && levels[view.across] !== undefined,
  );
  return (
    <>
      {view.up !== undefined && levels.length > 2 && (
        <Choice
          label="Of the rows in a cell"
          value={view.pick}
          options={['greatest', 'least']}
          onChange={(pick) => change({ pick })}
        />
      )}
      <Choice
        label="Show"
        value={view.shown}
        options={named((i) => columns[i].role === 'figure')}
        onChange={(shown) => change({ shown })}
      />
      <span class="muted">by</span>
      <Choice
        label="Across"
        value={view.across}
        options={named((i) => i < levels.length)}
        onChange={chooseAcross}
      />
      {crossing.length > 0 && (
        <Choice
          label="Up"
          value={view.up ?? NO_AXIS}
          options={[[NO_AXIS, 'alone'], ...crossing.map(([i, name]): [number, string] => [i, `and ${name}`])]}
          onChange={(up) => change({ up: up === NO_AXIS ? undefined : up })}
        />
      )}
    </>
  );
}

function RowDetails({ outline: { columns }, row }: { outline: SweepOutline; row: SweepRow }): JSX.Element {
  const described = columns.map((column, i) => ({ ...column, text: showCell(row.cells[i], column) }));
  const values = described
    .filter(({ role }) => role === 'varied')
    .map(({ name, text }) => `${name} = ${text}`);
  const failures = described.filter(
    ({ role, text }, i) => role === 'expectation' && row.cells[i] && text !== 'pass',
  );
  const problems =
    row.result === 'fail' ? failures.map(({ name, text }) => `${name}: ${printedUnit(text)}`) : [row.note];
  return (
    <>
      <b>Row {row.number}</b> {values.join(', ')}
      <div class={row.result === 'pass' ? 'good' : 'bad'}>
        {row.result === 'pass' ? 'Passed' : problems.join('; ')}
      </div>
    </>
  );
}

export function SweepView({ study, outline }: { study: Study; outline: SweepOutline }): JSX.Element {
  const view = chosen.value?.outline === outline ? chosen.value : firstView(outline);
  const rows = useMemo(() => study.rows.toSorted((a, b) => a.number - b.number), [study]);
  const selected = rows.find(({ number }) => number === view.row);
  const select = (row: number): void => void (chosen.value = { ...view, row });
  const figure = useMemo(() => sweepFigure(outline, rows, view, selected), [rows, chosen.value, theme.value]);
  return (
    <>
      <div class="toolbar study-view">
        <Segments
          label="View"
          value={view.as}
          options={['Plot', 'Table']}
          onChange={(as) => (chosen.value = { ...view, as })}
        />
        {view.as === 'Plot' && <AxisChoices view={view} />}
        <span class="spacer" />
        <Button
          kind="quiet"
          icon="download"
          title="Export the rows as CSV"
          onClick={() => exportRows(outline, rows)}
        />
      </div>
      {view.as === 'Table' ? (
        <SweepTable columns={outline.columns} rows={rows} selected={selected} onSelect={select} />
      ) : (
        <Plot
          label="Results of the sweep"
          {...figure}
          onClick={({ points }) => select(Number(points[0].customdata))}
        />
      )}
      {selected ? (
        <SelectionBar study={study} set={selected.set} suffix={`-row-${selected.number}`}>
          <RowDetails outline={outline} row={selected} />
        </SelectionBar>
      ) : (
        <p class="study-selection muted">
          Click a run to open it, save it or apply its values. A cross marks a failure.
        </p>
      )}
    </>
  );
}
