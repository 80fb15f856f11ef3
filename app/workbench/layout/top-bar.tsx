import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { isShorted } from '../control/by-hand.ts';
import { DocumentTitle } from '../files/document-title.tsx';
import { usePage } from '../page.ts';
import { PACES } from '../session/session.ts';
import { boundTo, Choice } from '../ui/choice.tsx';
import { CommandButton } from '../ui/controls.tsx';
import { showTime } from '../ui/format.ts';

const STATES = {
  empty: '',
  paused: 'Paused',
  halted: 'At a breakpoint',
  finished: 'At the end',
  cancelled: 'Cancelled',
  failed: 'Failed',
};

const showRatio = (ratio: number): string => `${Number(ratio.toPrecision(2))}×`;

function paceLabel(pace: number): string {
  if (pace === 0) return 'Flat out';
  return pace === 1 ? 'Real time' : pace > 1 ? `${pace}× faster` : `${Math.round(1 / pace)}× slower`;
}

function Clock(): JSX.Element {
  const { session } = usePage();
  const { state, time, ratio } = session.status.value;
  const running = state === 'running';
  return (
    <span class="clock" data-state={state}>
      <span role="timer" aria-label="Simulated time">
        {showTime(time, running && ratio > 0.05 ? 1e-3 : 1e-6)}
      </span>
      <span class={state === 'failed' ? 'bad' : 'muted'}>
        {running ? `${showRatio(ratio)} real time` : STATES[state]}
      </span>
    </span>
  );
}

function Transport(): JSX.Element {
  const { session } = usePage();
  const state = session.state.value;
  const shorted = useComputed(() => isShorted(session)).value;
  return (
    <div class="transport" role="toolbar" aria-label="Run">
      <CommandButton id="run.toggle" kind="primary" icon={state === 'running' ? 'pause' : 'play'}>
        {state === 'running' ? 'Pause' : state === 'finished' ? 'Continue' : 'Run'}
      </CommandButton>
      <CommandButton id="run.period" icon="period" />
      <CommandButton id="run.rewind" icon="rewind" />
      <CommandButton id="run.restart" icon="restart" />
      <Choice
        label="Pace"
        {...boundTo(session.pace)}
        options={PACES.map((pace) => [pace, paceLabel(pace)] as const)}
      />
      <Clock />
      <CommandButton id="run.short" kind="danger" icon="bolt">
        {shorted ? 'Clear short' : 'Short A–B'}
      </CommandButton>
    </div>
  );
}

/** `withRun` is false on the first screen. */
export function TopBar({ withRun }: { withRun: boolean }): JSX.Element {
  return (
    <header class="top-bar">
      <div class="top-start">
        <CommandButton id="view.commands" kind="quiet" icon="menu" />
        <DocumentTitle />
      </div>
      {withRun && <Transport />}
      <div class="top-end">
        {withRun && (
          <>
            <CommandButton id="view.left" kind="quiet" icon="sideLeft" />
            <CommandButton id="view.right" kind="quiet" icon="sideRight" />
          </>
        )}
        <CommandButton id="view.theme" kind="quiet" icon="theme" />
      </div>
    </header>
  );
}
