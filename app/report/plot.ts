import type { RunEvent } from '../../sim-core/base/run-event.ts';
import type { SignalInfo } from '../../sim-core/base/observer.ts';
import { formatNumber } from '../../sim-core/base/units/number-text.ts';
import { type Markup, markup } from './markup.ts';
import { formatInstant, type Trace } from './outcome.ts';

// Plots as SVG. Each column shows the lowest and highest value that the true waveform took in it.

export const PLOT_COLUMNS = 900;

const [LEFT, RIGHT, TOP, BOTTOM] = [76, 24, 8, 24];
const [ANALOG_HEIGHT, LANE_HEIGHT] = [150, 22];
const TRACE_COLOURS = 6;
const MARKED: readonly RunEvent['kind'][] = ['fault', 'trip', 'reset', 'shoot-through'];
const MOST_MARKS = 40;

/** Round values that cover the range. */
export function ticks(low: number, high: number, about: number): number[] {
  const rough = (high - low) / about;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

function rangeOf(traces: Trace[]): [number, number] {
  const values = traces
    .flatMap(({ min, max }) => [...Array.from(min), ...Array.from(max)])
    .filter(Number.isFinite);
  if (values.length === 0) return [0, 1];
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const flat = high - low <= 1e-6 * Math.max(Math.abs(high), 1e-3);
  const margin = flat ? Math.max(Math.abs(high) * 0.05, 0.5) : 0;
  return [low - margin, high + margin];
}

function phaseOf({ name }: SignalInfo): string | undefined {
  return /^(?:[ive]([abc])|([abc])[hl]|(?:hall|shunt)([ABC]))$/
    .exec(name)
    ?.slice(1)
    .find(Boolean)
    ?.toLowerCase();
}

/** Phases keep the colours that they have in the workbench. */
function colourOf(signal: SignalInfo, index: number): string {
  const phase = phaseOf(signal);
  return phase ? `phase-${phase}` : `trace-${(index % TRACE_COLOURS) + 1}`;
}

/** Out along the maxima and back along the minima. */
function band({ signal, min, max }: Trace, index: number, y: (value: number) => number): Markup {
  const edge = (values: ArrayLike<number>): string[] =>
    Array.from(values, (value, column) =>
      Number.isFinite(value) ? `${LEFT + column},${Number(y(value).toFixed(1))}` : '',
    ).filter(Boolean);
  return markup`<polygon class="${colourOf(signal, index)}" points="${[...edge(max), ...edge(min).reverse()].join(' ')}"/>`;
}

function frame(
  height: number,
  duration: number,
  events: readonly RunEvent[],
  label: string,
  content: Markup,
): Markup {
  const x = (time: number): string => (LEFT + (time / duration) * PLOT_COLUMNS).toFixed(1);
  const [unit, scale] = duration < 1e-3 ? ['µs', 1e6] : duration < 2 ? ['ms', 1e3] : ['s', 1];
  const grid = ticks(0, duration * scale, 10)
    .filter((tick) => tick <= duration * scale * (1 + 1e-9))
    .map((tick) => {
      const at = x(tick / scale);
      return markup`<path class="grid" d="M${at} ${TOP}v${height}"/><text x="${at}" y="${TOP + height + 16}" text-anchor="middle">${tick} ${unit}</text>`;
    });
  const marks = events
    .filter(({ kind }) => MARKED.includes(kind))
    .slice(0, MOST_MARKS)
    .map(
      ({ time, message }) =>
        markup`<path class="mark" d="M${x(time)} ${TOP}v${height}"><title>${formatInstant(time)}: ${message}</title></path>`,
    );
  const size = `0 0 ${LEFT + PLOT_COLUMNS + RIGHT} ${TOP + height + BOTTOM}`;
  return markup`<svg viewBox="${size}" role="img" aria-label="${label}">${grid}${marks}${content}</svg>`;
}

function analogPlot(traces: Trace[], duration: number, events: readonly RunEvent[]): Markup {
  const levels = ticks(...rangeOf(traces), 5);
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const y = (value: number): number => TOP + (ANALOG_HEIGHT * (high - value)) / (high - low);
  const axis = levels.map((level) => {
    const at = y(level).toFixed(1);
    return markup`<path class="grid" d="M${LEFT} ${at}h${PLOT_COLUMNS}"/><text x="${LEFT - 8}" y="${at}" dy="4" text-anchor="end">${formatNumber(level, 9)}</text>`;
  });
  const { unit } = traces[0].signal;
  const legend = traces.map(
    ({ signal }, index) => markup`<span class="${colourOf(signal, index)}">${signal.name}</span> `,
  );
  const label = traces.map(({ signal }) => signal.name).join(', ');
  const content = markup`${axis}${traces.map((trace, index) => band(trace, index, y))}`;
  return markup`<figure><figcaption>${legend}${unit && `[${unit}]`}</figcaption>${frame(ANALOG_HEIGHT, duration, events, label, content)}</figure>`;
}

function digitalPlot(traces: Trace[], duration: number, events: readonly RunEvent[]): Markup {
  const lanes = traces.map((trace, index) => {
    const base = TOP + (index + 1) * LANE_HEIGHT - 4;
    const name = markup`<text x="${LEFT - 8}" y="${base - 3}" text-anchor="end">${trace.signal.name}</text>`;
    return markup`${name}${band(trace, index, (level) => base - level * (LANE_HEIGHT - 8))}`;
  });
  return markup`<figure>${frame(traces.length * LANE_HEIGHT, duration, events, 'digital signals', markup`${lanes}`)}</figure>`;
}

/** The three phases of a signal share a plot, and so do other signals of one unit. Digital ones have lanes. */
export function plots(traces: readonly Trace[], duration: number, events: readonly RunEvent[]): Markup[] {
  const digital = traces.filter(({ signal }) => signal.kind === 'digital');
  const groups = new Map<string, Trace[]>();
  for (const trace of traces.filter(({ signal }) => signal.kind !== 'digital')) {
    const { name, unit } = trace.signal;
    const key = phaseOf(trace.signal) ? `${name.slice(0, -1)} of each phase` : unit || name;
    groups.set(key, [...(groups.get(key) ?? []), trace]);
  }
  const analog = [...groups.values()].map((group) => analogPlot(group, duration, events));
  return digital.length > 0 ? [...analog, digitalPlot(digital, duration, events)] : analog;
}
