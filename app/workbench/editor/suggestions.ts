import { completeSchema, type JsonSchema } from '../../../sim-core/scenario/json-schema.ts';
import { SETTABLE } from '../../../sim-core/scenario/settings.ts';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import { ITEM, type YamlContext } from './yaml-context.ts';

export interface Suggestion {
  label: string;
  /** A key is followed by its colon. */
  isKey?: boolean;
  detail?: string;
  info?: string;
}

/** The names that the schema cannot know. */
export interface Vocabulary {
  motors: Suggestion[];
  boards: Suggestion[];
  functions: Suggestion[];
  signals: readonly SignalInfo[];
}

let schema: JsonSchema | undefined;

const formsOf = (node: JsonSchema): JsonSchema[] => [node, ...(node.anyOf ?? []).flatMap(formsOf)];

function childOf({ properties, additionalProperties, items }: JsonSchema, key: string): JsonSchema[] {
  if (key === ITEM) return items ? formsOf(items) : [];
  const child = properties && Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
  return typeof child === 'object' ? formsOf(child) : [];
}

/** True if a mapping of this form could hold these entries. */
function admits({ properties }: JsonSchema, entries: Record<string, string>): boolean {
  return Object.entries(entries).every(([key, value]) => {
    if (!properties) return true;
    const choices = Object.hasOwn(properties, key) ? properties[key].enum : [];
    return choices === undefined || (choices.length > 0 && !value) || choices.map(String).includes(value);
  });
}

function formsAt(path: readonly string[], entries: Record<string, string>): JsonSchema[] {
  const root = formsOf((schema ??= completeSchema()));
  const forms = path.reduce((nodes, key) => nodes.flatMap((node) => childOf(node, key)), root);
  const fitting = forms.filter((form) => admits(form, entries));
  return fitting.some(({ properties }) => properties) ? fitting : forms;
}

const suggestSignal = ({ name, unit, description }: SignalInfo): Suggestion => ({
  label: name,
  detail: unit,
  info: description,
});

function namesOf(group: SignalInfo['group'], { signals }: Vocabulary, prefixed: boolean): Suggestion[] {
  return signals
    .filter((signal) => signal.group === group)
    .map((signal) => ({
      ...suggestSignal(signal),
      label: signal.name.slice(prefixed ? 0 : signal.name.indexOf('.') + 1),
    }));
}

function keysAt({ path, siblings }: YamlContext, words: Vocabulary): Suggestion[] {
  const chosenByUser: Record<string, (() => Suggestion[]) | undefined> = {
    'events.-.set': () => [
      ...Object.entries(SETTABLE).map(([label, { dimension }]) => ({ label, detail: dimension })),
      ...namesOf('firmware', words, true),
      ...namesOf('pin', words, true),
    ],
    'firmware.set': () => namesOf('firmware', words, false),
    'firmware.variables': () => namesOf('firmware', words, false),
    'board.pins': () => namesOf('pin', words, false),
  };
  const fixed = formsAt(path, siblings)
    .flatMap(({ properties }) => Object.entries(properties ?? {}))
    .map(([label, { title, description }]) => ({ label, detail: title, info: description }));
  return [...fixed, ...(chosenByUser[path.join('.')]?.() ?? [])]
    .filter(({ label }) => !Object.hasOwn(siblings, label) && label !== '$schema')
    .map((suggestion) => ({ ...suggestion, isKey: true }));
}

function valuesOf(form: JsonSchema, section: string, words: Vocabulary, info?: string): Suggestion[] {
  if (form.enum) return form.enum.map((choice) => ({ label: String(choice), info }));
  if (form.type === 'boolean') return [{ label: 'true' }, { label: 'false' }];
  if (form.title === 'preset or file') return section === 'motor' ? words.motors : words.boards;
  if (form.title === 'pin') return namesOf('pin', words, false);
  if (form.title === 'signal') return words.signals.map(suggestSignal);
  if (form.title === 'expression' || form.title === 'condition') {
    return [...words.functions, ...words.signals.map(suggestSignal)];
  }
  return typeof form.default === 'string' ? [{ label: form.default, detail: 'default' }] : [];
}

function valuesAt({ path, siblings }: YamlContext, words: Vocabulary): Suggestion[] {
  const key = path[path.length - 1];
  const others = Object.fromEntries(Object.entries(siblings).filter(([name]) => name !== key));
  // Each kind of fault is a form of its own, whose description explains the one value that it allows.
  return formsAt(path.slice(0, -1), others).flatMap((holder) =>
    childOf(holder, key).flatMap((form) =>
      valuesOf(form, path[0], words, form.enum?.length === 1 ? holder.description : undefined),
    ),
  );
}

/** What may be written at the cursor. */
export function suggestionsFor(context: YamlContext, words: Vocabulary): Suggestion[] {
  const all = [
    ...(context.writing === 'key' ? [] : valuesAt(context, words)),
    ...(context.writing === 'value' ? [] : keysAt(context, words)),
  ];
  const labels = new Set<string>();
  return all.filter(({ label }) => !labels.has(label) && labels.add(label));
}
