import type { Layout } from 'plotly.js';
import Plotly from 'plotly.js-cartesian-dist-min';
import type { ExportFormat } from '../../../sim-core/analysis/timeline/export.ts';
import { InputError } from '../../../sim-core/base/input-error.ts';
import { stemOf } from '../../../sim-core/base/text/paths.ts';
import { host } from '../../host/page-host.ts';
import type { Page } from '../page.ts';
import { plainText } from '../plot/plot-text.ts';
import type { Session } from '../session/session.ts';
import { showValue } from '../ui/format.ts';
import { dismiss, notify } from '../ui/notices.ts';
import { token } from '../ui/theme.ts';
import { roundStep } from './axis.ts';
import { MARGIN, type Frame } from './display.ts';
import { figureOf } from './figure.ts';
import { EVENT_LOOKS, markersOf } from './markers.ts';

/** A narrow stretch is sampled more finely than the scenario records, so that it has at least this many rows. */
const LEAST_ROWS = 1000;
const EXPORTING = 'export';
/** Pixels added below the plots for the time axis's title. */
const TITLE_ROOM = 20;

async function save(
  session: Session,
  ending: string,
  bytes: Uint8Array,
  what: string,
  note?: string,
): Promise<void> {
  const name = `${stemOf(session.scenario.value?.file ?? 'scope')}.${ending}`;
  if (!(await host.exportFile(name, bytes))) return;
  notify({ kind: 'info', text: `Exported ${what}.` });
  if (note) notify({ kind: 'warning', text: note });
}

/** The plotted signals, between the cursors or else across the window. */
export async function exportSamples({ session, view, plots }: Page, format: ExportFormat): Promise<void> {
  const scenario = session.scenario.value;
  if (!view.measured.value || !scenario)
    throw new InputError('There is nothing to export: the run has not come that far.');
  const [from, to] = view.measured.value;
  const stretch = { names: plots.plotted.value, from, to };
  const every = Math.min(scenario.record.every, Math.max(1e-9, roundStep((to - from) / LEAST_ROWS / 2.5)));
  let cancelled = false;
  try {
    while (!cancelled) {
      const step = await session.worker.export(format, stretch, every);
      if (step.done) {
        dismiss(EXPORTING);
        const { bytes, averaged, note } = step.result;
        const rows = `${averaged ? 'averaged over' : 'sampled'} every ${showValue(every, 's')}`;
        return await save(session, format, bytes, `${showValue(to - from, 's')}, ${rows}`, note);
      }
      const actions = [{ label: 'Cancel', action: () => (cancelled = true) }];
      notify({
        key: EXPORTING,
        kind: 'info',
        text: `Exporting: ${Math.round(100 * step.progress)} %`,
        actions,
      });
    }
  } finally {
    dismiss(EXPORTING);
  }
}

/** The legends, markers and cursors that the page lays over the figure, as parts of the figure itself. */
function overlaysOf({ session, view, plots, display }: Page, frame: Frame): Partial<Layout> {
  const { rows, bottom } = display.geometry.value;
  const across = (time: number): number => (display.xOf(time) - MARGIN.left) / display.plotWidth.value;
  const paper = { xref: 'paper', yref: 'paper' } as const;
  const note = { ...paper, showarrow: false, xanchor: 'left', yanchor: 'bottom', borderpad: 0 } as const;
  const lines = [
    ...markersOf(session, frame, display.plotWidth.value)
      .filter(({ crowded }) => !crowded)
      .map(({ event, label }) => ({
        x: across(event.time),
        label,
        color: token(EVENT_LOOKS[event.kind].colour),
      })),
    ...(view.cursors.value ?? []).map((time, i) => ({
      x: across(time),
      label: 'AB'[i],
      color: token('text'),
    })),
  ].filter(({ x }) => x >= 0 && x <= 1);
  const legends = rows
    .filter(({ lanes }) => !lanes)
    .flatMap(({ names, top }) => {
      const place = { ...note, x: 0, y: (bottom - top) / (bottom - MARGIN.top) };
      const entries = names.map(
        (name) => `<span style="color:${plots.colourOf(name)}">━ ${plainText(name)}</span>`,
      );
      const unit = plainText(display.drawnAxisOf(names[0])?.title ?? '');
      return [
        { ...place, text: entries.join('   ') },
        { ...place, text: unit, xanchor: 'right' as const, xshift: -6 },
      ];
    });
  return {
    shapes: lines.map(({ x, color }) => ({
      ...paper,
      type: 'line',
      x0: x,
      x1: x,
      y0: 0,
      y1: 1,
      line: { color, width: 1, dash: 'dot' },
    })),
    annotations: [
      ...legends,
      ...lines.flatMap(({ x, label, color }) =>
        label ? [{ ...note, x, y: 1, text: label, font: { color, size: 10 } }] : [],
      ),
    ],
  };
}

export async function exportPicture(page: Page): Promise<void> {
  const { session, display } = page;
  const [frame, axes] = [display.drawn.value, display.drawnAxes.value];
  if (!frame || !axes) return;
  const { data, layout } = figureOf(page, frame, axes, true);
  const { caption } = axes.time;
  const size = { width: display.geometry.value.width, height: display.geometry.value.height + TITLE_ROOM };
  const whole: Partial<Layout> = {
    ...layout,
    ...size,
    ...overlaysOf(page, frame),
    margin: { ...layout.margin, b: MARGIN.bottom + TITLE_ROOM },
    xaxis: {
      ...layout.xaxis,
      title: { text: caption ? `Time: ${caption}` : 'Time', font: { size: 11 }, standoff: 6 },
    },
  };
  const address = await Plotly.toImage({ data, layout: whole }, { format: 'png', ...size, scale: 2 });
  const bytes = Uint8Array.from(atob(address.slice(address.indexOf(',') + 1)), (character) =>
    character.charCodeAt(0),
  );
  await save(session, 'png', bytes, 'the plots as a picture');
}
