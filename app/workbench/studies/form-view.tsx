import type { JSX } from 'preact';
import { SETTABLE } from '../../../sim-core/scenario/settings.ts';
import { usePage } from '../page.ts';
import type { Session } from '../session/session.ts';
import { Button } from '../ui/controls.tsx';
import type { StudyForm, StudyKind } from './protocol.ts';
import { BLANK_AXIS } from './study-form.ts';

const WORDS = {
  sweep: {
    values: 'Values',
    example: '20, 40, 80',
    count: 'Samples',
    usual: '20',
    help: 'A list: 20, 40, 80.  A range: 0..300 deg step 60 deg, or 10..160 in 5 log.  Random, once for each sample: ±10 %, or random 10..14 V.',
  },
  tune: {
    values: 'Bounds',
    example: '1..400',
    count: 'Runs',
    usual: '160',
    help: "Searches within the bounds for the least of a measure, while the scenario's expectations hold.",
  },
};

/** Any dotted path will do. These are the likely ones. */
function knownPaths(session: Session, kind: StudyKind): string[] {
  const variables = session.signals.value.filter(({ group }) => group === 'firmware').map(({ name }) => name);
  if (kind === 'tune') return variables;
  const events = (session.scenario.value?.events ?? []).slice(0, 20).flatMap((event, i) => {
    const keys =
      'set' in event ? ['at', ...Object.keys(event.set).map((key) => `set.${key}`)] : Object.keys(event);
    return keys.map((key) => `events.${i}.${key}`);
  });
  return [...variables, ...events, 'initial.angle', 'initial.speed', ...Object.keys(SETTABLE)];
}

interface FieldProps {
  label: string;
  value: string;
  placeholder: string;
  list?: string;
  onChange(value: string): void;
}

function Field({ label, list = '', onChange, ...shown }: FieldProps): JSX.Element {
  return (
    <input
      {...shown}
      type="text"
      list={list}
      aria-label={label}
      spellcheck={false}
      autocomplete="off"
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}

function Suggestions({ id, values }: { id: string; values: string[] }): JSX.Element {
  return (
    <datalist id={id}>
      {values.map((value) => (
        <option key={value} value={value} />
      ))}
    </datalist>
  );
}

export function FormView({ kind, form }: { kind: StudyKind; form: StudyForm }): JSX.Element {
  const { session, studies } = usePage();
  const words = WORDS[kind];
  const change = (changes: Partial<StudyForm>): void =>
    void (studies.editedForms[kind].value = { ...form, ...changes });
  return (
    <div class="study-form">
      <div class="study-axes">
        <span class="muted">Vary</span>
        <span class="muted">{words.values}</span>
        <span />
        {form.vary.map((axis, i) => {
          const edit = (part: Partial<typeof axis>): void =>
            change({ vary: form.vary.with(i, { ...axis, ...part }) });
          const others = form.vary.toSpliced(i, 1);
          return (
            <>
              <Field
                label={`Path ${i + 1}`}
                value={axis.path}
                placeholder="fw.kp"
                list="study-paths"
                onChange={(path) => edit({ path })}
              />
              <Field
                label={`${words.values} ${i + 1}`}
                value={axis.text}
                placeholder={words.example}
                onChange={(text) => edit({ text })}
              />
              <Button
                kind="quiet"
                icon="close"
                title={`Remove value ${i + 1}`}
                onClick={() => change({ vary: others.length > 0 ? others : [BLANK_AXIS] })}
              />
            </>
          );
        })}
      </div>
      <div class="study-options">
        <Button icon="plus" onClick={() => change({ vary: [...form.vary, BLANK_AXIS] })}>
          Add a value
        </Button>
        <span class="spacer" />
        {kind === 'tune' && (
          <label class="study-objective">
            Minimise
            <Field
              label="Minimise"
              value={form.minimise}
              placeholder="a measure or an expression"
              list="study-measures"
              onChange={(minimise) => change({ minimise })}
            />
          </label>
        )}
        <label class="study-count">
          {words.count}
          <Field
            label={words.count}
            value={form.count}
            placeholder={words.usual}
            onChange={(count) => change({ count })}
          />
        </label>
      </div>
      <p class="muted">{words.help}</p>
      <Suggestions id="study-paths" values={knownPaths(session, kind)} />
      <Suggestions id="study-measures" values={Object.keys(session.scenario.value?.measure ?? {})} />
    </div>
  );
}
