import type { Data } from 'plotly.js';
import { withUnit } from '../../../sim-core/studies/range.ts';
import { axisTitle, printedUnit, showValue } from '../ui/format.ts';
import { token } from '../ui/theme.ts';
import { colourBar, colourScale, selectionRing } from './figure-parts.ts';
import type { TriedCandidate, TuneOutline } from './protocol.ts';
import type { Figure } from './sweep-figure.ts';

export function describeValues({ knobs }: TuneOutline, { values }: TriedCandidate): string {
  return knobs.map(({ path, unit }, k) => `${path} = ${printedUnit(withUnit(values[k], unit))}`).join(', ');
}

/**
 * Two knobs against each other, coloured by the objective; or the one knob against the objective. Each point's
 * `customdata` is its place in `candidates`.
 */
export function tuneFigure(
  outline: TuneOutline,
  candidates: TriedCandidate[],
  [across, up]: number[],
  selected?: TriedCandidate,
): Figure {
  const { knobs, objective } = outline;
  const isMap = knobs.length > 1;
  const title = axisTitle({ name: objective.expression, unit: objective.unit });
  const points = (some: TriedCandidate[], name: string, marker: object): object => ({
    ...{ type: 'scatter', mode: 'markers', name, marker, hovertemplate: '%{hovertext}<extra></extra>' },
    x: some.map(({ values }) => values[across]),
    y: some.map(({ values, cost }) => (isMap ? values[up] : (cost ?? null))),
    customdata: some.map((one) => candidates.indexOf(one)),
    hovertext: some.map((one) => `${describeValues(outline, one)}: ${showValue(one.cost, objective.unit)}`),
  });
  // The best are drawn last, and the colours are spent on the better three quarters.
  const held = candidates
    .filter(({ shortfall }) => shortfall === 0)
    .sort((a, b) => (b.cost ?? 0) - (a.cost ?? 0));
  const costs = held.map(({ cost }) => cost);
  const scale = {
    cmin: costs.at(-1),
    cmax: costs[costs.length >> 2],
    colorscale: colourScale(true),
    colorbar: colourBar(title),
  };
  const axis = (k: number): object => {
    const { path, unit, low, high, logarithmic } = knobs[k];
    const isLog = logarithmic && low > 0;
    const [first, last] = [low, high].map((bound) => (isLog ? Math.log10(bound) : bound));
    const margin = (last - first) / 30;
    const shape = {
      type: isLog ? 'log' : 'linear',
      range: [first - margin, last + margin],
      minorloglabels: 'complete',
    };
    return { title: { text: axisTitle({ name: path, unit }) }, showline: true, zeroline: false, ...shape };
  };
  return {
    data: [
      points(
        candidates.filter(({ shortfall }) => shortfall > 0),
        'An expectation fails',
        { symbol: 'x', size: 6, color: token('danger'), opacity: 0.6 },
      ),
      points(held, 'All hold', {
        size: 8,
        ...(isMap && held.length > 0 ? { color: costs, ...scale } : { color: token('accent') }),
      }),
      points(selected ? [selected] : [], 'Selected', selectionRing()),
    ] as Data[],
    layout: {
      ...{ showlegend: true, hovermode: 'closest', uirevision: `${across} ${up}` },
      legend: { orientation: 'h', x: 1, xanchor: 'right', y: 1, yanchor: 'bottom' },
      xaxis: axis(across),
      yaxis: isMap ? axis(up) : { title: { text: title }, showline: true },
    },
  };
}
