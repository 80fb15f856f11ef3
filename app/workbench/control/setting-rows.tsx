import { useComputed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { DIMENSIONS } from '../../../sim-core/base/units/dimensions.ts';
import { formatNumber, splitNumber } from '../../../sim-core/base/units/number-text.ts';
import { formatQuantity, parseQuantity, type Dimension } from '../../../sim-core/base/units/quantity.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import { parseSetting, SETTABLE } from '../../../sim-core/scenario/settings.ts';
import { usePage } from '../page.ts';
import type { Session } from '../session/session.ts';
import { printedUnit, titleOf } from '../ui/format.ts';
import { reportError } from '../ui/notices.ts';
import { ValueField } from '../ui/value-field.tsx';
import { setValue } from './by-hand.ts';
import { nudge } from './nudge.ts';

/** Emptying this one lets the shaft go. */
const HELD_SPEED = 'load.speed';

const labelOf = (path: string): string =>
  path === HELD_SPEED
    ? 'Held speed'
    : titleOf(path.split('.')[1].replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

/** A field keeps one unit, so that a bare number always means the same: that of the scenario's own value. */
function unitFor(path: string, dimension: Dimension, scenario: Scenario): string {
  const [section, key] = path.split('.');
  const { motor, supply } = scenario;
  const ratedTorque =
    motor.type === 'induction'
      ? (motor.rating?.torque ?? 1)
      : (0.1 * motor.ke * supply.voltage) / motor.resistance;
  const own = (scenario as unknown as Record<string, Record<string, number | undefined>>)[section][key];
  const typical =
    dimension === 'torque'
      ? ratedTorque
      : own || (dimension === 'voltage' || dimension === 'current' ? 1 : 0);
  return typical ? splitNumber(formatQuantity(typical, dimension)).unit : DIMENSIONS[dimension].shown[0];
}

function settingOf(session: Session, path: string): number | boolean | undefined {
  const pending = session.pendingValues.value[path];
  return pending === undefined ? session.present.value?.settings[path] : parseSetting(path, pending);
}

function QuantityRow(props: { path: string; dimension: Dimension; unit: string }): JSX.Element {
  const { path, dimension, unit } = props;
  const page = usePage();
  const shown = useComputed(() => {
    const value = Number(settingOf(page.session, path));
    return Number.isNaN(value) ? '' : formatNumber(value / parseQuantity(`1 ${unit}`, dimension), 5);
  });
  const enter = (text: string): Promise<void> => {
    if (path === HELD_SPEED && /^(free)?$/i.test(text)) return setValue(page, path, 'free');
    return setValue(page, path, splitNumber(text).unit ? text : `${text} ${unit}`);
  };
  return (
    <div class="value-row">
      <span class="ellipsis" title={path}>
        {labelOf(path)}
      </span>
      <ValueField
        label={path}
        shown={shown.value}
        placeholder={path === HELD_SPEED ? 'free' : 'none'}
        onEnter={enter}
        nudged={(text, direction) => nudge(text, direction, 0.1)}
      />
      <span class="unit muted">{printedUnit(unit).replace('/', '\u200b/')}</span>
    </div>
  );
}

/** `toggled` is the value that a click gives to `path`. */
function SwitchRow(props: { label: string; path: string; on: boolean; toggled: RawValue }): JSX.Element {
  const { label, path, on, toggled } = props;
  const page = usePage();
  const toggle = (): Promise<void> => setValue(page, path, toggled).catch(reportError);
  return (
    <label class="value-row">
      <span class="ellipsis">{label}</span>
      <input type="checkbox" role="switch" aria-label={path} checked={on} onChange={toggle} />
    </label>
  );
}

function BooleanRow({ path }: { path: string }): JSX.Element {
  const { session } = usePage();
  const on = useComputed(() => settingOf(session, path) === true).value;
  return <SwitchRow label={labelOf(path)} path={path} on={on} toggled={!on} />;
}

export function SettingRow({ path, scenario }: { path: string; scenario: Scenario }): JSX.Element {
  const { dimension } = SETTABLE[path];
  if (dimension === 'boolean') return <BooleanRow path={path} />;
  const unit = unitFor(path, dimension, scenario);
  return <QuantityRow key={unit} path={path} dimension={dimension} unit={unit} />;
}

/** A pin that the board ties to a level. */
export function PinSwitch({ pin }: { pin: string }): JSX.Element {
  const { pendingValues, present } = usePage().session;
  const path = `pin.${pin}`;
  const on = useComputed(() => Number(pendingValues.value[path] ?? present.value?.values[path]) === 1).value;
  return <SwitchRow label={`${pin} ${on ? 'high' : 'low'}`} path={path} on={on} toggled={on ? 0 : 1} />;
}

/** A pin that the board holds at a voltage. `full` is the ADC's reference. */
export function Knob({ pin, full }: { pin: string; full: number }): JSX.Element {
  const page = usePage();
  const { session } = page;
  const path = `pin.${pin}`;
  // The slider follows the hand, not the run, while it is held.
  const held = useSignal<number | undefined>(undefined);
  const actual = useComputed(() => {
    const pending = session.pendingValues.value[path];
    return pending === undefined
      ? Number(session.present.value?.settings[path] ?? 0)
      : parseFloat(String(pending));
  });
  const volts = held.value ?? actual.value;
  return (
    <label class="value-row">
      <span class="ellipsis">{pin} knob</span>
      <input
        type="range"
        aria-label={path}
        min={0}
        max={full}
        step={full / 100}
        value={volts}
        onInput={(event) => {
          held.value = event.currentTarget.valueAsNumber;
          setValue(page, path, `${held.value} V`).catch(reportError);
        }}
        onChange={() => (held.value = undefined)}
      />
      <span class="unit muted">{volts.toFixed(2)} V</span>
    </label>
  );
}
