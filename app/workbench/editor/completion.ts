import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { EVENT_NAMES } from '../../../sim-core/measures/call.ts';
import { FUNCTIONS } from '../../../sim-core/measures/expression/operations.ts';
import { MEASURES } from '../../../sim-core/measures/kinds/index.ts';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import type { LibraryEntry } from '../../../sim-core/scenario/library.ts';
import { presets } from '../files/library.ts';
import { suggestionsFor, type Suggestion } from './suggestions.ts';
import { contextAt } from './yaml-context.ts';

const EXPRESSION_WORDS: Suggestion[] = [
  ...[...MEASURES].map(([label, { parameters }]) => ({ label, detail: `(${parameters})` })),
  ...[...FUNCTIONS.keys()].map((label) => ({ label, detail: 'function' })),
  ...[...EVENT_NAMES.keys()].map((label) => ({ label, detail: 'event' })),
];

const suggestPreset = ({ name, description }: LibraryEntry): Suggestion => ({
  label: name,
  info: description,
});

export async function completeScenario(
  { state, pos, explicit }: CompletionContext,
  signals: readonly SignalInfo[],
): Promise<CompletionResult | null> {
  const context = contextAt(state.sliceDoc(0, pos));
  if (!context) return null;
  // Within an expression, only its last name is completed. A number with its unit is no name.
  const word = /[\w.$-]*$/.exec(context.typed)?.[0].replace(/^-/, '') ?? '';
  if (!explicit && (!/^[a-z]/i.test(word) || /\d\s+$/.test(context.typed.slice(0, -word.length))))
    return null;
  const { motors, boards } = await presets();
  const suggestions = suggestionsFor(context, {
    motors: motors.map(suggestPreset),
    boards: boards.map(suggestPreset),
    functions: EXPRESSION_WORDS,
    signals,
  });
  const hasColon = /^[\w.]*\s*:/.test(state.sliceDoc(pos, state.doc.lineAt(pos).to));
  return {
    from: pos - word.length,
    options: suggestions.map(({ isKey, ...shown }) => ({
      ...shown,
      apply: isKey && !hasColon ? `${shown.label}: ` : shown.label,
    })),
    validFor: /^[\w.$-]*$/,
  };
}
