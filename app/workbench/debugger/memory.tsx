import type { JSX } from 'preact';
import type { Firmware } from '../../../sim-core/firmware/firmware.ts';
import { hex } from '../../../sim-core/firmware/hex-record.ts';
import type { Span } from '../../../sim-core/session/debugger/breakpoints.ts';
import { usePage } from '../page.ts';
import { Button } from '../ui/controls.tsx';
import { addressDigits, showAddress } from '../ui/format.ts';
import { ValueField } from '../ui/value-field.tsx';
import type { DebugState } from './debug-state.ts';
import type { RegisterProps } from './registers.tsx';

const ROW = 16;
const PAGE = 8 * ROW;

/** The bytes on show: whole rows. The debugger keeps them within the address space. */
export function memoryPage(debug: DebugState): Span {
  const address = debug.memoryStart.value ?? 0;
  return { address: address - (address % ROW), size: PAGE };
}

export function MemoryPlace({ view: { memory, addressBits } }: RegisterProps): JSX.Element {
  const { session, debug } = usePage();
  const { address } = memory;
  const goTo = async (text: string): Promise<void> => {
    debug.memoryStart.value = (await session.worker.locate(text)).address;
  };
  const turn = (pages: number) => () => void (debug.memoryStart.value = Math.max(0, address + pages * PAGE));
  return (
    <>
      <ValueField
        label="Address or variable"
        shown={showAddress(debug.memoryStart.value ?? 0, addressBits)}
        onEnter={goTo}
      />
      <Button kind="quiet" icon="up" title="Lower addresses" disabled={address === 0} onClick={turn(-1)} />
      <Button
        kind="quiet"
        icon="down"
        title="Higher addresses"
        disabled={address + PAGE >= 2 ** addressBits}
        onClick={turn(1)}
      />
    </>
  );
}

export function Memory({ firmware, view, before }: RegisterProps & { firmware: Firmware }): JSX.Element {
  const { debug } = usePage();
  const { address: start, bytes } = view.memory;
  const cell = (byte: number, address: number): JSX.Element => {
    const old = before?.memory.bytes[address - before.memory.address];
    const owner =
      view.registers.find((each) => each.address === address && each.size === 1) ??
      firmware.variables.find(
        (each) => address >= each.address && address < each.address + (each.type?.size ?? 1),
      );
    const classes = [
      old !== undefined && old !== byte && 'changed',
      address === debug.memoryStart.value && 'sought',
    ];
    return (
      <td
        key={address}
        class={classes.filter(Boolean).join(' ')}
        title={`${showAddress(address, view.addressBits)} ${owner?.name ?? ''}`.trim()}
      >
        {hex(byte, 2)}
      </td>
    );
  };
  const rows = Array.from({ length: bytes.length / ROW }, (_, row) => row * ROW);
  return (
    <table class="memory mono" aria-label="Memory">
      <tbody>
        {rows.map((offset) => (
          <tr key={offset}>
            <th scope="row">{addressDigits(start + offset, view.addressBits)}</th>
            {bytes.slice(offset, offset + ROW).map((byte, i) => cell(byte, start + offset + i))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
