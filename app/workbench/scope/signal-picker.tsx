import './signal-picker.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { InputError } from '../../../sim-core/base/input-error.ts';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import { usePage } from '../page.ts';
import { typedInto } from '../ui/choice.tsx';
import { Button, Empty, Section } from '../ui/controls.tsx';
import { printedUnit, showValue } from '../ui/format.ts';
import { ValueField } from '../ui/value-field.tsx';
import { isLanes, withMoved } from './arrangement.ts';

const GROUPS: Record<SignalInfo['group'], string> = {
  plant: 'Motor and inverter',
  gate: 'Gates',
  sensor: 'Sensors',
  firmware: 'Firmware variables',
  pin: 'Pins',
  register: 'Registers',
};
const MOST_LISTED = 300;

export const SEARCH_FIELD = 'signal-search';
const search = signal('');

/** Those that hold every word. A name that is the search, or ends in it after a dot, comes first. */
function matching(signals: readonly SignalInfo[], text: string): SignalInfo[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const rank = ({ name }: SignalInfo): number => {
    const lower = name.toLowerCase();
    return `.${lower}`.endsWith(`.${words[0]}`) ? 0 : lower.includes(words[0]) ? 1 : 2;
  };
  return signals
    .filter(({ name, description }) =>
      words.every((word) => `${name} ${description ?? ''}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b));
}

function SignalList({ signals }: { signals: readonly SignalInfo[] }): JSX.Element {
  const { plots } = usePage();
  return (
    <div class="signal-list">
      {signals.slice(0, MOST_LISTED).map(({ name, unit, description }) => (
        <label key={name} title={description}>
          <input
            type="checkbox"
            aria-label={name}
            checked={plots.plotted.value.includes(name)}
            onChange={() => plots.togglePlotted(name)}
          />
          <span class="name ellipsis">{name}</span>
          <span class="about muted ellipsis">{description}</span>
          <span class="muted">{printedUnit(unit)}</span>
        </label>
      ))}
      {signals.length > MOST_LISTED && (
        <p class="muted">{signals.length - MOST_LISTED} more: search to find them.</p>
      )}
    </div>
  );
}

function MoveButton({ name, way }: { name: string; way: 'up' | 'down' }): JSX.Element {
  const { plots } = usePage();
  const label = `Move ${name} ${way}`;
  const move = (): void => {
    plots.arrange(withMoved(plots.arrangement.value, name, way === 'up' ? -1 : 1));
    // The button is made anew in its new plot.
    requestAnimationFrame(() =>
      [...document.querySelectorAll<HTMLElement>('.arrangement button')]
        .find((each) => each.ariaLabel === label)
        ?.focus(),
    );
  };
  return <Button kind="quiet" icon={way} title={label} onClick={move} />;
}

/** The ends of a plot's value axis. Emptying either lets it follow the data again. */
function Limits({ plot }: { plot: readonly string[] }): JSX.Element {
  const { view, plots, display } = usePage();
  const [name] = plot;
  const limits = view.valueRanges.value.get(name);
  const enter = (end: number, text: string): void => {
    if (text === '') return view.setValueRange(name, undefined);
    const [low, high] = (limits ?? display.drawnAxisOf(name)?.range ?? [-Infinity, Infinity]).with(
      end,
      plots.parseLevel(text, name),
    );
    if (!(low < high && high - low < Infinity))
      throw new InputError('the lower limit must be below the upper one');
    view.setValueRange(name, [low, high]);
  };
  return (
    <li class="limits">
      {['Lower', 'Upper'].map((label, end) => (
        <ValueField
          key={label}
          label={`${label} limit of ${name}`}
          placeholder={end === 0 ? 'from: auto' : 'to: auto'}
          shown={limits ? showValue(limits[end], plots.infoOf(name).unit, 6) : ''}
          onEnter={(text) => enter(end, text)}
        />
      ))}
    </li>
  );
}

function Arrangement(): JSX.Element {
  const { session, plots } = usePage();
  return (
    <div class="arrangement">
      {plots.arrangement.value.map((names) => (
        <ul key={names[0]}>
          {names.map((name) => (
            <li key={name}>
              <i style={{ background: plots.colourOf(name) }} />
              <span class="ellipsis">{name}</span>
              <MoveButton name={name} way="up" />
              <MoveButton name={name} way="down" />
              <Button
                kind="quiet"
                icon="close"
                title={`Remove ${name}`}
                onClick={() => plots.togglePlotted(name)}
              />
            </li>
          ))}
          {!isLanes(names, session.signalsByName.value) && <Limits plot={names} />}
        </ul>
      ))}
      <Button onClick={() => plots.arrange(undefined)}>Reset the plots</Button>
    </div>
  );
}

export function SignalPicker(): JSX.Element {
  const { session, plots } = usePage();
  const searching = search.value.trim() !== '';
  const found = searching ? matching(session.signals.value, search.value) : [];
  return (
    <>
      <div class="toolbar">
        <input
          id={SEARCH_FIELD}
          class="spacer"
          type="search"
          placeholder="Signal, register or variable"
          aria-label="Search the signals"
          {...typedInto(search)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || found.length === 0) return;
            plots.togglePlotted(found[0].name);
            event.currentTarget.select();
          }}
        />
      </div>
      <div class="scroll">
        {searching ? (
          found.length > 0 ? (
            <Section title="Enter plots the first">
              <SignalList signals={found} />
            </Section>
          ) : (
            <Empty>No signal matches.</Empty>
          )
        ) : (
          <>
            <details class="group">
              <summary>Arrange the plots</summary>
              <Arrangement />
            </details>
            {Object.entries(GROUPS).map(([group, title]) => {
              const signals = session.signals.value.filter((info) => info.group === group);
              return (
                signals.length > 0 && (
                  <details key={group} class="group" open={group === 'plant'}>
                    <summary>
                      {title} <span class="badge">{signals.length}</span>
                    </summary>
                    <SignalList signals={signals} />
                  </details>
                )
              );
            })}
          </>
        )}
      </div>
    </>
  );
}
