import { computed, signal } from '@preact/signals';
import type { Data, Layout } from 'plotly.js';
import type { JSX } from 'preact';
import type { Stretch } from '../../../sim-core/analysis/timeline/reader.ts';
import { LONGEST_STRETCH, type SpectrumWindow } from '../../../sim-core/analysis/timeline/spectrum.ts';
import { Plot } from '../plot/plot.tsx';
import { colourOf, infoOf, plotted } from '../scope/plots.ts';
import { measured, measuredIntent } from '../scope/view.ts';
import { useAnswer } from '../session/answers.ts';
import { session } from '../session/session.ts';
import { Choice } from '../ui/choice.tsx';
import { Empty, Progress } from '../ui/controls.tsx';
import { printedUnit, showValue } from '../ui/format.ts';
import { remembered } from '../ui/remembered.ts';
import { peakOf, tallestLines } from './spectrum-lines.ts';
import { ANALYSIS_REST_MS, askingBoth, StretchNote } from './stretch.tsx';

const WINDOWS: [SpectrumWindow, string][] = [
  ['flat-top', 'Flat top: true heights'],
  ['hann', 'Hann: sharp lines'],
  ['none', 'No window'],
];
/** Hz. */
const HIGHEST = [500, 2e3, 5e3, 20e3, 50e3, 125e3];
const MOST_POINTS = 2000;
/** Of a logarithmic axis. */
const DECADES = 5;

const picked = signal('ia');
const weighting = signal<SpectrumWindow>('flat-top');
const highest = remembered('spectrum.highest', 50e3, (stored) => HIGHEST.includes(stored));
const logarithmic = remembered('spectrum.logarithmic', true);

const name = computed(() => (plotted.value.includes(picked.value) ? picked.value : plotted.value.at(0)));

function question():
  { intent: unknown; stretch: Stretch; window: SpectrumWindow; held?: number } | undefined {
  if (!measured.value || !name.value) return undefined;
  const [from, to] = measured.value;
  const stretch = { names: [name.value], from: Math.max(from, to - LONGEST_STRETCH), to };
  const held = session.held.value?.id;
  return {
    intent: [measuredIntent.value, name.value, weighting.value],
    stretch,
    window: weighting.value,
    held,
  };
}

const ask = askingBoth((which, asked: NonNullable<ReturnType<typeof question>>) =>
  session.worker.spectra(which, asked.stretch, asked.window),
);

function Figure(): JSX.Element {
  const { last, progress } = useAnswer(question, ask, ANALYSIS_REST_MS);
  const shown = last?.asked.stretch.names[0] ?? '';
  const spectrum = last?.result.live[shown];
  if (!last || !spectrum)
    return progress === undefined ? (
      <Empty>Plot a signal, and run into the scope's window.</Empty>
    ) : (
      <Progress share={progress} />
    );

  const { unit } = infoOf(shown);
  const held = last.result.held[shown];
  const colour = colourOf(shown);
  const data = [held, spectrum].flatMap((each): Data[] =>
    each
      ? [
          {
            ...tallestLines(each, highest.value, MOST_POINTS),
            type: 'scatter',
            mode: 'lines',
            name: each === held ? `${shown} (held)` : shown,
            line: { color: each === held ? `${colour}55` : colour, width: 1.2 },
            hovertemplate: '%{x:.5~s}Hz: %{y:.4~s}<extra></extra>',
          },
        ]
      : [],
  );
  const peak = peakOf(spectrum);
  const top = Math.log10(Math.max(peak.amplitude, spectrum.amplitudes[0], 1e-9)) + 0.2;
  const layout: Partial<Layout> = {
    showlegend: held !== undefined,
    legend: { x: 1, xanchor: 'right', y: 1 },
    // Keeps a zoom while the data changes.
    uirevision: `${shown} ${highest.value} ${logarithmic.value}`,
    xaxis: { title: { text: 'Frequency' }, ticksuffix: 'Hz', range: [0, highest.value], showline: true },
    yaxis: {
      title: { text: `${shown}, peak${unit && ` [${printedUnit(unit)}]`}` },
      showline: true,
      ...(logarithmic.value
        ? { type: 'log', dtick: 1, range: [top - DECADES, top] }
        : { type: 'linear', rangemode: 'tozero' }),
    },
  };
  const more = `Lines are ${showValue(spectrum.resolution, 'Hz', 3)} apart; the tallest is ${showValue(peak.amplitude, unit)} at ${showValue(peak.frequency, 'Hz')}.`;
  return (
    <>
      <Plot label={`Spectrum of ${shown}`} data={data} layout={layout} />
      <StretchNote stretch={last.asked.stretch} more={more} />
      <Progress share={session.state.value === 'running' ? undefined : progress} />
    </>
  );
}

export function SpectrumView(): JSX.Element {
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Signal"
          value={name.value ?? ''}
          options={plotted.value}
          onChange={(to) => (picked.value = to)}
        />
        <Choice
          label="Highest frequency"
          value={highest.value}
          options={HIGHEST.map((hertz) => [hertz, `Up to ${showValue(hertz, 'Hz')}`] as const)}
          onChange={(to) => (highest.value = to)}
        />
        <Choice
          label="Window"
          value={weighting.value}
          options={WINDOWS}
          onChange={(to) => (weighting.value = to)}
        />
        <label>
          <input
            type="checkbox"
            checked={logarithmic.value}
            onChange={() => (logarithmic.value = !logarithmic.value)}
          />
          Logarithmic
        </label>
      </div>
      <Figure />
    </>
  );
}
