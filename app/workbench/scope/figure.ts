import type { Data, Layout, LayoutAxis } from 'plotly.js';
import type { Trace } from '../../../sim-core/analysis/timeline/trace.ts';
import type { Page } from '../page.ts';
import { withPlainText } from '../plot/plot-text.ts';
import { themed } from '../plot/plot.tsx';
import type { Range, Ticks } from './axis.ts';
import { MARGIN, type Axes, type Frame, type Row } from './display.ts';
import type { Plots } from './plots.ts';
import { outlineOf } from './readings.ts';

/** A digital signal's low and high levels, as shares of its lane. */
const LOW = 0.14;
const HIGH = 0.82;

/** A second signal of one colour in one plot is dotted. */
export const isDotted = (plots: Plots, name: string, { names, lanes }: Row): boolean =>
  !lanes &&
  names
    .slice(0, names.indexOf(name))
    .some((other) => plots.colourOf(other, names) === plots.colourOf(name, names));

function curve(plots: Plots, name: string, trace: Trace, row: Row, axis: string, held: boolean): Data {
  const { x, y } = outlineOf(trace);
  const colour = plots.colourOf(name, row.names);
  const floor = row.names.length - 1 - row.names.indexOf(name);
  const band = trace.form === 'band';
  return {
    type: 'scatter',
    mode: 'lines',
    name: held ? `${name} (held)` : name,
    x,
    y: row.lanes ? y.map((level) => floor + LOW + (HIGH - LOW) * level) : y,
    yaxis: axis,
    // Two hex digits of opacity follow the colour.
    line: {
      color: held ? colour + (row.lanes ? '30' : '60') : colour,
      width: band || row.lanes ? 1 : 1.5,
      simplify: false,
      dash: isDotted(plots, name, row) ? 'dot' : 'solid',
    },
    fill: band ? 'toself' : 'none',
    fillcolor: colour + (held ? '1c' : '66'),
  };
}

/** The stacked plots of one frame. On screen they lie over the page's own grid; a picture needs `withAxes`. */
export function figureOf(
  { plots, display }: Page,
  frame: Frame,
  axes: Axes,
  withAxes = false,
): { data: Data[]; layout: Partial<Layout> } {
  const { rows, bottom, width, height } = display.geometry.value;
  const share = (y: number): number => (bottom - y) / (bottom - MARGIN.top);
  const suffix = (index: number): string => (index === 0 ? '' : String(index + 1));
  const axis = (range: Range, { values, labels }: Ticks, more: Partial<LayoutAxis>): Partial<LayoutAxis> => ({
    type: 'linear',
    range: [...range],
    visible: withAxes,
    ...(withAxes && {
      tickvals: values,
      ticktext: labels,
      tickangle: 0,
      automargin: false,
      showline: true,
      ...more,
    }),
  });

  const data = (['held', 'live'] as const).flatMap((which) =>
    rows.flatMap((row, index) =>
      row.names.flatMap((name) => {
        const trace = frame.result?.[which]?.traces[name];
        return trace ? [curve(plots, name, trace, row, `y${suffix(index)}`, which === 'held')] : [];
      }),
    ),
  );
  const valueAxes = axes.values.map((each, index) => {
    const { row, range, fontSize } = each;
    const look = {
      tickfont: { size: fontSize },
      ticklabelstandoff: 3,
      showgrid: !row.lanes,
      zeroline: !row.lanes,
    };
    return [
      `yaxis${suffix(index)}`,
      { ...axis(range, each, look), domain: [share(row.top + row.height), share(row.top)] },
    ];
  });
  const { from, to } = frame.asked.request;
  const layout: Partial<Layout> = {
    width,
    height,
    showlegend: false,
    margin: { l: MARGIN.left, r: MARGIN.right, t: MARGIN.top, b: MARGIN.bottom, autoexpand: false },
    xaxis: axis([from, to], axes.time, { anchor: 'free', position: 0, zeroline: false }),
    ...Object.fromEntries(valueAxes),
  };
  const clear = { paper_bgcolor: 'rgba(0,0,0,0)', plot_bgcolor: 'rgba(0,0,0,0)' };
  return {
    data: withPlainText(data),
    layout: withAxes ? withPlainText(themed(layout)) : { ...layout, ...clear },
  };
}
