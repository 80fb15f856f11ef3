import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Breakpoint } from '../../../sim-core/session/debugger/breakpoints.ts';
import { usePage } from '../page.ts';
import { boundTo, Choice, typedInto } from '../ui/choice.tsx';
import { Button, Form } from '../ui/controls.tsx';
import { isSame } from './debug-state.ts';

const KINDS = [
  ['code', 'At'],
  ['write', 'Write'],
  ['condition', 'When'],
] as const;
const EXAMPLES = {
  code: 'main.c:42, $8000',
  write: 'duty, PCTL1, $60',
  condition: 'ibus > 6 A',
};
const TRIP: Breakpoint = { kind: 'trip', text: '' };

const kind = signal<keyof typeof EXAMPLES>('code');

export function describeBreakpoint({ kind, text }: Breakpoint): string {
  return { code: `at ${text}`, write: `on a write to ${text}`, condition: `when ${text}`, trip: 'on a trip' }[
    kind
  ];
}

function Row({ breakpoint }: { breakpoint: Breakpoint & { enabled: boolean } }): JSX.Element {
  const { debug } = usePage();
  const { problem, addresses = [] } = debug.placed.value.find((each) => isSame(each, breakpoint)) ?? {};
  const words = describeBreakpoint(breakpoint);
  return (
    <li>
      <input
        type="checkbox"
        aria-label={`Stop ${words}`}
        checked={breakpoint.enabled}
        onChange={({ currentTarget }) => debug.setBreakpoint(breakpoint, currentTarget.checked)}
      />
      {addresses.length > 0 ? (
        <button
          class="place ellipsis"
          title="Show this code"
          onClick={() => (debug.shownAddress.value = addresses[0])}
        >
          {words}
        </button>
      ) : (
        <span class="ellipsis" title={words}>
          {words}
        </span>
      )}
      <Button
        kind="quiet"
        icon="close"
        title={`Remove the stop ${words}`}
        onClick={() => debug.removeBreakpoints(breakpoint)}
      />
      {problem && (
        <p class="bad" role="alert">
          {problem}
        </p>
      )}
    </li>
  );
}

export function BreakpointList(): JSX.Element {
  const { debug } = usePage();
  const typed = useSignal('');
  const add = (): void => {
    if (typed.value.trim()) debug.setBreakpoint({ kind: kind.value, text: typed.value.trim() });
    typed.value = '';
  };
  return (
    <section class="breakpoints" aria-label="Breakpoints">
      <div class="toolbar">
        <b>Breakpoints</b>
        <span class="spacer" />
        <label>
          <input
            type="checkbox"
            checked={debug.breakpoints.value.some((each) => isSame(each, TRIP))}
            onChange={({ currentTarget }) =>
              currentTarget.checked ? debug.setBreakpoint(TRIP) : debug.removeBreakpoints(TRIP)
            }
          />
          Stop on a trip
        </label>
      </div>
      <Form onSubmit={add}>
        <Choice label="Kind of breakpoint" {...boundTo(kind)} options={KINDS} />
        <input
          type="text"
          spellcheck={false}
          aria-label="New breakpoint"
          placeholder={EXAMPLES[kind.value]}
          {...typedInto(typed)}
        />
        <Button submit icon="plus" title="Add the breakpoint" />
      </Form>
      <ul class="scroll">
        {debug.breakpoints.value.map(
          (each) => each.kind !== 'trip' && <Row key={each.kind + each.text} breakpoint={each} />,
        )}
      </ul>
    </section>
  );
}
