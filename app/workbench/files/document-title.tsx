import type { JSX } from 'preact';
import { stemOf } from '../../../sim-core/base/text/paths.ts';
import { usePage } from '../page.ts';
import { Button, CommandButton } from '../ui/controls.tsx';
import { useLoaded } from '../ui/loading.ts';
import { reportError } from '../ui/notices.ts';
import { nameOf, scenarioDocument } from './document.ts';
import { presets } from './library.ts';

const { file, edited, overrides } = scenarioDocument;

const ORIGINS = {
  file: undefined,
  example: 'Shipped examples are never changed. Saving makes a file of your own.',
  copy: 'A browser hands over a copy, so changes to the original are not seen. To follow them, start "dyno08 open" with its path.',
};

/** A bare image has no scenario of its own to name the motor. */
function MotorPicker(): JSX.Element {
  const { session, runner } = usePage();
  const motors = useLoaded(presets, [])?.motors ?? [];
  const chosen = motors.find(({ file: preset }) => session.scenario.value?.inputs.includes(preset));
  return (
    <select
      class="motor-picker"
      aria-label="Motor"
      title={chosen?.description}
      value={chosen?.name ?? ''}
      onChange={({ currentTarget }) => runner.applyValues({ motor: currentTarget.value }).catch(reportError)}
    >
      {!chosen && <option value="">Choose a motor</option>}
      {motors.map(({ name }) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

function Overrides(): JSX.Element | null {
  const { runner } = usePage();
  const values = Object.entries(overrides.value).map(([path, value]) => `${path} = ${value}`);
  if (values.length === 0) return null;
  return (
    <span class="overrides" title={`In place of the scenario's own values:\n${values.join('\n')}`}>
      <span class="ellipsis">{values.join(', ')}</span>
      <Button
        kind="quiet"
        icon="close"
        title="Run without these values"
        onClick={() => runner.runVariant({})}
      />
    </span>
  );
}

export function DocumentTitle(): JSX.Element | null {
  const { session } = usePage();
  if (!file.value) return null;
  const { path, origin, content } = file.value;
  return (
    <div class="document-title">
      <CommandButton id="file.close" icon="home" kind="quiet" />
      <h1 class="ellipsis" title={path}>
        {content ? (session.scenario.value?.name ?? stemOf(path)) : nameOf(path)}
      </h1>
      {edited.value ? (
        <span class="badge warning">unsaved</span>
      ) : (
        ORIGINS[origin] && (
          <span class="badge" title={ORIGINS[origin]}>
            {origin}
          </span>
        )
      )}
      {!content && <MotorPicker />}
      <Overrides />
    </div>
  );
}
