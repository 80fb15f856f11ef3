import { signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { usePage, type Page } from '../page.ts';
import type { Session } from '../session/session.ts';
import { boundTo, Choice, typedInto } from '../ui/choice.tsx';
import { Button, Form, useFollowEnd } from '../ui/controls.tsx';
import { remembered } from '../ui/remembered.ts';
import { act } from './by-hand.ts';
import { asHex, asText, parseHex } from './terminal-text.ts';

const ENDINGS = { CR: '\r', LF: '\n', 'CR LF': '\r\n', None: '' };
type Ending = keyof typeof ENDINGS;

const ending = remembered<Ending>('terminal.ending', 'CR', (stored) => Object.hasOwn(ENDINGS, stored));
const inHex = remembered('terminal.hex', false);
const line = signal('');
/** The lines sent so far, and the one of them that the arrow keys have gone back to. */
const sent: string[] = [];
let recalled = 0;

async function send(page: Page): Promise<void> {
  const text = line.value;
  const content = inHex.value ? parseHex(text) : text + ENDINGS[ending.value];
  if (content.length === 0) return;
  await act(page, { send: content });
  if (text && text !== sent.at(-1)) sent.push(text);
  recalled = sent.length;
  if (line.value === text) line.value = '';
}

function recall(event: KeyboardEvent): void {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  recalled = Math.max(0, Math.min(sent.length, recalled + step));
  line.value = sent[recalled] ?? '';
}

function describeFormat(session: Session): string {
  const format = session.present.value?.serialFormat;
  if (!format) return 'The port is off';
  return `${Math.round(1 / format.bitTime)} baud, ${format.dataBits}${format.parity[0].toUpperCase()}1`;
}

export function Terminal(): JSX.Element {
  const page = usePage();
  const { session } = page;
  const format = useComputed(() => describeFormat(session)).value;
  const text = useComputed(() => (inHex.value ? asHex : asText)(session.log.value.serial)).value;
  const following = useFollowEnd<HTMLPreElement>([text]);
  return (
    <>
      <div class="toolbar">
        <span class="muted spacer">{format}</span>
        <Button
          kind="quiet"
          title="Show and send bytes in hex"
          pressed={inHex.value}
          onClick={() => (inHex.value = !inHex.value)}
        >
          Hex
        </Button>
        {!inHex.value && (
          <Choice label="Line ending" {...boundTo(ending)} options={Object.keys(ENDINGS) as Ending[]} />
        )}
      </div>
      <pre
        {...following}
        class="terminal scroll mono"
        role="log"
        aria-label="What the firmware sent"
        tabIndex={0}
      >
        {text}
      </pre>
      <Form class="terminal-input" onSubmit={() => send(page)}>
        <input
          class="spacer mono"
          type="text"
          aria-label="Send to the firmware"
          placeholder={inHex.value ? '48 69 0D' : 'Text to send'}
          spellcheck={false}
          {...typedInto(line)}
          onKeyDown={recall}
        />
        <Button submit disabled={!session.canRun()}>
          Send
        </Button>
      </Form>
    </>
  );
}
