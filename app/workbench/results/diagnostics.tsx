import type { JSX } from 'preact';
import type { Badge } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { EVENT_LOOKS } from '../scope/markers.ts';
import { Empty, Section } from '../ui/controls.tsx';
import { showAddress, showTime } from '../ui/format.ts';
import { jumpTo } from './event-list.tsx';

export const useDiagnosticsBadge = (): Badge | undefined => {
  const { findings } = usePage();
  return findings.count.value > 0 ? { text: String(findings.count.value), tone: 'warning' } : undefined;
};

export function Diagnostics(): JSX.Element {
  const { view, findings } = usePage();
  if (findings.count.value === 0) {
    return (
      <Empty>
        Nothing to report. Misused peripherals, resets, shoot-through and the reason for a motor that does not
        turn appear here.
      </Empty>
    );
  }
  return (
    <div class="scroll report" tabIndex={0}>
      {findings.standstill.value && (
        <Section title="Why the motor stands still">
          <p>{findings.standstill.value}</p>
        </Section>
      )}
      {findings.inputWarnings.value.length > 0 && (
        <Section title="In the scenario and firmware files">
          {findings.inputWarnings.value.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Section>
      )}
      {findings.duringRun.value.length > 0 && (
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
              {findings.duringRun.value.map((event, i) => (
                <tr key={i}>
                  <td class="number">
                    <button class="link" onClick={() => jumpTo(view, event)}>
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
