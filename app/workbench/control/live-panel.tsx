import './control.css';
import { useComputed, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import { SETTABLE, whyNotSettable } from '../../../sim-core/scenario/settings.ts';
import { usePage } from '../page.ts';
import { CommandButton, Section } from '../ui/controls.tsx';
import { Knob, PinSwitch, SettingRow } from './setting-rows.tsx';
import { scalarsOf, shownVariables, Variables } from './variable-rows.tsx';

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

function ByHand(): JSX.Element | null {
  const { session } = usePage();
  const count = session.handMade.value.length;
  const waiting = session.state.value !== 'running' && session.pending.value.length > 0;
  return count === 0 ? null : (
    <footer class="by-hand">
      <span class="muted">
        {count === 1 ? '1 change' : `${count} changes`} by hand{waiting && ', waiting for the run to go on'}
      </span>
      <CommandButton id="run.keep-values">Keep values</CommandButton>
      <CommandButton id="file.save-run">Save run…</CommandButton>
    </footer>
  );
}

export function LivePanel(): JSX.Element | null {
  const { session } = usePage();
  const scalars = useComputed(() => scalarsOf(session));
  useSignalEffect(() => {
    const scenario = session.scenario.value;
    const paths = (key: 'voltage' | 'level'): string[] =>
      scenario ? pinsWith(key, scenario).map((pin) => `pin.${pin}`) : [];
    session.watched.value = {
      values: [...shownVariables(scalars.value), ...paths('level')],
      settings: [...Object.keys(SETTABLE), ...paths('voltage')],
    };
  });
  const scenario = session.scenario.value;
  if (!scenario) return null;
  const rows = (paths: string[]): JSX.Element[] =>
    paths
      .filter((path) => !whyNotSettable(scenario, path))
      .map((path) => <SettingRow key={path} path={path} scenario={scenario} />);
  const [knobs, switches] = [pinsWith('voltage', scenario), pinsWith('level', scenario)];
  return (
    <>
      <div class="scroll">
        <Variables scalars={scalars.value} />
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
