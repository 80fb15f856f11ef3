import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { EventKind } from '../../../sim-core/base/run-event.ts';
import type { Panel } from '../layout/layout.ts';
import { EVENT_LOOKS } from '../scope/markers.ts';
import { session } from '../session/session.ts';
import { Empty, Section } from '../ui/controls.tsx';
import { showAddress, showTime } from '../ui/format.ts';
import { allEvents, jumpTo } from './event-list.tsx';

const KINDS: EventKind[] = ['warning', 'note', 'reset', 'shoot-through', 'interrupted-current'];
/** Seconds. Any motor stands still while its firmware starts. */
const START_UP = 0.05;

const findings = computed(() => allEvents.value.filter(({ kind }) => KINDS.includes(kind)));

const inputWarnings = computed(() => {
  const scenario = session.scenario.value;
  return [...new Set([...(scenario?.warnings ?? []), ...(scenario?.firmware?.warnings ?? [])])];
});

const standstill = computed(() => {
  const { time, state } = session.status.value;
  return time > START_UP || state === 'ended' ? session.present.value?.standstill : undefined;
});

const count = computed(() => findings.value.length + inputWarnings.value.length + (standstill.value ? 1 : 0));

export const diagnosticsBadge: Panel['badge'] = () =>
  count.value > 0 ? { text: String(count.value), tone: 'warning' } : undefined;

export function Diagnostics(): JSX.Element {
  if (count.value === 0) {
    return (
      <Empty>
        Nothing to report. Misused peripherals, resets, shoot-through and the reason for a motor that does not
        turn appear here.
      </Empty>
    );
  }
  return (
    <div class="scroll report" tabIndex={0}>
      {standstill.value && (
        <Section title="Why the motor stands still">
          <p>{standstill.value}</p>
        </Section>
      )}
      {inputWarnings.value.length > 0 && (
        <Section title="In the scenario and firmware files">
          {inputWarnings.value.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Section>
      )}
      {findings.value.length > 0 && (
        <Section title="During the run">
          <table class="table findings">
            <thead>
              <tr>
                <th class="number">Time</th>
                <th>Kind</th>
                <th>What happened</th>
                <th>Where</th>
              </tr>
            </thead>
            <tbody>
              {findings.value.map((event, i) => (
                <tr key={i}>
                  <td class="number">
                    <button class="link" onClick={() => jumpTo(event)}>
                      {showTime(event.time)}
                    </button>
                  </td>
                  <td style={{ color: `var(--${EVENT_LOOKS[event.kind].colour})` }}>
                    {EVENT_LOOKS[event.kind].label}
                  </td>
                  <td>{event.message}</td>
                  <td class="mono">
                    {event.source}{' '}
                    {event.address !== undefined && <span class="muted">{showAddress(event.address)}</span>}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </Section>
      )}
    </div>
  );
}
