import { signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { formatNumber, splitNumber } from '../../../sim-core/base/units/number-text.ts';
import type { Scalar } from '../../../sim-core/firmware/firmware.ts';
import { listScalars, scalarRange } from '../../../sim-core/firmware/variables.ts';
import { usePage } from '../page.ts';
import type { Session } from '../session/session.ts';
import { typedInto } from '../ui/choice.tsx';
import { Button, Section } from '../ui/controls.tsx';
import { printedUnit, showAddress } from '../ui/format.ts';
import { ValueField } from '../ui/value-field.tsx';
import { setValue } from './by-hand.ts';
import { nudge } from './nudge.ts';

const MOST_ROWS = 40;

const search = signal('');

const isNested = ({ name }: Scalar): number => Number(/[.[]/.test(name));

/** Those that the scenario sets or records come first, in its order; members, elements and statics last. */
export function scalarsOf(session: Session): Scalar[] {
  const scenario = session.scenario.value;
  if (!scenario?.firmware) return [];
  const named = [
    ...Object.keys(scenario.firmware.set).map((name) => `fw.${name}`),
    ...scenario.events.flatMap((event) => ('set' in event ? Object.keys(event.set) : [])),
    ...scenario.record.signals,
  ];
  const rank = ({ name }: Scalar): number => named.indexOf(`fw.${name}`) + 1 || named.length + 1;
  return listScalars(scenario.firmware)
    .filter(({ name }) => session.signalsByName.value.has(`fw.${name}`))
    .sort(
      (a, b) =>
        rank(a) - rank(b) ||
        isNested(a) - isNested(b) ||
        a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
}

const matching = (scalars: Scalar[]): Scalar[] =>
  scalars.filter(({ name }) => name.toLowerCase().includes(search.value.trim().toLowerCase()));

export const shownVariables = (scalars: Scalar[]): string[] =>
  matching(scalars)
    .slice(0, MOST_ROWS)
    .map(({ name }) => `fw.${name}`);

function VariableRow({ scalar }: { scalar: Scalar }): JSX.Element {
  const page = usePage();
  const { session, plots } = page;
  const { name, unit, type, address } = scalar;
  const path = `fw.${name}`;
  const shown = useComputed(() => {
    const value = session.present.value?.values[path];
    const pending = session.pendingValues.value[path];
    if (pending !== undefined || value === undefined) return String(pending ?? '').replace(` ${unit}`, '');
    return type.enumerators?.find((each) => each.value === value)?.name ?? formatNumber(value, 7);
  });
  const enter = (text: string): Promise<void> => {
    const bare = /^[-+.\d$]/.test(text) && splitNumber(text).unit === '';
    return setValue(
      page,
      path,
      !bare ? text : unit ? `${splitNumber(text).value} ${unit}` : splitNumber(text).value,
    );
  };
  return (
    <div class="value-row">
      <span
        class="ellipsis"
        title={`${name}: ${session.signalsByName.value.get(path)?.description} at ${showAddress(address)}`}
      >
        {name}
      </span>
      <ValueField
        label={path}
        shown={shown.value}
        onEnter={enter}
        nudged={(text, direction) => nudge(text, direction, scalarRange(scalar).step ?? 1e-3)}
      />
      <span class="unit">
        <span class="muted ellipsis">{printedUnit(unit)}</span>
        <Button
          kind="quiet"
          icon="wave"
          title={`Plot ${path}`}
          pressed={plots.plotted.value.includes(path)}
          onClick={() => plots.togglePlotted(path)}
        />
      </span>
    </div>
  );
}

export function Variables({ scalars }: { scalars: Scalar[] }): JSX.Element | null {
  const { session } = usePage();
  if (!session.scenario.value?.firmware) return null;
  const found = matching(scalars);
  const hidden = found.length - MOST_ROWS;
  return (
    <Section title="Firmware variables">
      {scalars.length === 0 ? (
        <p class="muted">
          The image has no symbols. Name a map or ELF file under firmware.symbols, or declare variables under
          firmware.variables.
        </p>
      ) : (
        <div class="variables">
          <input
            type="search"
            placeholder="Find a variable"
            aria-label="Find a variable"
            {...typedInto(search)}
          />
          <div class="scroll">
            {found.slice(0, MOST_ROWS).map((scalar) => (
              <VariableRow
                key={`${scalar.name} ${JSON.stringify([scalar.type, scalar.unit])}`}
                scalar={scalar}
              />
            ))}
            {hidden > 0 && <p class="muted">{hidden} more: search to find them.</p>}
            {found.length === 0 && <p class="muted">No variable matches.</p>}
          </div>
        </div>
      )}
    </Section>
  );
}
