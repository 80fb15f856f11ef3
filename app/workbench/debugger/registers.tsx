import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { CpuRegister } from '../../../sim-core/mcu/debug-port.ts';
import { hex } from '../../../sim-core/firmware/hex-record.ts';
import type { ChipView } from '../../../sim-core/session/debugger/views.ts';
import { Choice } from '../ui/choice.tsx';
import { showAddress } from '../ui/format.ts';

const chosenGroup = signal('PWMMC');

function Bits({ register: { bits = [], value } }: { register: CpuRegister }): JSX.Element {
  return (
    <span class="bits">
      {bits.map((name, index) => {
        const level = (value >> (bits.length - 1 - index)) & 1;
        return (
          <span
            key={index}
            class={name ? `bit ${level ? 'high' : ''}` : 'unnamed'}
            title={name && `${name} = ${level}`}
          >
            {/* Of a bit with two names, the one by which it is read. */}
            {name.split('/')[0]}
          </span>
        );
      })}
    </span>
  );
}

function Value({ register, before }: { register: CpuRegister; before?: CpuRegister }): JSX.Element {
  const changed = before !== undefined && before.value !== register.value;
  return (
    <output
      class={changed ? 'changed' : ''}
      aria-live="off"
      aria-label={register.name}
      title={String(register.value)}
    >
      ${hex(register.value, 2 * register.size)}
    </output>
  );
}

export interface RegisterProps {
  view: ChipView;
  /** The chip at the stop before. */
  before?: ChipView;
}

export function CpuRegisters({ view, before }: RegisterProps): JSX.Element {
  return (
    <div class="cpu-registers mono" role="group" aria-label="CPU registers">
      {view.cpu.map((register, index) => (
        <span key={register.name}>
          <span class="muted">{register.name}</span>
          <Value register={register} before={before?.cpu[index]} />
          {register.bits && <Bits register={register} />}
        </span>
      ))}
    </div>
  );
}

export function ModuleChoice({ view }: RegisterProps): JSX.Element {
  const groups = [...new Set(view.registers.map(({ group }) => group))];
  return (
    <Choice
      label="Module"
      value={groupOn(view)}
      options={groups}
      onChange={(group) => (chosenGroup.value = group)}
    />
  );
}

function groupOn({ registers }: ChipView): string {
  return (registers.find(({ group }) => group === chosenGroup.value) ?? registers.at(0))?.group ?? '';
}

export function PeripheralRegisters({ view, before }: RegisterProps): JSX.Element {
  const group = groupOn(view);
  const inPair = (address: number): boolean =>
    view.registers.some(
      (pair) => pair.size > 1 && address >= pair.address && address < pair.address + pair.size,
    );
  return (
    <table class="peripheral-registers mono" aria-label={`${group} registers`}>
      <tbody>
        {view.registers.map(
          (register, index) =>
            register.group === group &&
            (register.size > 1 || register.bits || !inPair(register.address)) && (
              <tr key={register.name}>
                <th scope="row" title={showAddress(register.address, view.addressBits)}>
                  {register.name}
                </th>
                <td>
                  <Value register={register} before={before?.registers[index]} />
                </td>
                <td>
                  {register.bits ? <Bits register={register} /> : <span class="muted">{register.value}</span>}
                </td>
              </tr>
            ),
        )}
      </tbody>
    </table>
  );
}
