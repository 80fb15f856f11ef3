import './control.css';
import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import { SETTABLE } from '../../../sim-core/scenario/settings.ts';
import type { Command } from '../commands/commands.ts';
import { applyValues } from '../files/run-document.ts';
import { session } from '../session/session.ts';
import { CommandButton, Section } from '../ui/controls.tsx';
import { valuesSetBy } from './by-hand.ts';
import { Knob, PinSwitch, SettingRow } from './setting-rows.tsx';
import { shownVariables, Variables } from './variable-rows.tsx';

const USUAL = { Load: ['load.torque', 'load.friction', 'load.speed'], Supply: ['supply.voltage'] };
const OTHERS = Object.keys(SETTABLE).filter((path) => !Object.values(USUAL).flat().includes(path));
const SECTIONS = {
  load: 'More of the load',
  supply: 'More of the supply',
  motor: 'Motor',
  inverter: 'Inverter',
  board: 'Board',
};

const pinsWith = (key: 'voltage' | 'level', { board, firmware }: Scenario): string[] =>
  firmware ? Object.keys(board.pins).filter((pin) => key in board.pins[pin]) : [];

const lastingValues = (): Record<string, RawValue> =>
  Object.fromEntries(
    Object.entries(valuesSetBy(session.handMade.value)).filter(([path]) => !path.startsWith('pin.')),
  ) as Record<string, RawValue>;

export const KEEP_VALUES_COMMAND: Command = {
  id: 'run.keep-values',
  menu: 'Run',
  label: 'Write the values that I set into the scenario, and run it from the start',
  enabled: () => Object.keys(lastingValues()).length > 0,
  action: () => applyValues(lastingValues()),
};

function ByHand(): JSX.Element | null {
  const count = session.handMade.value.length;
  const waiting = session.state.value !== 'running' && session.pending.value.length > 0;
  return count === 0 ? null : (
    <footer class="by-hand">
      <span class="muted">
        {count === 1 ? '1 change' : `${count} changes`} by hand{waiting && ', waiting for the run to go on'}
      </span>
      <CommandButton id={KEEP_VALUES_COMMAND.id}>Keep values</CommandButton>
      <CommandButton id="file.save-run">Save run…</CommandButton>
    </footer>
  );
}

export function LivePanel(): JSX.Element | null {
  useSignalEffect(() => {
    const scenario = session.scenario.value;
    const paths = (key: 'voltage' | 'level'): string[] =>
      scenario ? pinsWith(key, scenario).map((pin) => `pin.${pin}`) : [];
    session.watched.value = {
      values: [...shownVariables.value, ...paths('level')],
      settings: [...Object.keys(SETTABLE), ...paths('voltage')],
    };
  });
  const scenario = session.scenario.value;
  if (!scenario) return null;
  const rows = (paths: string[]): JSX.Element[] =>
    paths.map((path) => <SettingRow key={path} path={path} scenario={scenario} />);
  const [knobs, switches] = [pinsWith('voltage', scenario), pinsWith('level', scenario)];
  return (
    <>
      <div class="scroll">
        <Variables />
        {Object.entries(USUAL).map(([title, paths]) => (
          <Section key={title} title={title}>
            {rows(paths)}
          </Section>
        ))}
        {knobs.length + switches.length > 0 && (
          <Section title="Knobs and switches">
            {knobs.map((pin) => (
              <Knob key={pin} pin={pin} full={scenario.board.reference} />
            ))}
            {switches.map((pin) => (
              <PinSwitch key={pin} pin={pin} />
            ))}
          </Section>
        )}
        {Object.entries(SECTIONS)
          .filter(([section]) => section !== 'board' || scenario.firmware)
          .map(([section, title]) => (
            <details key={section} class="group">
              <summary>{title}</summary>
              <div>{rows(OTHERS.filter((path) => path.startsWith(`${section}.`)))}</div>
            </details>
          ))}
      </div>
      <ByHand />
    </>
  );
}
