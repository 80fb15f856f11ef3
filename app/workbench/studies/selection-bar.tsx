import type { ComponentChildren, JSX } from 'preact';
import type { Settings } from '../../../sim-core/studies/trial.ts';
import { usePage } from '../page.ts';
import { Button } from '../ui/controls.tsx';
import type { Study } from './study-session.ts';

interface SelectionProps {
  study: Study;
  set: Settings;
  /** For the name of the file that it is saved as. */
  suffix: string;
  children: ComponentChildren;
}

/** One row of a sweep or one candidate of a search, and what can be done with it. */
export function SelectionBar({ study, set, suffix, children }: SelectionProps): JSX.Element {
  const { studies } = usePage();
  return (
    <div class="study-selection" role="group" aria-label="Selected run">
      <div>{children}</div>
      <Button icon="wave" onClick={() => studies.openVariant(study, set)}>
        Open in scope
      </Button>
      <Button
        icon="save"
        title="Save as a scenario"
        onClick={() => studies.saveVariant(study, set, suffix)}
      />
      <Button kind="primary" onClick={() => studies.applyVariant(set)}>
        Apply these values
      </Button>
    </div>
  );
}
