import { InputError, orUndefined } from '../../base/input-error.ts';
import { gaussian, uniform } from '../../base/random.ts';
import { isMapping, plainOf, flowText } from '../../scenario/tree.ts';
import { treeFromText } from '../../scenario/yaml-tree.ts';
import { describeCount, STUDY_LIMITS } from '../../base/text/limits.ts';
import { splitNumber } from '../../base/units/number-text.ts';
import { DRAWN_DIGITS, parseRange, snap, valueIn, withUnit, type Range } from '../range.ts';
import { keysOf, type Subject, type Varied } from '../subject.ts';
import type { Settings } from '../trial.ts';
import { splitList } from '../value-list.ts';

/** One value of an axis: how a table shows it, and what it sets. */
export interface Level {
  cell: number | string;
  set: Settings;
}

/** A grid's axis has `count` levels. A random one has no count, and `level` takes the sample's number. */
export interface Axis extends Varied {
  /** Of its cells, if they are numbers. */
  unit: string | undefined;
  count: number | undefined;
  level(index: number): Level;
}

type Levels = Omit<Axis, keyof Varied>;

const GRID = /^([^[{"]*\d[^[{"]*?)(?: step (.+)| in (\d+)( log)?)$/;
const BARE_RANGE = /^[+\-−$]?[\d.][^,]*?(\.\.|…) ?[+\-−$]?[\d.]/;
const TOLERANCE = /^([^,]*?)(?:±|\+\/?-)(.+?)( normal)?$/;
/** A normal tolerance is three standard deviations, and no draw lies beyond it. */
const DEVIATIONS = 3;

export function parseAxis(varied: Varied, subject: Subject, seed: number): Axis {
  const text = varied.text.replace(/\s+/g, ' ').trim();
  const { path } = varied;
  const grid = GRID.exec(text);
  const tolerance = /^[[{"]/.test(text) ? null : TOLERANCE.exec(text);
  let levels: Levels;
  if (text.startsWith('random ')) {
    levels = drawn(path, parseRange(text.slice('random '.length)), false, subject, seed);
  } else if (tolerance) {
    levels = drawn(path, toleranceRange(path, tolerance, subject), Boolean(tolerance[3]), subject, seed);
  } else if (grid && BARE_RANGE.test(text)) {
    levels = spaced(path, grid, subject);
  } else if (BARE_RANGE.test(text)) {
    throw new InputError(
      `Say which values of "${text}" to take: add "in 5" or "step ...", or begin with "random".`,
    );
  } else {
    levels = listed(varied, subject);
  }
  return { ...varied, ...levels };
}

export function tooManyRuns(count: number): InputError {
  const size = count < 1e15 ? describeCount(count) : 'far too many';
  return new InputError(`This sweep has ${size} runs. The limit is ${describeCount(STUDY_LIMITS.runs)}.`);
}

const numeric = (path: string, value: number, unit: string): Level => ({
  cell: value,
  set: { [path]: withUnit(value, unit) },
});

function spaced(path: string, [, ends, stepText, countText, log]: string[], subject: Subject): Levels {
  const { low, high, unit } = parseRange(ends);
  let count = Number(countText);
  let stride = count > 1 ? (high - low) / (count - 1) : 0;
  if (stepText !== undefined) {
    stride = Math.abs(valueIn(stepText, unit)) * (high < low ? -1 : 1);
    if (stride === 0) throw new InputError('The step cannot be zero.');
    // The last step may pass the end by rounding alone.
    count = Math.floor((high - low) / stride + 1e-9) + 1;
  }
  if (count < 1) throw new InputError('A range needs at least one value.');
  if (count > STUDY_LIMITS.runs) throw tooManyRuns(count);
  if (log && !(low * high > 0)) throw new InputError('A logarithmic range cannot reach or cross zero.');
  const step = subject.stepOf(path, unit);
  const valueAt = (i: number): number => {
    if (log) return snap(low * (high / low) ** (i / Math.max(1, count - 1)), step, DRAWN_DIGITS);
    const value = low + i * stride;
    return snap(Math.abs(value) < 1e-9 * Math.abs(stride) ? 0 : value, step, 12);
  };
  // Whole numbers may round to the same value.
  const values = Float64Array.from({ length: count }, (_, i) => valueAt(i)).filter(
    (x, i, all) => x !== all[i - 1],
  );
  return { unit, count: values.length, level: (index) => numeric(path, values[index], unit) };
}

function toleranceRange(path: string, [, centreText, widthText]: string[], subject: Subject): Range {
  const written = centreText.trim() || subject.valueOf(path);
  if (written === undefined) {
    throw new InputError(`The scenario gives no value for ${path}. Write one, as in "40 +-${widthText}".`);
  }
  const [centre, width] = [splitNumber(written), splitNumber(widthText)];
  const unit = centre.unit || (width.unit === '%' ? '' : width.unit);
  if (width.unit === '' && unit !== '') {
    throw new InputError(
      `"+-${widthText}" is ambiguous. Write "+-${width.value} %" or "+-${width.value} ${unit}".`,
    );
  }
  const reach = Math.abs(width.unit === '%' ? (centre.value * width.value) / 100 : valueIn(widthText, unit));
  if (reach === 0) throw new InputError(`${written} +-${widthText} leaves nothing to vary.`);
  return { low: centre.value - reach, high: centre.value + reach, unit };
}

/** Each path has a stream of its own, so adding an axis leaves the others' draws as they were. */
function streamOf(path: string): number {
  return [...keysOf(path).join('.')].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, 0);
}

function drawn(
  path: string,
  { low, high, unit }: Range,
  normal: boolean,
  subject: Subject,
  seed: number,
): Levels {
  const stream = streamOf(path);
  const step = subject.stepOf(path, unit);
  const [least, most] = [Math.min(low, high), Math.max(low, high)];
  // Whole numbers each get an equal share of the range, those at its ends too.
  const [first, last] = step
    ? [(Math.ceil(least / step - 1e-9) - 0.5) * step, (Math.floor(most / step + 1e-9) + 0.5) * step]
    : [least, most];
  if (step && last - first < step / 2)
    throw new InputError(`${path} can hold no value from ${least} to ${most}.`);
  // A narrow range far from zero needs more digits.
  const leading = Math.ceil(Math.log10(Math.max(Math.abs(least), Math.abs(most)) / (most - least)));
  const digits = Math.min(15, Math.max(DRAWN_DIGITS, 4 + (leading || 0)));
  function share(sample: number): number {
    if (!normal) return uniform(seed, stream, sample);
    for (let attempt = 0; ; attempt++) {
      const draw = gaussian(seed, stream + attempt, sample) / (2 * DEVIATIONS);
      if (Math.abs(draw) < 0.5) return 0.5 + draw;
    }
  }
  return {
    unit,
    count: undefined,
    level: (sample) => numeric(path, snap(first + (last - first) * share(sample), step, digits), unit),
  };
}

/** A mapping given to an event's `fault` names the kind together with its parameters. */
function faultLevel(path: string, item: string): Level {
  const fault = plainOf(treeFromText(item, `--vary ${path}`));
  if (!isMapping(fault) || typeof fault.fault !== 'string') {
    throw new InputError(`${item} should name its kind, as in { fault: open-phase, phase: a }.`);
  }
  const entries = Object.entries(fault);
  const text = (value: unknown): string => (typeof value === 'object' ? flowText(value) : String(value));
  return {
    cell: entries.map(([, value]) => (Array.isArray(value) ? value.join('-') : text(value))).join(' '),
    set: Object.fromEntries(entries.map(([key, value]) => [path.replace(/fault$/, () => key), text(value)])),
  };
}

/** The items as numbers of one unit. Throws an InputError unless they all are. */
function asNumbers(items: string[]): { unit: string; values: number[] } {
  const unit = items.map((item) => splitNumber(item).unit).find(Boolean) ?? '';
  return { unit, values: items.map((item) => (unit ? valueIn(item, unit) : splitNumber(item).value)) };
}

function listed({ path, text, place }: Varied, subject: Subject): Levels {
  const items = splitList(text);
  if (items.length > STUDY_LIMITS.listed) {
    throw new InputError(`A list may have at most ${describeCount(STUDY_LIMITS.listed)} values.`);
  }
  const numbers = orUndefined(() => asNumbers(items));
  const levels = items.map((item, i): Level => {
    if (/^events\.\d+\.fault$/.test(path) && item.startsWith('{')) return faultLevel(path, item);
    // As in a range, one unit may serve for all.
    const lacksUnit = numbers !== undefined && numbers.unit !== '' && splitNumber(item).unit === '';
    const value = lacksUnit ? `${item} ${numbers.unit}` : subject.located(path, item, place);
    return { cell: numbers?.values[i] ?? item, set: { [path]: value } };
  });
  return { unit: numbers?.unit, count: levels.length, level: (index) => levels[index] };
}
