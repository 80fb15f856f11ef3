import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { TriggerSource } from '../../../sim-core/analysis/timeline/trigger.ts';
import { EVENT_KINDS } from '../../../sim-core/base/run-event.ts';
import { usePage, type Page } from '../page.ts';
import { boundTo, Checkbox, Choice } from '../ui/choice.tsx';
import { CommandButton } from '../ui/controls.tsx';
import { printedUnit, showTime, showValue } from '../ui/format.ts';
import { parseTime, ValueField } from '../ui/value-field.tsx';
import { EVENT_LOOKS } from './markers.ts';
import { extremesOf } from './readings.ts';

type Condition = Exclude<TriggerSource['on'], 'event'>;

const CONDITIONS: [Condition, string][] = [
  ['rising', 'rises through'],
  ['falling', 'falls through'],
  ['above', 'is above'],
  ['below', 'is below'],
];

/** The share of a signal's swing by which it must leave the level before an edge counts, so that ripple does not. */
const HYSTERESIS = 0.1;

/** Without a level, takes one three quarters up what the signal shows now. */
function triggerOnSignal(
  { view, plots, display }: Page,
  signal: string,
  on: Condition,
  level?: number,
): void {
  const [min, max] = extremesOf([display.drawn.value?.result?.live?.traces[signal]]);
  const smooth = plots.infoOf(signal).kind === 'analog' && min < max;
  const proposed = plots.infoOf(signal).kind === 'digital' ? 0.5 : min <= max ? min + 0.75 * (max - min) : 0;
  const chosen = level ?? Number(proposed.toPrecision(3));
  // A signal that has never been further from the level than this must still be able to arm the trigger.
  const room = Math.max(0, on === 'rising' ? chosen - min : max - chosen);
  view.trigger.value =
    on === 'above' || on === 'below'
      ? { on, signal, level: chosen }
      : { on, signal, level: chosen, hysteresis: smooth ? HYSTERESIS * Math.min(room, max - min) : 0 };
}

function SignalCondition(props: { signal: string; on: Condition; level: number }): JSX.Element {
  const { signal, on, level } = props;
  const page = usePage();
  const { plots } = page;
  const { unit } = plots.infoOf(signal);
  return (
    <>
      <Choice
        label="Trigger condition"
        value={on}
        options={CONDITIONS}
        onChange={(to) => triggerOnSignal(page, signal, to, level)}
      />
      <ValueField
        label="Trigger level"
        shown={`${Number(level.toPrecision(6))} ${printedUnit(unit)}`.trim()}
        onEnter={(text) => triggerOnSignal(page, signal, on, plots.parseLevel(text, signal))}
      />
    </>
  );
}

function TriggerState(): JSX.Element {
  const { view } = usePage();
  const time = view.triggerTime.value;
  return (
    <span class={time === undefined ? 'muted' : 'good'}>
      {time === undefined ? 'Waiting for a trigger' : `At ${showTime(time)}`}
    </span>
  );
}

function TriggerBar(): JSX.Element {
  const page = usePage();
  const { view, plots } = page;
  const source = view.trigger.value;
  const signals = [...new Set([...plots.plotted.value, ...('signal' in source ? [source.signal] : [])])];
  const choose = (value: string): void => {
    const kind = EVENT_KINDS.find((each) => value === `event ${each}`);
    if (kind) view.trigger.value = { on: 'event', kind };
    else triggerOnSignal(page, value, 'signal' in source ? source.on : 'rising');
  };
  return (
    <div class="toolbar trigger-bar" role="group" aria-label="Trigger">
      <Choice
        label="Trigger source"
        value={'signal' in source ? source.signal : `event ${source.kind}`}
        options={[
          ...signals,
          ...EVENT_KINDS.map((kind) => [`event ${kind}`, `Event: ${EVENT_LOOKS[kind].label}`] as const),
        ]}
        onChange={choose}
      />
      {'signal' in source && <SignalCondition {...source} />}
      <Choice
        label="Pre-trigger"
        {...boundTo(view.preTrigger)}
        options={[0, 0.1, 0.25, 0.5, 0.75, 0.9].map((share) => [share, `${share * 100} % before`] as const)}
      />
      <label title="Pause the run at each capture">
        <Checkbox of={view.single} />
        Single
      </label>
      <span class="spacer" />
      <TriggerState />
    </div>
  );
}

function SpanField(): JSX.Element {
  const { view } = usePage();
  const shown = useComputed(() => showValue(view.range.value[1] - view.range.value[0], 's', 3));
  const enter = (text: string): void => view.setSpan(parseTime(text));
  return <ValueField label="Width of the window" shown={shown.value} onEnter={enter} />;
}

export function ScopeToolbar(): JSX.Element {
  const { session, view } = usePage();
  return (
    <>
      <div class="toolbar">
        <span class="segments" role="group" aria-label="Time base">
          <CommandButton id="scope.whole">Whole run</CommandButton>
          <CommandButton id="scope.roll">Roll</CommandButton>
          <CommandButton id="scope.trigger">Trigger</CommandButton>
        </span>
        <CommandButton id="scope.zoom-out" kind="quiet" icon="zoomOut" />
        <SpanField />
        <CommandButton id="scope.zoom-in" kind="quiet" icon="zoomIn" />
        <span class="divider" />
        <CommandButton id="scope.cursors" kind="quiet" icon="cursors">
          Cursors
        </CommandButton>
        <CommandButton id="scope.hold" kind="quiet" icon="hold">
          Hold
        </CommandButton>
        {session.held.value && <CommandButton id="scope.release" kind="quiet" icon="close" />}
        <span class="spacer" />
        <span class="segments" role="group" aria-label="Export">
          <CommandButton id="scope.export-png" icon="download">
            PNG
          </CommandButton>
          <CommandButton id="scope.export-csv">CSV</CommandButton>
          <CommandButton id="scope.export-vcd">VCD</CommandButton>
        </span>
      </div>
      {view.mode.value === 'trigger' && <TriggerBar />}
    </>
  );
}
