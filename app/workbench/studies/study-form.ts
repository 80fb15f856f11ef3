import { orUndefined } from '../../../sim-core/base/input-error.ts';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { Field } from '../../../sim-core/scenario/schema/structure.ts';
import { childOf } from '../../../sim-core/scenario/tree.ts';
import { validate } from '../../../sim-core/scenario/validate.ts';
import { treeFromText } from '../../../sim-core/scenario/yaml-tree.ts';
import { sweepSection, tuneSection } from '../../../sim-core/scenario/schema/studies.ts';
import type { StudyForm, StudyKind } from './protocol.ts';

export const BLANK_AXIS = { path: '', text: '' };

function sectionOf<T>(text: string, kind: StudyKind, field: Field<T>): T | undefined {
  return orUndefined(() => {
    const node = childOf(treeFromText(text, 'scenario'), kind);
    return node && validate(field, node);
  });
}

/** The form as the scenario's `text` fills it in. */
export function writtenForm(kind: StudyKind, text: string, scenario: Scenario | undefined): StudyForm {
  const [sweep, tune] =
    kind === 'sweep'
      ? [sectionOf(text, kind, sweepSection)]
      : [undefined, sectionOf(text, kind, tuneSection)];
  const vary = Object.entries((sweep ?? tune)?.vary ?? {}).map(([path, text]) => ({
    path,
    // A list of lists needs its outer brackets.
    text: text.replace(/^\[(?!\[)(.*)\]$/s, '$1'),
  }));
  return {
    vary: vary.length > 0 ? vary : [BLANK_AXIS],
    count: String(sweep?.samples ?? tune?.runs ?? ''),
    minimise: tune?.minimise ?? Object.keys(scenario?.measure ?? {}).at(0) ?? '',
  };
}
