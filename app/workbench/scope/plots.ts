import { computed } from '@preact/signals';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import { splitNumber } from '../../../sim-core/base/units/number-text.ts';
import { parseIn } from '../../../sim-core/base/units/quantity.ts';
import type { Session } from '../session/session.ts';
import { notify } from '../ui/notices.ts';
import { remembered } from '../ui/remembered.ts';
import { token } from '../ui/theme.ts';
import { firstArrangement, phaseOf, withOnly, withSignal, type Arrangement } from './arrangement.ts';

/** Each takes some megabytes in a long run. */
const MOST_SIGNALS = 32;
const MOST_REMEMBERED = 30;

const isArrangement = (plots: unknown): boolean =>
  Array.isArray(plots) &&
  plots.every((plot) => Array.isArray(plot) && plot.every((name) => typeof name === 'string'));

const OWN_COLOURS = new Map([
  ['speed', 'trace-1'],
  ['torque', 'trace-2'],
  ['ibus', 'trace-3'],
  ['vbus', 'trace-4'],
]);
const SPARE_COLOURS = ['trace-6', 'trace-5', 'trace-4', 'trace-2', 'trace-3', 'trace-1'];

function ownColour(name: string): string | undefined {
  const phase = phaseOf(name)?.phase;
  return phase ? `phase-${phase}` : name.startsWith('pin.FAULT') ? 'danger' : OWN_COLOURS.get(name);
}

/** Which signals are plotted, where, and in which colours. */
export class Plots {
  /** By scenario file, the most recent last. */
  private readonly chosen = remembered<Record<string, Arrangement | undefined>>('scope.plots', {}, (stored) =>
    Object.values(stored).every(isArrangement),
  );

  readonly arrangement = computed((): Arrangement => {
    const scenario = this.session.scenario.value;
    const known = this.session.signalsByName.value;
    if (!scenario) return [];
    const own = this.chosen.value[scenario.file];
    return own ? withOnly(own, (name) => known.has(name)) : firstArrangement(scenario, known);
  });

  readonly plotted = computed(() => this.arrangement.value.flat());

  /** Has the worker record what is plotted from a run's first instant, whichever view is on show. */
  constructor(private readonly session: Session) {
    this.plotted.subscribe((names) => void session.worker.track(names).catch(() => {}));
  }

  /** Undefined goes back to the scenario's own arrangement. */
  arrange(arrangement: Arrangement | undefined): void {
    const file = this.session.scenario.value?.file;
    const others = Object.entries(this.chosen.value).filter(([other]) => other !== file);
    this.chosen.value = Object.fromEntries(
      [...others, ...(arrangement ? [[file, arrangement]] : [])].slice(-MOST_REMEMBERED),
    );
  }

  togglePlotted(name: string): void {
    if (this.plotted.value.includes(name))
      this.arrange(withOnly(this.arrangement.value, (other) => other !== name));
    else if (this.plotted.value.length < MOST_SIGNALS)
      this.arrange(withSignal(this.arrangement.value, name, this.session.signalsByName.value));
    else notify({ kind: 'info', text: `The scope shows at most ${MOST_SIGNALS} signals. Remove one first.` });
  }

  infoOf(name: string): SignalInfo {
    return this.session.signalsByName.value.get(name) ?? { name, unit: '', kind: 'analog', group: 'plant' };
  }

  /** A value of this signal as it was typed: a bare number is in the signal's own unit. */
  parseLevel(text: string, name: string): number {
    const { value, unit } = splitNumber(text);
    return unit ? parseIn(text, this.infoOf(name).unit) : value;
  }

  /** Phases and the main signals keep their colours everywhere. Others take one that is free among `company`. */
  colourOf(
    name: string,
    company = this.arrangement.value.find((plot) => plot.includes(name)) ?? [name],
  ): string {
    const free = SPARE_COLOURS.filter((colour) => !company.some((other) => ownColour(other) === colour));
    const place = company.filter((other) => !ownColour(other)).indexOf(name);
    return token(ownColour(name) ?? free[place % free.length]);
  }
}
