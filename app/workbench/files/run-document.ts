import { signal } from '@preact/signals';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import type { Loaded, Stamps } from '../../host/calls.ts';
import { host } from '../../host/page-host.ts';
import { fromFailure } from '../../worker/channel.ts';
import { showPanel } from '../layout/layout.ts';
import type { LoadOptions, Session } from '../session/session.ts';
import { dismiss, notify } from '../ui/notices.ts';
import { openedFile, scenarioDocument } from './document.ts';

/** The latest try at running the open scenario. */
export interface Attempt {
  text: string;
  /** Its inputs, as they were when they were read. */
  stamps: Stamps;
  /** Why it did not start. */
  error?: unknown;
}

const REPLAY = 'replay';

export function loadText(text: string): Promise<Loaded> {
  return host.call('load', openedFile().path, text, scenarioDocument.overrides.value);
}

/** Runs the open scenario, and knows which of its texts the run on screen is of. */
export class DocumentRunner {
  readonly attempt = signal<Attempt | undefined>(undefined);
  /** The text of the run on screen. Undefined until the open scenario has run. */
  readonly runningText = signal<string | undefined>(undefined);
  private latest = 0;

  constructor(readonly session: Session) {}

  /** Rejects with whatever would keep it from starting. Runs nothing. */
  async checkLoaded(loaded: Loaded): Promise<Scenario> {
    if ('failure' in loaded) throw fromFailure(loaded.failure);
    await this.session.worker.check(loaded.scenario);
    return loaded.scenario;
  }

  /** Rejects if the text cannot run, and the run before then stays. `loading` saves reading it again. */
  private async runText(
    text: string,
    options: LoadOptions,
    loading: Loaded | Promise<Loaded> = loadText(text),
  ): Promise<void> {
    const turn = ++this.latest;
    const loaded = await loading;
    if (turn !== this.latest) return;
    try {
      if ('failure' in loaded) throw fromFailure(loaded.failure);
      await this.session.load(loaded.scenario, options);
    } catch (error) {
      // The inputs of the run that stays are still watched.
      if (turn === this.latest)
        this.attempt.value = { text, stamps: { ...this.attempt.value?.stamps, ...loaded.stamps }, error };
      throw error;
    }
    if (turn !== this.latest) return;
    this.attempt.value = { text, stamps: loaded.stamps };
    this.runningText.value = text;
    dismiss(REPLAY);
  }

  /** Runs over the held run. What was done by hand could hide the effect of the change, so it is only offered. */
  async runAfterChange(text: string, loaded?: Loaded): Promise<void> {
    const handMade = this.session.handMade.value;
    await this.runText(text, { holdPrevious: this.runningText.value !== undefined }, loaded);
    if (handMade.length === 0) return;
    const actions = [{ label: 'Replay it', action: () => this.runText(text, { handMade }) }];
    notify({ kind: 'info', key: REPLAY, text: 'This run is without what you did by hand.', actions });
  }

  /** Runs what the editor holds, or shows there why it cannot. */
  async runEdited(): Promise<void> {
    try {
      await this.runAfterChange(scenarioDocument.text.value);
    } catch (error) {
      if (this.attempt.value?.error !== error) throw error;
      showPanel('scenario');
    }
  }

  async forgetRun(): Promise<void> {
    this.latest++;
    this.attempt.value = undefined;
    this.runningText.value = undefined;
    await this.session.unload();
  }

  /** Changes the text, as an edit that can be undone, and runs it over the held run. */
  changeAndRun(text: string, options: LoadOptions = { holdPrevious: true }): Promise<void> {
    scenarioDocument.text.value = text;
    return this.runText(text, options);
  }

  /** Writes values into the text, where no override hides them, and runs it. */
  applyValues(set: Record<string, RawValue>): Promise<void> {
    const { text, overrides } = scenarioDocument;
    const changed = withValues(text.value, set);
    overrides.value = Object.fromEntries(Object.entries(overrides.value).filter(([path]) => !(path in set)));
    return this.changeAndRun(changed);
  }

  /** Runs with these overrides in place of the present ones. The text stays as it is. */
  async runVariant(set: Record<string, RawValue>): Promise<void> {
    const { overrides } = scenarioDocument;
    const before = overrides.value;
    overrides.value = set;
    try {
      await this.runText(scenarioDocument.text.value, {});
    } catch (error) {
      // The label of the overrides must go on describing the run on screen.
      if (this.runningText.value !== undefined) overrides.value = before;
      throw error;
    }
  }
}
