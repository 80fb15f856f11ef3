import type { JSX } from 'preact';
import type { EnergyLedger } from '../../../plant-models/signals.ts';
import type { CpuProfile } from '../../../sim-core/mcu/controller.ts';
import { usePage } from '../page.ts';
import { Empty, numberHeadings, Section } from '../ui/controls.tsx';
import { showValue } from '../ui/format.ts';

const percent = (share: number | undefined): string =>
  share === undefined ? '–' : `${(100 * share).toFixed(1)} %`;

function Tile({ label, value, bad }: { label: string; value: string; bad?: boolean }): JSX.Element {
  return (
    <div>
      <dt class="muted">{label}</dt>
      <dd class={bad ? 'bad' : ''}>{value}</dd>
    </div>
  );
}

function Cpu({ profile, period }: { profile: CpuProfile; period: number | undefined }): JSX.Element {
  return (
    <>
      <Section title="Processor">
        <dl class="tiles">
          <Tile label="CPU load" value={percent(profile.load)} />
          <Tile label="In interrupts" value={percent(profile.interruptLoad)} />
          <Tile
            label="Missed reloads"
            value={String(profile.missedReloads)}
            bad={profile.missedReloads > 0}
          />
          <Tile label="Deepest stack" value={`${profile.deepestStack} bytes`} />
          <Tile label="Bus clock" value={showValue(profile.busFrequency, 'Hz')} />
          <Tile label="PWM" value={period ? showValue(1 / period, 'Hz') : 'off'} />
        </dl>
      </Section>
      <Section title="Interrupts">
        {profile.interrupts.length === 0 ? (
          <p class="muted">None has been taken.</p>
        ) : (
          <table class="table">
            <thead>
              <tr>
                <th>Source</th>
                {numberHeadings(['Count', 'Mean latency', 'Worst latency', 'Worst duration'])}
              </tr>
            </thead>
            <tbody>
              {profile.interrupts.map(({ name, count, meanLatency, worstLatency, worstDuration }) => (
                <tr key={name}>
                  <td>{name}</td>
                  <td class="number">{count}</td>
                  {[meanLatency, worstLatency, worstDuration].map((time, i) => (
                    <td key={i} class="number">
                      {showValue(time, 's')}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Section>
    </>
  );
}

const SINKS: Record<Exclude<keyof EnergyLedger, 'source' | 'residual' | 'efficiency'>, string> = {
  load: 'Load',
  kinetic: 'Rotation',
  friction: 'Friction',
  copper: 'Windings',
  switches: 'Switches',
  diodes: 'Diodes',
  brake: 'Brake resistor',
  faults: 'Faults',
  supply: 'Supply resistance',
  link: 'Link capacitor',
  magnetic: 'Magnetic field',
};

function Energy({ energy }: { energy: EnergyLedger }): JSX.Element {
  const sinks = (Object.keys(SINKS) as (keyof typeof SINKS)[]).filter((key) => energy[key] !== 0);
  const largest = Math.max(...sinks.map((key) => Math.abs(energy[key])));
  return (
    <Section title="Energy">
      <dl class="tiles">
        <Tile label="From the source" value={showValue(energy.source, 'J')} />
        <Tile label="Efficiency" value={percent(energy.efficiency)} />
        <Tile label="Unaccounted for" value={`${(100 * Math.abs(energy.residual)).toFixed(4)} %`} />
      </dl>
      <dl class="shares">
        {sinks.map((key) => (
          <div key={key}>
            <dt>{SINKS[key]}</dt>
            <dd>{showValue(energy[key], 'J')}</dd>
            <dd>
              <i style={{ width: `${(100 * Math.abs(energy[key])) / largest}%` }} />
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}

/** The run so far. */
export function Profile(): JSX.Element {
  const { session } = usePage();
  const present = session.present.value;
  if (!present) return <Empty>There is no run yet.</Empty>;
  return (
    <div class="scroll report" tabIndex={0}>
      {present.profile && <Cpu profile={present.profile} period={present.pwmPeriod} />}
      <Energy energy={present.energy} />
    </div>
  );
}
