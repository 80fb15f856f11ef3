import type { JSX } from 'preact';

export interface ChoiceProps<Value extends string | number> {
  /** What a screen reader calls it, and its tooltip. */
  label: string;
  value: Value;
  /** A value, or a value and the text that stands for it. */
  options: readonly (Value | readonly [Value, string])[];
  onChange(value: Value): void;
}

/** A drop-down list whose values keep their type. */
export function Choice<Value extends string | number>(props: ChoiceProps<Value>): JSX.Element {
  const options = props.options.map((each) =>
    typeof each === 'object' ? each : ([each, String(each)] as const),
  );
  return (
    <select
      aria-label={props.label}
      title={props.label}
      value={String(props.value)}
      onChange={(event) => props.onChange(options[event.currentTarget.selectedIndex][0])}
    >
      {options.map(([value, text]) => (
        <option key={value} value={String(value)}>
          {text}
        </option>
      ))}
    </select>
  );
}
