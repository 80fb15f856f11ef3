import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { hex } from '../../../sim-core/firmware/hex-record.ts';
import { describeAddress, lineAt } from '../../../sim-core/firmware/source-lines.ts';
import type { ChipView } from '../../../sim-core/session/debugger/views.ts';
import { usePage } from '../page.ts';
import { addressDigits, showAddress } from '../ui/format.ts';
import type { CodeProps } from './source-pane.tsx';

export function Disassembly({ firmware, view, address, pc }: CodeProps & { view: ChipView }): JSX.Element {
  const { debug } = usePage();
  const box = useRef<HTMLDivElement>(null);
  const set = debug.placed.value.flatMap(({ addresses }) => addresses);

  useLayoutEffect(() => {
    const row = box.current?.querySelector<HTMLElement>(`[data-address="${address}"]`);
    if (!box.current || !row) return;
    const below = row.offsetTop - box.current.scrollTop;
    if (below < 0 || below > box.current.clientHeight - 3 * row.offsetHeight) {
      box.current.scrollTop = row.offsetTop - box.current.clientHeight / 2;
    }
  }, [address, view.listing[0]?.address]);

  return (
    <div class="disassembly mono" ref={box} role="group" aria-label="Disassembly" tabIndex={0}>
      {view.listing.flatMap((instruction) => {
        const at = instruction.address;
        const toggle = (): void =>
          debug.toggleCode(showAddress(at, view.addressBits), (other) => other === at);
        return [
          lineAt(firmware, at)?.address === at && (
            <div key={`line ${at}`} class="line-label">
              {describeAddress(firmware, at)}
            </div>
          ),
          <div key={at} class={`instruction ${at === pc ? 'current' : ''}`} data-address={at}>
            <button
              class={`dot ${set.includes(at) ? 'set' : ''}`}
              tabIndex={-1}
              aria-label={`Breakpoint at ${showAddress(at, view.addressBits)}`}
              aria-pressed={set.includes(at)}
              onClick={toggle}
            />
            <span class="muted">{addressDigits(at, view.addressBits)}</span>
            <span class="muted bytes">{instruction.bytes.map((byte) => hex(byte, 2)).join('')}</span>
            <span>{instruction.text}</span>
          </div>,
        ];
      })}
    </div>
  );
}
