import type { EnergyLedger } from '../../plant-models/signals.ts';
import type { CpuProfile } from '../../sim-core/mcu/controller.ts';
import type { MeasureResult } from '../../sim-core/measures/verdict.ts';
import { EVENT_KINDS, type EventKind } from '../../sim-core/base/run-event.ts';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { formatValue } from '../../sim-core/base/units/quantity.ts';
import { counted, describeEvent, diagnosticsOf, formatInstant } from './outcome.ts';
import { type Detail, serialLines } from './serial.ts';

// A run's result as small tables of text, which the terminal and the HTML report both show.

export interface Section {
  title: string;
  rows: string[][];
}

const percent = (share: number, digits = 3): string => formatValue(share * 100, '%', digits);
const seconds = (time: number): string => formatValue(time, 's');

export function measureText({ value, unit, time, problem }: MeasureResult): string {
  if (value === undefined) return `undefined: ${problem}`;
  return formatValue(value, unit, 5) + (time === undefined ? '' : ` at ${formatValue(time, 's', 7)}`);
}

export function expectationRows({ expectations }: RunResult): string[][] {
  return expectations.map(({ passed, expression, detail }) => [passed ? 'pass' : 'FAIL', expression, detail]);
}

function motorRows({ finalSpeed, peakPhaseCurrent, peakLinkCurrent, standstill }: RunResult): string[][] {
  return [
    ['final speed', formatValue(finalSpeed, 'rpm')],
    ['peak phase current', formatValue(peakPhaseCurrent, 'A')],
    ['peak link current', formatValue(peakLinkCurrent, 'A')],
    ...(standstill ? [['stands still', standstill]] : []),
  ];
}

function eventRows({ events, eventCounts }: RunResult, most: number): string[][] {
  const kinds: EventKind[] = EVENT_KINDS.filter((kind) => !['warning', 'note', 'serial'].includes(kind));
  const shown = new Map(kinds.map((kind) => [kind, 0]));
  const rows: string[][] = [];
  for (const event of events) {
    const count = shown.get(event.kind) ?? most;
    if (count >= most) continue;
    shown.set(event.kind, count + 1);
    rows.push([formatInstant(event.time).padStart(11), event.kind, describeEvent(event)]);
  }
  for (const [kind, count] of shown) {
    if (eventCounts[kind] > count) rows.push(['', kind, `and ${eventCounts[kind] - count} more`]);
  }
  return rows;
}

const ENERGY_NAMES = {
  source: 'from the source',
  supply: 'supply resistance',
  link: 'link capacitor',
  switches: 'switches',
  diodes: 'diodes',
  brake: 'brake resistor',
  faults: 'faults',
  copper: 'copper',
  magnetic: 'magnetic',
  friction: 'friction',
  kinetic: 'kinetic',
  load: 'load',
} satisfies Record<Exclude<keyof EnergyLedger, 'residual' | 'efficiency'>, string>;

function energyRows(energy: EnergyLedger): string[][] {
  const cells = [
    ...(Object.keys(ENERGY_NAMES) as (keyof typeof ENERGY_NAMES)[])
      .filter((key) => key === 'source' || Math.abs(energy[key]) > 1e-12)
      .map((key) => [ENERGY_NAMES[key], formatValue(energy[key], 'J')]),
    ['efficiency', energy.efficiency === undefined ? 'none' : percent(energy.efficiency)],
    ['residual', percent(energy.residual, 2)],
  ];
  // Two entries to a row keep the summary on one screen.
  const half = Math.ceil(cells.length / 2);
  return cells
    .slice(0, half)
    .map((left, index) => [...left, ...(cells[half + index] ? ['', ...cells[half + index]] : [])]);
}

function profileRows(profile: CpuProfile): string[][] {
  const interrupts = profile.interrupts.map(({ name, count, meanLatency, worstLatency, worstDuration }) => [
    `${name} interrupt`,
    `${counted(count, 'time')}; latency ${seconds(meanLatency)} mean, ${seconds(worstLatency)} worst; longest ${seconds(worstDuration)}`,
  ]);
  return [
    ['bus clock', `${formatValue(profile.busFrequency, 'Hz', 6)}, ${counted(profile.busCycles, 'cycle')}`],
    ['load', `${percent(profile.load)} awake, ${percent(profile.interruptLoad)} in interrupts`],
    ['deepest stack', counted(profile.deepestStack, 'byte')],
    ['missed PWM reloads', String(profile.missedReloads)],
    ...interrupts,
  ];
}

export function sectionsOf(result: RunResult, detail: Detail): Section[] {
  return [
    { title: 'Expectations', rows: expectationRows(result) },
    { title: 'Measures', rows: result.measures.map((measure) => [measure.name, measureText(measure)]) },
    { title: 'Notes', rows: diagnosticsOf(result, 'note').map((note) => [note]) },
    { title: 'Motor', rows: motorRows(result) },
    { title: 'Events', rows: eventRows(result, detail.eventsOfEachKind) },
    { title: 'Serial output', rows: serialLines(result, detail).map((line) => [line]) },
    { title: 'Energy', rows: energyRows(result.energy) },
    { title: 'CPU', rows: result.profile ? profileRows(result.profile) : [] },
  ].filter(({ rows }) => rows.length > 0);
}

/** One line on the whole run. */
export function verdictText({ expectations, time }: RunResult): string {
  const held = expectations.filter(({ passed }) => passed).length;
  const verdict =
    expectations.length === 0
      ? 'no expectations'
      : `${held} of ${counted(expectations.length, 'expectation')} held`;
  return `${formatValue(time, 's', 7)} simulated, ${verdict}`;
}
