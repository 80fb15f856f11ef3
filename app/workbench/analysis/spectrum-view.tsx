import { signal } from '@preact/signals';
import type { Data, Layout } from 'plotly.js';
import type { JSX } from 'preact';
import {
  LONGEST_STRETCH,
  type Spectrum,
  type SpectrumWindow,
} from '../../../sim-core/analysis/timeline/spectrum.ts';
import { usePage } from '../page.ts';
import { Plot } from '../plot/plot.tsx';
import type { Plots } from '../scope/plots.ts';
import { boundTo, Checkbox, Choice } from '../ui/choice.tsx';
import { Empty, Progress } from '../ui/controls.tsx';
import { printedUnit, showValue } from '../ui/format.ts';
import { remembered } from '../ui/remembered.ts';
import { ANALYSIS_REST_MS, StretchNote, useAnalysis } from './stretch.tsx';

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

/** The place of the tallest line from `first` up to, but without, `end`. */
function tallest({ amplitudes }: Spectrum, first: number, end = amplitudes.length): number {
  let line = first;
  for (let i = first + 1; i < end; i++) if (amplitudes[i] > amplitudes[line]) line = i;
  return line;
}

/** The lines up to `highest` Hz, at most MOST_POINTS. Each is the tallest of those that it stands for. */
function tallestLines(spectrum: Spectrum, highest: number): { x: number[]; y: number[] } {
  const { resolution, amplitudes } = spectrum;
  const count = Math.min(amplitudes.length, Math.floor(highest / resolution) + 1);
  const group = Math.ceil(count / MOST_POINTS);
  const lines: number[] = [];
  for (let first = 0; first < count; first += group)
    lines.push(tallest(spectrum, first, Math.min(count, first + group)));
  return { x: lines.map((line) => line * resolution), y: lines.map((line) => amplitudes[line]) };
}

/** One signal, unless none is plotted. */
const analysed = ({ plotted }: Plots): string[] =>
  plotted.value.includes(picked.value) ? [picked.value] : plotted.value.slice(0, 1);

function Figure(): JSX.Element {
  const { session, plots } = usePage();
  const { last, progress } = useAnalysis(
    () => ({ names: analysed(plots), setting: weighting.value, longest: LONGEST_STRETCH }),
    (which, stretch, window) => session.worker.spectra(which, stretch, window),
    ANALYSIS_REST_MS,
  );
  const shown = last?.asked.stretch.names[0] ?? '';
  const spectrum = last?.result.live[shown];
  if (!last || !spectrum)
    return progress === undefined ? (
      <Empty>Plot a signal, and run into the scope's window.</Empty>
    ) : (
      <Progress share={progress} />
    );

  const { unit } = plots.infoOf(shown);
  const held = last.result.held[shown];
  const colour = plots.colourOf(shown);
  const data = (held ? [held, spectrum] : [spectrum]).map((each): Data => ({
    ...tallestLines(each, highest.value),
    type: 'scatter',
    mode: 'lines',
    name: each === held ? `${shown} (held)` : shown,
    line: { color: each === held ? `${colour}55` : colour, width: 1.2 },
    hovertemplate: '%{x:.5~s}Hz: %{y:.4~s}<extra></extra>',
  }));
  // Line 0 is the mean.
  const line = tallest(spectrum, 1);
  const peak = { frequency: line * spectrum.resolution, amplitude: spectrum.amplitudes[line] };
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
  const { plots } = usePage();
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Signal"
          value={analysed(plots)[0] ?? ''}
          options={plots.plotted.value}
          onChange={(to) => (picked.value = to)}
        />
        <Choice
          label="Highest frequency"
          {...boundTo(highest)}
          options={HIGHEST.map((hertz) => [hertz, `Up to ${showValue(hertz, 'Hz')}`] as const)}
        />
        <Choice label="Window" {...boundTo(weighting)} options={WINDOWS} />
        <label>
          <Checkbox of={logarithmic} />
          Logarithmic
        </label>
      </div>
      <Figure />
    </>
  );
}
