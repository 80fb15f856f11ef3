import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { describeFault } from '../../../sim-core/scenario/events.ts';
import { FAULT_KINDS, type FaultKind, type FaultParameter } from '../../../sim-core/scenario/fault-kinds.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import type { Fault, Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { WrittenEvent } from '../../worker/run-service.ts';
import { usePage } from '../page.ts';
import type { Session } from '../session/session.ts';
import { Choice, typedInto } from '../ui/choice.tsx';
import { Button, Form, Section } from '../ui/controls.tsx';
import { printedUnit, showTime, titleOf } from '../ui/format.ts';
import { messageOf } from '../ui/notices.ts';
import { inject } from './by-hand.ts';

type Kind = Fault['fault'];
type Entry = RawValue | RawValue[];

const FAMILIES: Record<FaultKind['family'], string> = {
  power: 'Power',
  mechanical: 'Mechanical',
  sensor: 'Sensors',
};

const kind = signal<Kind>('short');
/** What was entered for each kind's parameters, by `kind parameter`. An empty text leaves one out. */
const entered = signal<Record<string, Entry | undefined>>({});
const duration = signal('');
const problem = signal('');

/** The board's pins that a kind of fault makes sense on. */
function pinsFor(session: Session, fault: Kind, { board }: Scenario): string[] {
  const wired = (...keys: string[]): string[] =>
    Object.keys(board.pins).filter((pin) => keys.some((key) => key in board.pins[pin]));
  if (fault === 'comparator-dead') return wired('compare', 'zeroCross', 'sign');
  if (fault !== 'pin-pulse') return wired('sense', 'voltage');
  const gates = wired('gate').map((pin) => `pin.${pin}`);
  return session.signals.value
    .filter(({ group, name }) => group === 'pin' && !gates.includes(name))
    .map(({ name }) => name.slice(4));
}

function entryOf(name: string, parameter: FaultParameter, pins: readonly string[]): Entry {
  const { example, optional, type } = parameter;
  const entry = entered.value[`${kind.value} ${name}`] ?? (optional ? '' : example);
  if (type === 'pin') return pins.includes(String(entry)) ? entry : (pins[0] ?? '');
  return type === 'quantity' && entry === example ? printedUnit(String(entry)) : entry;
}

function ParameterField(props: { name: string; parameter: FaultParameter; pins: string[] }): JSX.Element {
  const { name, parameter, pins } = props;
  const entry = entryOf(name, parameter, pins);
  const label = titleOf(name);
  const enter = (value: Entry): void =>
    void (entered.value = { ...entered.value, [`${kind.value} ${name}`]: value });
  if (parameter.type === 'quantity') {
    const placeholder = printedUnit(String(parameter.default ?? (parameter.optional ? 'none' : '')));
    return (
      <input
        type="text"
        aria-label={label}
        value={String(entry)}
        placeholder={placeholder}
        onInput={(event) => enter(event.currentTarget.value)}
      />
    );
  }
  const choices = parameter.type === 'pin' ? pins : parameter.choices;
  if (!Array.isArray(entry)) {
    const options = parameter.optional ? [['', 'all'] as const, ...choices] : choices;
    return (
      <Choice<string | number> label={label} value={entry as string} options={options} onChange={enter} />
    );
  }
  return (
    <span class="pair">
      {entry.map((end, i) => (
        <Choice
          key={i}
          label={`${label}, ${i === 0 ? 'first' : 'second'}`}
          value={end as string | number}
          options={choices}
          onChange={(value) => enter(entry.with(i, value))}
        />
      ))}
    </span>
  );
}

function FaultForm({ scenario }: { scenario: Scenario }): JSX.Element {
  const page = usePage();
  const { session } = page;
  const { description, parameters } = FAULT_KINDS[kind.value];
  const pins = pinsFor(session, kind.value, scenario);
  const submit = async (): Promise<void> => {
    const values = [
      ...Object.entries(parameters).map(([name, each]) => [name, entryOf(name, each, pins)]),
      ['for', duration.value],
    ];
    // The name lets this one be cleared while another of its kind goes on.
    const name = `${kind.value}-${session.handMade.value.filter((made) => 'fault' in made).length + 1}`;
    const fault: WrittenEvent = {
      fault: kind.value,
      ...Object.fromEntries(values.filter(([, value]) => String(value).trim())),
      name,
    };
    problem.value = await inject(page, fault).then(() => '', messageOf);
  };
  return (
    <Form class="fields" onSubmit={submit}>
      <select
        class="wide"
        aria-label="Kind of fault"
        value={kind.value}
        onChange={(event) => {
          kind.value = event.currentTarget.value as Kind;
          problem.value = '';
        }}
      >
        {Object.entries(FAMILIES).map(([family, title]) => (
          <optgroup key={family} label={title}>
            {Object.entries(FAULT_KINDS).map(
              ([name, each]) =>
                each.family === family && (
                  <option key={name} value={name}>
                    {titleOf(name)}
                  </option>
                ),
            )}
          </optgroup>
        ))}
      </select>
      <p class="wide muted">{description}</p>
      {Object.entries(parameters).map(([name, parameter]) => (
        <div key={`${kind.value} ${name}`} class="field" title={parameter.description}>
          <span>{titleOf(name)}</span>
          <ParameterField name={name} parameter={parameter} pins={pins} />
        </div>
      ))}
      <label class="field">
        <span>Lasts for</span>
        <input type="text" placeholder="until cleared" {...typedInto(duration)} />
      </label>
      {problem.value && (
        <p class="wide bad" role="alert">
          {problem.value}
        </p>
      )}
      <Button submit kind="danger" icon="bolt" disabled={!session.canRun()}>
        Inject
      </Button>
    </Form>
  );
}

function ActiveFaults(): JSX.Element {
  const page = usePage();
  const { session } = page;
  const faults = session.present.value?.faults ?? [];
  const waiting = session.pending.value.filter((event) => 'fault' in event || 'clear' in event);
  return (
    <Section title="Active">
      <ul class="active-faults">
        {faults.map(({ id, name, since, fault }) => (
          <li key={id}>
            <span>
              {printedUnit(describeFault(fault))}
              <small class="muted">since {showTime(since)}</small>
            </span>
            <Button onClick={() => inject(page, { clear: name ?? fault.fault })}>Clear</Button>
          </li>
        ))}
        {waiting.map((event, i) => (
          <li key={`waiting ${i}`} class="muted">
            {'fault' in event ? titleOf(String(event.fault)) : `Clear ${String(event.clear)}`}: when the run
            gets there
          </li>
        ))}
        {faults.length + waiting.length === 0 && <li class="muted">No fault is active.</li>}
      </ul>
      {faults.length > 1 && <Button onClick={() => inject(page, { clear: 'all' })}>Clear all</Button>}
    </Section>
  );
}

export function FaultPanel(): JSX.Element {
  const { session } = usePage();
  const scenario = session.scenario.value;
  return (
    <div class="scroll">
      <Section title="Inject">{scenario && <FaultForm scenario={scenario} />}</Section>
      <ActiveFaults />
    </div>
  );
}
