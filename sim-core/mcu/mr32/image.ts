import { InputError } from '../../base/input-error.ts';
import type { Firmware, MemoryWrite } from '../../firmware/firmware.ts';
import { merged } from '../memory-write.ts';
import { Cell } from './cpu/layout.ts';
import { hexWord } from './device/hex.ts';
import { ERASED, inFlash, MR16, MR32, RAM, type Part, type Range } from './device/memory-map.ts';
import { REGISTERS } from './device/registers.ts';
import { RESET_VECTOR } from './device/vectors.ts';

export interface Image {
  /** A FLASH cell for every address. */
  cells: Uint16Array;
  warnings: { code: string; message: string }[];
}

const describe = ({ start, end }: Range): string =>
  end - start === 1 ? hexWord(start) : `${hexWord(start)} to ${hexWord(end - 1)}`;

function listRanges(addresses: readonly number[]): string {
  const ranges: Range[] = [];
  for (const address of addresses) {
    const last = ranges.at(-1);
    if (last?.end === address) last.end++;
    else ranges.push({ start: address, end: address + 1 });
  }
  return ranges.slice(0, 3).map(describe).join(', ') + (ranges.length > 3 ? ' and more' : '');
}

function strayBytesReason(strays: readonly number[], part: Part): string {
  const facts = `has bytes at ${listRanges(strays)}, where the ${part.name} has no FLASH`;
  if (part === MR16 && strays.every((address) => inFlash(MR32, address))) {
    return `The image ${facts}. It was built for another HC08 part, and fits the MR32: set board.mcu to mr32.`;
  }
  const flash = part.flash.map(describe).join(', ');
  return `The image ${facts}. It seems to be built for another HC08 part, or linked for the wrong memory map. This part's FLASH is at ${flash}.`;
}

/** Parts with the same FLASH, such as the GP32, give themselves away only by their symbols. */
function symbolWarnings({ variables }: Firmware, part: Part): Image['warnings'] {
  const registers = new Map(REGISTERS.map((register) => [register.name, register]));
  let wrong: string | undefined;
  let hasOurPwm = false;
  for (const { name, address, type } of variables) {
    const register = registers.get(name.replace(/^_+/, ''));
    const amongRegisters = address < RAM.start || (address >= 0xfe00 && address < 0xfe10);
    if (register?.address === address) hasOurPwm ||= register.group === 'PWMMC';
    else if (register && amongRegisters) {
      wrong ??= `${register.name} at ${hexWord(address)}, but the ${part.name} has it at ${hexWord(register.address)}`;
    } else if (type && address >= RAM.end && address < part.flash[0].start) {
      wrong ??= `${name} at ${hexWord(address)}, beyond the RAM of the ${part.name}, which is at ${describe(RAM)}`;
    }
  }
  if (!wrong) return [];
  if (hasOurPwm) return [{ code: 'wrong-address', message: `The firmware's symbols put ${wrong}.` }];
  const message = `The image seems to be built for another HC08 part: its symbols put ${wrong}.`;
  return [{ code: 'another-part', message }];
}

/** What a programmer would put into FLASH, with the presets that lie there. Refuses what cannot be meant for this part. */
export function loadImage(firmware: Firmware, part: Part, presets: readonly MemoryWrite[]): Image {
  const place = firmware.files.length > 0 ? { file: firmware.files.join(', ') } : undefined;
  if (firmware.byteOrder === 'little') {
    throw new InputError(
      `The image is for an AVR, not for the ${part.name}: set board.mcu to atmega328p.`,
      place,
    );
  }
  const cells = new Uint16Array(0x10000).fill(Cell.Flash | ERASED);
  const strays: number[] = [];
  const inRam: number[] = [];
  let vectorBytes = 0;
  for (const segment of firmware.segments) {
    segment.bytes.forEach((byte, offset) => {
      const address = segment.address + offset;
      if (inFlash(part, address)) {
        cells[address] = Cell.Flash | byte;
        if (address >= RESET_VECTOR) vectorBytes++;
      } else if (address < RAM.end) {
        if (byte !== 0 && byte !== ERASED) inRam.push(address);
      }
      // A dump of a whole chip fills the gaps in the map.
      else if (byte !== ERASED) strays.push(address);
    });
  }
  if (strays.length > 0) throw new InputError(strayBytesReason(strays, part), place);
  if (vectorBytes < 2) {
    const causes = 'It may be built for another part, or need its bootloader loaded with it.';
    const blank = 'For a blank part that starts in monitor mode, give both bytes as $FF.';
    throw new InputError(
      `The image has no reset vector at ${hexWord(RESET_VECTOR)}. ${causes} ${blank}`,
      place,
    );
  }
  for (const preset of presets) {
    preset.bytes.forEach((_, offset) => {
      cells[preset.address + offset] = merged(preset, offset, cells[preset.address + offset]);
    });
  }

  const warnings: Image['warnings'] = [];
  if (inRam.length > 0) {
    const message = `The image has bytes at ${listRanges(inRam)}, in RAM or registers. A programmer cannot load those, so they are left out.`;
    warnings.push({ code: 'image-outside-flash', message });
  }
  return { cells, warnings: [...warnings, ...symbolWarnings(firmware, part)] };
}
