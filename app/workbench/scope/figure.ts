import type { Data, Layout, LayoutAxis } from 'plotly.js';
import type { Trace } from '../../../sim-core/timeline/trace.ts';
import { withPlainText } from '../plot/plot-text.ts';
import { themed } from '../plot/plot.tsx';
import { session } from '../session/session.ts';
import { token } from '../ui/theme.ts';
import { rangeAround, timeTicks, valueTicks, type Range } from './axis.ts';
import type { Frame, Runs } from './frames.ts';
import { geometry, MARGIN, plotWidth, type Row } from './geometry.ts';
import { colourOf, infoOf } from './plots.ts';
import { extremesOf, outlineOf } from './readings.ts';
import { view } from './view.ts';

/** A digital signal's low and high levels, as shares of its lane. */
const LOW = 0.14;
const HIGH = 0.82;
const NO_TRACE: Trace = { form: 'line', times: new Float64Array(), values: new Float64Array() };
const TICK_PIXELS = { time: 84, value: 19 };

/** The value range last drawn in each plot, by its first signal. */
export const drawnValueRanges = new Map<string, Range>();

export const timeTicksOf = ({ asked }: Frame): ReturnType<typeof timeTicks> =>
  timeTicks(
    [asked.request.from, asked.request.to],
    Math.max(2, plotWidth.value / TICK_PIXELS.time),
    asked.trigger,
  );

/** A second signal of one colour in one plot is dotted. */
export const isDotted = (name: string, { names, lanes }: Row): boolean =>
  !lanes &&
  names.slice(0, names.indexOf(name)).some((other) => colourOf(other, names) === colourOf(name, names));

function curve(name: string, trace: Trace, row: Row, axis: string, held: boolean): Data {
  const { x, y } = outlineOf(trace);
  const colour = colourOf(name, row.names);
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
      color: held ? `${colour}55` : colour,
      width: band || row.lanes ? 1 : 1.5,
      dash: isDotted(name, row) ? 'dot' : 'solid',
    },
    fill: band ? 'toself' : 'none',
    fillcolor: colour + (held ? '1c' : '66'),
    showlegend: !row.lanes,
  };
}

function laneAxis({ names }: Row): Partial<LayoutAxis> {
  return {
    range: [0, names.length],
    tickvals: names.map((_, i) => names.length - i - 0.5),
    ticktext: names.map((name) => name.replace(/^pin\./, '')),
    tickfont: { size: 10 },
    showgrid: false,
    zeroline: false,
  };
}

function valueAxis({ names, height }: Row, { live, held }: Runs): Partial<LayoutAxis> {
  const extremes = extremesOf(names.flatMap((name) => [live?.traces[name], held?.traces[name]]));
  const before = session.state.peek() === 'running' ? drawnValueRanges.get(names[0]) : undefined;
  const range = view.valueRanges.value.get(names[0]) ?? rangeAround(extremes, before);
  drawnValueRanges.set(names[0], range);
  const unit = [...new Set(names.map((name) => infoOf(name).unit).filter(Boolean))].join(', ');
  const { values, labels, title } = valueTicks(
    range,
    Math.max(3.2, Math.min(8, height / TICK_PIXELS.value)),
    unit,
  );
  return {
    range: [...range],
    tickvals: values,
    ticktext: labels,
    title: { text: title, font: { size: 11 } },
  };
}

/** The stacked plots of one frame. */
export function figureOf(frame: Frame): { data: Data[]; layout: Partial<Layout> } {
  const { rows, bottom, width, height } = geometry.value;
  const runs = frame.result ?? {};
  const share = (y: number): number => (bottom - y) / (bottom - MARGIN.top);
  const suffix = (index: number): string => (index === 0 ? '' : String(index + 1));
  const ticks = timeTicksOf(frame);
  const fixed = { type: 'linear', fixedrange: true, automargin: false, tickmode: 'array' } as const;

  const data = [runs.held, runs.live].flatMap((run, order) =>
    rows.flatMap((row, index) =>
      row.names.flatMap((name) => {
        // A plot without a trace would have no axes.
        const trace = run?.traces[name] ?? (order === 0 ? undefined : NO_TRACE);
        return trace ? [curve(name, trace, row, `y${suffix(index)}`, order === 0)] : [];
      }),
    ),
  );
  const axes = rows.map((row, index) => [
    `yaxis${suffix(index)}`,
    {
      ...fixed,
      ...(row.lanes ? laneAxis(row) : valueAxis(row, runs)),
      domain: [share(row.top + row.height), share(row.top)],
      anchor: 'x',
      ticklabelstandoff: 3,
      showline: true,
    },
  ]);
  const layout = themed({
    width,
    height,
    showlegend: false,
    margin: { l: MARGIN.left, r: MARGIN.right, t: MARGIN.top, b: MARGIN.bottom, autoexpand: false },
    xaxis: {
      ...fixed,
      range: [frame.asked.request.from, frame.asked.request.to],
      anchor: `y${suffix(rows.length - 1)}` as 'y',
      tickvals: ticks.values,
      ticktext: ticks.labels,
      tickangle: 0,
      ticks: 'outside',
      ticklen: 3,
      tickcolor: token('border'),
      zeroline: false,
      showline: true,
    },
    ...Object.fromEntries(axes),
  });
  return { data: withPlainText(data), layout: withPlainText(layout) };
}
