import { effect, signal } from '@preact/signals';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import { scenarioDocument } from '../files/document.ts';
import { loadText, type DocumentRunner } from '../files/run-document.ts';
import type { Session } from '../session/session.ts';
import { lazy } from '../ui/loading.ts';
import { reportError } from '../ui/notices.ts';
import { problemOf, problemOfWarning, type Problem } from './problems.ts';

/** The text is checked once typing has rested this long. */
const CHECK_DELAY_MS = 400;

const { file, text } = scenarioDocument;

/** The scenario's editor, and the problems of its text. */
export class EditorState {
  readonly problems = signal<Problem[]>([]);
  /** Set to move the focus into the editor, which clears it. */
  readonly wantsFocus = signal(false);
  /** The texts that the open file had before the editor was first shown, so that those changes can be undone too. */
  private versions: string[] = [];
  private versionsOf = file.peek();

  private readonly stopKeepingVersions = effect(() => {
    if (file.value !== this.versionsOf) this.versions = [];
    this.versionsOf = file.value;
    this.versions.push(text.value);
  });

  readonly editor = lazy(async () => {
    const { createEditor } = await import('./scenario-editor.ts');
    this.stopKeepingVersions();
    const run = (): void => void this.runner.runEdited().catch(reportError);
    const { problems, session } = this;
    return createEditor({ versions: this.versions.splice(0), problems, signals: session.signals, run });
  });

  constructor(
    private readonly session: Session,
    private readonly runner: DocumentRunner,
  ) {
    effect(() => {
      const [opened, checked, tried] = [file.value, text.value, runner.attempt.value];
      let wanted = true;
      const show = (found: Problem[]): void => {
        if (wanted) this.problems.value = found;
      };
      if (!opened || !tried) return show([]);
      const showError = (error: unknown): void => show([problemOf(error, opened.scenarioPath)]);
      const showWarnings = (scenario?: Scenario): void =>
        show(scenario?.warnings.map((warning) => problemOfWarning(warning, opened.scenarioPath)) ?? []);
      if (tried.text === checked)
        return tried.error ? showError(tried.error) : showWarnings(session.scenario.peek());
      // Finds all that would be found before a run: in the text, its inputs, and the names that it uses.
      const check = async (): Promise<Scenario> => runner.checkLoaded(await loadText(checked));
      const timer = setTimeout(() => check().then(showWarnings, showError), CHECK_DELAY_MS);
      return () => {
        wanted = false;
        clearTimeout(timer);
      };
    });
  }
}
