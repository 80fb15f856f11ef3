import { signal, type Signal } from '@preact/signals';
import { InputError } from '../../../sim-core/base/input-error.ts';
import type { Field } from '../../../sim-core/scenario/schema/structure.ts';
import { childOf } from '../../../sim-core/scenario/tree.ts';
import { validate } from '../../../sim-core/scenario/validate.ts';
import { treeFromText } from '../../../sim-core/scenario/yaml-tree.ts';
import { sweepSection, tuneSection } from '../../../sim-core/scenario/schema/studies.ts';
import { runningText } from '../files/run-document.ts';
import { session } from '../session/session.ts';
import type { StudyForm, StudyKind } from './protocol.ts';

export const BLANK_AXIS = { path: '', text: '' };

/** Undefined until the user changes something: the form follows the scenario until then. */
export const editedForms: Record<StudyKind, Signal<StudyForm | undefined>> = {
  sweep: signal(undefined),
  tune: signal(undefined),
};

function sectionOf<T>(kind: StudyKind, field: Field<T>): T | undefined {
  try {
    const node = childOf(treeFromText(runningText.value ?? '', 'scenario'), kind);
    return node && validate(field, node);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function writtenForm(kind: StudyKind): StudyForm {
  const [sweep, tune] =
    kind === 'sweep' ? [sectionOf(kind, sweepSection)] : [undefined, sectionOf(kind, tuneSection)];
  const vary = Object.entries((sweep ?? tune)?.vary ?? {}).map(([path, text]) => ({
    path,
    // A list of lists needs its outer brackets.
    text: text.replace(/^\[(?!\[)(.*)\]$/s, '$1'),
  }));
  return {
    vary: vary.length > 0 ? vary : [BLANK_AXIS],
    count: String(sweep?.samples ?? tune?.runs ?? ''),
    minimise: tune?.minimise ?? Object.keys(session.scenario.value?.measure ?? {}).at(0) ?? '',
  };
}

export const formOf = (kind: StudyKind): StudyForm => editedForms[kind].value ?? writtenForm(kind);
