import { signal } from '@preact/signals';
import type { Data, Layout } from 'plotly.js';
import type { JSX } from 'preact';
import type { BySignal } from '../../worker/scope-service.ts';
import { usePage } from '../page.ts';
import { Plot } from '../plot/plot.tsx';
import { boundTo, Choice, Segments } from '../ui/choice.tsx';
import { Empty, Progress } from '../ui/controls.tsx';
import { axisTitle, showValue } from '../ui/format.ts';
import { token } from '../ui/theme.ts';
import { ANALYSIS_REST_MS, StretchNote, useAnalysis } from './stretch.tsx';

const VIEWS = {
  'Current vector': ['ia', 'ib', 'ic'],
  'Torque against speed': ['speed', 'torque'],
  'Other signals': undefined,
};
type ViewName = keyof typeof VIEWS;

/** Fewer points average over more: the commutation's ripple, then the PWM's, goes. */
const DETAILS: [number, string][] = [
  [4000, 'Fine'],
  [1000, 'Medium'],
  [200, 'Smooth'],
];

const chosen = signal<ViewName>('Current vector');
const others = signal(['ia', 'ib']);
const points = signal(DETAILS[0][0]);

/** Three phases become two axes by Clarke's transform, in the form that keeps amplitudes. */
function pathOf(
  means: BySignal<Float32Array>,
  names: readonly string[],
): { x: Float32Array; y: Float32Array } | undefined {
  const [a, b, c] = names.map((name) => means[name]);
  if (!a || !b) return undefined;
  return c ? { x: a, y: b.map((value, i) => (value - c[i]) / Math.sqrt(3)) } : { x: a, y: b };
}

function Figure(): JSX.Element {
  const { session, plots } = usePage();
  const { last, progress } = useAnalysis(
    () => ({ names: VIEWS[chosen.value] ?? others.value, setting: points.value }),
    (which, stretch, count) => session.worker.means(which, stretch, count),
    ANALYSIS_REST_MS / 4,
  );
  const live = last && pathOf(last.result.live, last.asked.stretch.names);
  if (!last || !live)
    return progress === undefined ? (
      <Empty>The run has not reached the scope's window.</Empty>
    ) : (
      <Progress share={progress} />
    );

  const { stretch } = last.asked;
  const held = pathOf(last.result.held, stretch.names);
  const vector = stretch.names.length === 3;
  const titles = stretch.names.map((name) => axisTitle(plots.infoOf(name)));
  const [across, up] = vector ? ['iα [A]', 'iβ [A]'] : titles;
  const colour = token('trace-1');
  const common = {
    type: 'scatter',
    mode: 'lines',
    hovertemplate: '%{x:.4~g}, %{y:.4~g}<extra></extra>',
  } as const;
  const data: Data[] = [
    ...(held
      ? [{ ...common, ...held, name: 'Held run', line: { color: `${token('muted')}66`, width: 1 } }]
      : []),
    { ...common, ...live, name: 'This run', line: { color: colour, width: 1 } },
    {
      ...common,
      mode: 'markers',
      x: live.x.slice(-1),
      y: live.y.slice(-1),
      name: 'End',
      marker: { color: token('text'), size: 7 },
    },
  ];
  const layout: Partial<Layout> = {
    showlegend: held !== undefined,
    legend: { x: 1, xanchor: 'right', y: 1 },
    uirevision: stretch.names.join(),
    xaxis: { title: { text: across }, showline: true },
    yaxis: { title: { text: up }, showline: true, ...(vector && { scaleanchor: 'x' }) },
  };
  const more = `Each point is the mean over ${showValue((stretch.to - stretch.from) / live.x.length, 's', 2)}, and the dot is the last.`;
  return (
    <>
      <Plot label={`${up} against ${across}`} data={data} layout={layout} />
      <StretchNote stretch={stretch} more={more} />
      <Progress share={session.state.value === 'running' ? undefined : progress} />
    </>
  );
}

export function XyView(): JSX.Element {
  const { plots } = usePage();
  const signals = [...new Set([...plots.plotted.value, ...others.value])];
  return (
    <>
      <div class="toolbar">
        <Segments label="What to plot" {...boundTo(chosen)} options={Object.keys(VIEWS) as ViewName[]} />
        {!VIEWS[chosen.value] &&
          ['Across', 'Up'].map((label, i) => (
            <Choice
              key={label}
              label={label}
              value={others.value[i]}
              options={signals}
              onChange={(to) => (others.value = others.value.with(i, to))}
            />
          ))}
        <span class="spacer" />
        <Choice label="Detail" {...boundTo(points)} options={DETAILS} />
      </div>
      <Figure />
    </>
  );
}
