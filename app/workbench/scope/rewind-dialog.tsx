import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { InputError } from '../../../sim-core/base/input-error.ts';
import { usePage, type Page } from '../page.ts';
import { Checkbox } from '../ui/choice.tsx';
import { Button, Dialog, Form } from '../ui/controls.tsx';
import { showTime } from '../ui/format.ts';
import { messageOf } from '../ui/notices.ts';
import { remembered } from '../ui/remembered.ts';
import { parseTime } from '../ui/value-field.tsx';

/** The time in the dialog's field, while it is open. */
const typed = signal<string | undefined>(undefined);
const holdFirst = remembered('rewind.hold', true);

/** Proposes this time, or else cursor A or the middle of the window. */
export function askToRewind({ session, view }: Page, time = view.cursors.value?.[0]): void {
  const [from, to] = view.range.value;
  const now = session.status.value.time;
  if (now === 0 || session.state.value === 'failed') return;
  const proposed = time ?? (from + Math.min(to, now)) / 2;
  const step = 10 ** Math.floor(Math.log10((to - from) / 200));
  typed.value = showTime(Math.floor(Math.max(0, Math.min(now, proposed)) / step + 1e-6) * step, step);
}

function OpenDialog(): JSX.Element {
  const { session } = usePage();
  const problem = useSignal('');
  const close = (): void => void (typed.value = undefined);
  const rewind = async (): Promise<void> => {
    try {
      const time = parseTime(typed.value ?? '');
      const now = session.status.value.time;
      if (time > now) throw new InputError(`The run has only come to ${showTime(now)}.`);
      if (holdFirst.value) await session.hold();
      await session.rewind(time);
      close();
    } catch (error) {
      problem.value = messageOf(error);
    }
  };
  return (
    <Dialog title="Rewind" onClose={close}>
      <Form class="rewind" onSubmit={rewind}>
        <label>
          Go back to
          <input
            type="text"
            autofocus
            value={typed.value}
            aria-invalid={problem.value !== ''}
            onFocus={(event) => event.currentTarget.select()}
            onInput={(event) => (typed.value = event.currentTarget.value)}
          />
        </label>
        <label>
          <Checkbox of={holdFirst} />
          Hold the run so far, to compare with
        </label>
        <p class={problem.value ? 'bad' : 'muted'} role="status">
          {problem.value ||
            'The run pauses there, so that you can go on with other values. What you did by hand after that time is undone.'}
        </p>
        <div class="dialog-actions">
          <Button onClick={close}>Cancel</Button>
          <Button kind="primary" submit>
            Rewind
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

export const RewindDialog = (): JSX.Element | null => (typed.value === undefined ? null : <OpenDialog />);
