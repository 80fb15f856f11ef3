import type { Data, Layout, LayoutAxis, PlotlyHTMLElement, PlotMouseEvent } from 'plotly.js';
import Plotly from 'plotly.js-cartesian-dist-min';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { theme, token } from '../ui/theme.ts';
import { withPlainText } from './plot-text.ts';

const traceColour = (index: number): string => token(`trace-${(index % 6) + 1}`);

/** Fills in the theme's colours and type wherever `layout` does not say otherwise. */
export function themed(layout: Partial<Layout>): Partial<Layout> {
  const axis: Partial<LayoutAxis> = {
    gridcolor: token('grid'),
    zerolinecolor: token('border'),
    linecolor: token('border'),
    automargin: true,
    exponentformat: 'SI',
  };
  const axes = Object.entries({ xaxis: {}, yaxis: {}, ...layout })
    .filter(([key]) => /^[xy]axis\d*$/.test(key))
    .map(([key, own]) => [key, { ...axis, ...(own as object) }]);
  return {
    paper_bgcolor: token('surface'),
    plot_bgcolor: token('surface'),
    font: { family: token('font'), size: 11, color: token('muted') },
    hoverlabel: { bgcolor: token('panel'), bordercolor: token('border'), font: { color: token('text') } },
    colorway: [0, 1, 2, 3, 4, 5].map(traceColour),
    margin: { l: 56, r: 16, t: 16, b: 40 },
    ...layout,
    ...Object.fromEntries(axes),
  };
}

/** Plotly's first figure costs several times a later one, so one is drawn unseen while the page has nothing to do. */
export function warmUpPlotly(): void {
  const element = document.createElement('div');
  const axis: Partial<LayoutAxis> = { type: 'linear', range: [0, 1], visible: false };
  const data: Data[] = [{ mode: 'lines', x: [0, 1], y: [0, 1], fill: 'toself' }];
  const layout = { width: 200, height: 200, showlegend: false, xaxis: axis, yaxis: axis };
  void Plotly.react(element, data, layout, { staticPlot: true }).then(() => Plotly.purge(element));
}

export interface PlotProps {
  /** What a screen reader calls it. */
  label: string;
  /** Names, titles and labels are escaped here. Users' text must never go into a `hovertemplate`. */
  data: Data[];
  layout?: Partial<Layout>;
  onClick?(event: PlotMouseEvent): void;
}

/** A themed plotly figure that fills its flex parent. */
export function Plot({ label, data, layout = {}, onClick }: PlotProps): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const latestClick = useRef(onClick);
  latestClick.current = onClick;

  useLayoutEffect(() => {
    if (!holder.current) return;
    const config = { displayModeBar: false, showTips: false };
    void Plotly.react(holder.current, withPlainText(data), withPlainText(themed(layout)), config);
  }, [data, layout, theme.value]);

  useLayoutEffect(() => {
    const element = holder.current as unknown as PlotlyHTMLElement;
    element.on('plotly_click', (event) => latestClick.current?.(event));
    const observer = new ResizeObserver(() => {
      if (element.offsetWidth > 0) Plotly.Plots.resize(element);
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      Plotly.purge(element);
    };
  }, []);

  return (
    <div ref={holder} role="img" aria-label={label} style={{ flex: 1, minHeight: 0, overflow: 'hidden' }} />
  );
}
