import { InputError, type Place } from '../base/input-error.ts';
import type { Samples } from '../base/text/time-series.ts';
import { formatValue } from '../base/units/quantity.ts';

// Turns the columns of a gate capture into low and high: logic levels as they are, volts by a threshold.

export interface GateSamples extends Samples {
  gate: string;
  /** As the header has it. */
  column: string;
  /** Whether the file says that the values are volts. */
  inVolts: boolean;
  threshold?: number;
}

interface Levels {
  low: number;
  high: number;
  /** The share of the samples at the rarer level, and at neither. */
  rarer: number;
  between: number;
}

/** Volts. No logic family swings less, and noise on a steady gate should not swing more. */
const LEAST_SWING = 1;
const TTL_HIGH = 2.4;
const BINS = 256;
/** Of the swing. A found threshold takes an edge only if it goes on this far, so that noise makes none. */
const HYSTERESIS = 0.1;

const swing = ({ low, high }: Levels): number => high - low;
const middle = ({ low, high }: Levels): number => (low + high) / 2;
const volts = (value: number): string => formatValue(value, 'V', 3);
/** Or over range throughout, which tells as much. */
const isLogic = ({ values }: Samples): boolean =>
  values.every((value) => value === 0 || value === 1) || !values.some(Number.isFinite);

/** The medians of the two groups that Otsu's method parts the values into. Overshoot does not move them. */
function twoLevels(values: number[]): Levels {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const count = sorted.length;
  const total = sorted.reduce((sum, value) => sum + value, 0);
  const bin = (sorted[count - 1] - sorted[0]) / BINS;
  let [split, best, sum, tried] = [0, 0, 0, -Infinity];
  for (let below = 1; below < count; below++) {
    sum += sorted[below - 1];
    if (sorted[below] <= Math.max(sorted[below - 1], tried + bin)) continue;
    tried = sorted[below];
    const variance = below * (count - below) * (sum / below - (total - sum) / (count - below)) ** 2;
    if (variance > best) [split, best] = [below, variance];
  }
  const [low, high] = [sorted[split >> 1], sorted[(split + count) >> 1]];
  const rarer = Math.min(split, count - split) / count;
  // A few wild samples must not pass for one level while the other hides the true two.
  const near = Math.min((high - low) / 3, rarer < 0.05 ? LEAST_SWING : Infinity);
  const isFar = (value: number): boolean => Math.min(Math.abs(value - low), Math.abs(value - high)) > near;
  const between = sorted.reduce((far, value) => far + Number(isFar(value)), 0) / count;
  return { low, high, rarer, between };
}

function sliced(values: number[], threshold: number, band = 0): Uint8Array {
  const levels = new Uint8Array(values.length);
  let [level, crossed] = [Number(values[0] > threshold), 0];
  for (let row = 0; row < values.length; row++) {
    const side = Number(values[row] > threshold);
    levels[row] = level;
    if (side !== level && Math.abs(values[row] - threshold) < band) continue;
    // Rows within the band belong to the new level only if the edge went through.
    if (side !== level) levels.fill(side, crossed, row + 1);
    level = side;
    crossed = row + 1;
  }
  return levels;
}

/** Among columns of 0 and 1, another number without a unit is a slip, not a voltage. */
function checkSlips(analog: GateSamples[], all: GateSamples[], place: Place): void {
  const countsToOne = ({ inVolts, values }: GateSamples): boolean =>
    !inVolts && values.includes(1) && values.every(Number.isInteger);
  const slipped = all.some(countsToOne) && analog.find(({ inVolts }) => !inVolts);
  if (!slipped) return;
  const row = slipped.values.findIndex((value) => value !== 0 && value !== 1);
  throw new InputError(
    `The gate ${slipped.gate} should be 0 or 1, not "${slipped.values[row]}". For volts, head the column "${slipped.column} [V]".`,
    { ...place, line: slipped.lines[row] },
  );
}

/** The levels between which each column's threshold lies: its own, or for one that hardly switches, another's. */
function chooseLevels(columns: GateSamples[], place: Place): Levels[] {
  const own = columns.map(({ values }) => twoLevels(values));
  const widest = Math.max(...own.map(swing));
  const refuse = (index: number, cause: string): never => {
    const { gate, column } = columns[index];
    throw new InputError(
      `The column "${column}" ${cause}, so its threshold is not clear. Give gates.threshold, such as 1.5 V, ` +
        `or one for this column: columns: { "${column}": { gate: ${gate}, threshold: 1.5 V } }.`,
      place,
    );
  };
  // Spikes that are rare, or small beside the other gates, may be crosstalk.
  const switches = (levels: Levels): boolean =>
    swing(levels) >= LEAST_SWING &&
    (swing(levels) > widest / 2 || (levels.high >= TTL_HIGH && levels.rarer >= 0.01));
  const steady = {
    ...own[0],
    low: Math.min(...own.map(({ low }) => low)),
    high: Math.max(...own.map(({ high }) => high)),
  };
  const models =
    widest >= LEAST_SWING ? own.filter(switches) : [steady].filter((all) => swing(all) >= LEAST_SWING);

  return own.map((levels, index) => {
    const { low, high, between } = levels;
    const span =
      volts(low) === volts(high) ? `stays at ${volts(low)}` : `lies at ${volts(low)} and ${volts(high)}`;
    if (switches(levels))
      return between > 0.1 ? refuse(index, `often lies away from ${volts(low)} and ${volts(high)}`) : levels;
    const verdicts = new Set(
      models.flatMap((model) =>
        [low, high].map((level) =>
          Math.abs(level - middle(model)) > swing(model) / 4 ? level > middle(model) : undefined,
        ),
      ),
    );
    if (verdicts.size !== 1 || verdicts.has(undefined)) refuse(index, span);
    return models.reduce((best, model) => (swing(model) < swing(best) ? model : best));
  });
}

/** Whether each column is high, row by row. `threshold` is for the columns in volts that have none of their own. */
export function gateLevels(
  columns: GateSamples[],
  threshold: number | undefined,
  place: Place,
): Uint8Array[] {
  const given = (column: GateSamples): number | undefined =>
    column.threshold ?? (isLogic(column) ? 0.5 : threshold);
  const open = columns.filter((column) => given(column) === undefined);
  checkSlips(open, columns, place);
  const found = chooseLevels(open, place);
  return columns.map((column) => {
    const known = given(column);
    if (known !== undefined) return sliced(column.values, known);
    const levels = found[open.indexOf(column)];
    return sliced(column.values, middle(levels), HYSTERESIS * swing(levels));
  });
}

/** A warning if a column that switches never passes the threshold that it was given. */
export function missedEdges(samples: GateSamples, levels: Uint8Array, file: string): string[] {
  if (levels.includes(1 - levels[0]) || isLogic(samples)) return [];
  const { low, high, rarer } = twoLevels(samples.values);
  if (high - low < TTL_HIGH || rarer < 0.01) return [];
  return [
    `${file}: The column "${samples.column}" switches between ${volts(low)} and ${volts(high)}, and never passes its threshold.`,
  ];
}
