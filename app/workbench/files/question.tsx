import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Button, Dialog, type ButtonProps } from '../ui/controls.tsx';

interface Question<Answer extends string> {
  title: string;
  text: string;
  /** From left to right, after Cancel. */
  answers: { label: Answer; kind?: ButtonProps['kind'] }[];
}

const pending = signal<(Question<string> & { reply(answer?: string): void }) | undefined>(undefined);

/** Resolves with the label that the user chose, or undefined for Cancel. */
export function ask<const Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
  pending.value?.reply();
  return new Promise((resolve) => {
    const reply = (answer?: string): void => {
      pending.value = undefined;
      resolve(answer as Answer | undefined);
    };
    pending.value = { ...question, reply };
  });
}

export function QuestionDialog(): JSX.Element | null {
  if (!pending.value) return null;
  const { title, text, answers, reply } = pending.value;
  return (
    <Dialog key={title} title={title} onClose={() => reply()}>
      <p class="question">{text}</p>
      <div class="dialog-actions">
        <Button onClick={() => reply()}>Cancel</Button>
        {answers.map(({ label, kind }) => (
          <Button key={label} kind={kind} onClick={() => reply(label)}>
            {label}
          </Button>
        ))}
      </div>
    </Dialog>
  );
}
