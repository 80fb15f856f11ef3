import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';

/** The names of the signals in each plot, from the top. */
export type Arrangement = readonly (readonly string[])[];

type Known = ReadonlyMap<string, SignalInfo>;

/** The phase that a signal belongs to, and what it shares with its two sisters. */
export function phaseOf(name: string): { phase: string; family: string } | undefined {
  const parts = /^(?:([ive]|shunt|hall)([abc])|([abc])[hl])$/i.exec(name);
  return parts ? { phase: (parts[2] ?? parts[3]).toLowerCase(), family: parts[1] ?? 'gate' } : undefined;
}

export const isLanes = (plot: readonly string[], known: Known): boolean =>
  plot.every((name) => known.get(name)?.kind === 'digital');

/** Signals of one sort share an axis. Plain numbers have nothing in common, so each is its own sort. */
function sortOf(name: string, known: Known): string {
  const info = known.get(name);
  if (info?.kind === 'digital') return 'digital';
  return phaseOf(name)?.family ?? (name === 'vn' ? 'v' : info?.unit || `signal ${name}`);
}

/** Puts a signal beside others of its sort, or else in a plot of its own above the digital lanes. */
export function withSignal(plots: Arrangement, name: string, known: Known): Arrangement {
  if (plots.flat().includes(name)) return plots;
  const sort = sortOf(name, known);
  const home = plots.findIndex((plot) => plot.some((other) => sortOf(other, known) === sort));
  if (home >= 0) return plots.with(home, [...plots[home], name]);
  const place = sort === 'digital' ? plots.length : plots.findLastIndex((plot) => !isLanes(plot, known)) + 1;
  return plots.toSpliced(place, 0, [name]);
}

export function withOnly(plots: Arrangement, keep: (name: string) => boolean): Arrangement {
  return plots.map((plot) => plot.filter(keep)).filter((plot) => plot.length > 0);
}

/** One step up or down: out of a shared plot into one of its own, and from there into the next. */
export function withMoved(plots: Arrangement, name: string, step: -1 | 1): Arrangement {
  const index = plots.findIndex((plot) => plot.includes(name));
  const others = plots[index].filter((other) => other !== name);
  if (others.length > 0)
    return plots.toSpliced(index, 1, ...(step < 0 ? [[name], others] : [others, [name]]));
  const next = plots[index + step];
  return next ? plots.with(index + step, [...next, name]).toSpliced(index, 1) : plots;
}

const MOST_AT_FIRST = 5;

/**
 * Currents, speed and torque; gates, Halls and wired fault pins; and, if there is room, the levels and physical
 * values that the scenario records.
 */
export function firstArrangement({ record, board }: Scenario, known: Known): Arrangement {
  const faultPins = Object.entries(board.pins)
    .filter(([pin, wire]) => /^FAULT/.test(pin) || 'compare' in wire)
    .map(([pin]) => `pin.${pin}`);
  const lanes = ['ah', 'al', 'bh', 'bl', 'ch', 'cl', 'hallA', 'hallB', 'hallC', ...faultPins];
  let plots = withOnly([['ia', 'ib', 'ic'], ['ibus'], ['speed'], ['torque'], lanes], (name) =>
    known.has(name),
  );
  for (const name of record.signals) {
    if (!known.get(name)?.unit && known.get(name)?.kind !== 'digital') continue;
    const more = withSignal(plots, name, known);
    if (more.filter((plot) => !isLanes(plot, known)).length <= MOST_AT_FIRST) plots = more;
  }
  return plots;
}
