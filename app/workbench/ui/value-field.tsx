import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { InputError } from '../../../sim-core/base/input-error.ts';
import { parseQuantity } from '../../../sim-core/base/units/quantity.ts';
import { dismiss, messageOf, notify } from './notices.ts';

export interface ValueFieldProps {
  /** What a screen reader calls it. */
  label: string;
  /** Shown whenever nothing is being typed. */
  shown: string;
  placeholder?: string;
  /** Takes what was typed. If it fails, the text stays to be corrected and the reason is shown. */
  onEnter(text: string): unknown;
  /** The text for one press of the up arrow (1) or the down arrow (-1), from the present one. */
  nudged?(text: string, direction: number): string | undefined;
}

const REFUSAL = 'refused value';

/** Shows a value that may be changing, and takes a new one on Enter or on leaving. Escape gives up. */
export function ValueField({ label, shown, placeholder, onEnter, nudged }: ValueFieldProps): JSX.Element {
  const typed = useSignal<string | undefined>(undefined);
  const refused = useSignal(false);
  // While the field has the focus its text stands still, or it could not be selected.
  const frozen = useSignal<string | undefined>(undefined);

  const settle = (): void => {
    if (refused.value) dismiss(REFUSAL);
    typed.value = undefined;
    refused.value = false;
  };
  const enter = async (text: string): Promise<void> => {
    try {
      await onEnter(text.trim());
      if (typed.value === text) settle();
      frozen.value = undefined;
    } catch (error) {
      refused.value = true;
      const reason = messageOf(error).replace(/^set\./, '');
      notify({
        key: REFUSAL,
        kind: 'error',
        text: reason.startsWith(label) ? reason : `${label}: ${reason}`,
      });
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const next = direction && nudged?.((event.currentTarget as HTMLInputElement).value, direction);
    if (next) typed.value = next;
    if (event.key === 'Escape') settle();
    else if ((next || event.key === 'Enter') && typed.value !== undefined) {
      event.preventDefault();
      void enter(typed.value);
    }
  };
  return (
    <input
      class="value-field"
      type="text"
      spellcheck={false}
      autocomplete="off"
      aria-label={label}
      aria-invalid={refused.value}
      placeholder={placeholder}
      value={typed.value ?? frozen.value ?? shown}
      onInput={(event) => {
        typed.value = event.currentTarget.value;
      }}
      onKeyDown={onKeyDown}
      onFocus={(event) => {
        frozen.value = shown;
        event.currentTarget.select();
      }}
      onBlur={() => {
        frozen.value = undefined;
        if (refused.value) settle();
        else if (typed.value !== undefined) void enter(typed.value);
      }}
    />
  );
}

/** Seconds, from a time as people type it. */
export function parseTime(text: string): number {
  const seconds = parseQuantity(text, 'time');
  if (seconds < 0) throw new InputError('a time cannot be negative');
  return seconds;
}
