import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from './controls.tsx';

export interface ChoiceProps<Value extends string | number> {
  /** What a screen reader calls it, and its tooltip. */
  label: string;
  value: Value;
  /** A value, or a value and the text that stands for it. */
  options: readonly (Value | readonly [Value, string])[];
  onChange(value: Value): void;
}

const withTexts = <Value extends string | number>(
  options: ChoiceProps<Value>['options'],
): (readonly [Value, string])[] =>
  options.map((each) => (typeof each === 'object' ? each : [each, String(each)]));

/** A drop-down list whose values keep their type. */
export function Choice<Value extends string | number>(props: ChoiceProps<Value>): JSX.Element {
  const options = withTexts(props.options);
  const byPointer = useRef(false);
  return (
    <select
      aria-label={props.label}
      title={props.label}
      value={String(props.value)}
      onPointerDown={() => (byPointer.current = true)}
      onKeyDown={() => (byPointer.current = false)}
      onChange={({ currentTarget: list }) => {
        // With the focus, the list would take the letters that are meant as shortcuts.
        if (byPointer.current) list.blur();
        props.onChange(options[list.selectedIndex][0]);
      }}
    >
      {options.map(([value, text]) => (
        <option key={value} value={String(value)}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** The properties of a choice whose value is a signal. */
export const boundTo = <Value,>(setting: Signal<Value>): { value: Value; onChange(value: Value): void } => ({
  value: setting.value,
  onChange: (value) => (setting.value = value),
});

/** The properties of an input whose text is a signal. */
export const typedInto = (text: Signal<string>): { value: string; onInput(event: Event): void } => ({
  value: text.value,
  onInput: (event) => (text.value = (event.currentTarget as HTMLInputElement).value),
});

/** Buttons side by side, of which one is pressed. */
export function Segments<Value extends string>(props: ChoiceProps<Value>): JSX.Element {
  return (
    <span class="segments" role="group" aria-label={props.label}>
      {withTexts(props.options).map(([value, text]) => (
        <Button key={value} pressed={value === props.value} onClick={() => props.onChange(value)}>
          {text}
        </Button>
      ))}
    </span>
  );
}

export function Checkbox({ of }: { of: Signal<boolean> }): JSX.Element {
  return <input type="checkbox" checked={of.value} onChange={() => (of.value = !of.value)} />;
}
