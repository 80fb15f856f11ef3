import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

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
