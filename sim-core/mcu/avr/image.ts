import type { Firmware } from '../../firmware/firmware.ts';
import { InputError } from '../../base/input-error.ts';

export const FLASH_BYTES = 0x8000;

/** The contents of FLASH. Refuses what cannot be meant for this part. */
export function loadFlash({ files, segments }: Firmware): Uint8Array {
  const place = files.length > 0 ? { file: files.join(', ') } : undefined;
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  for (const { address, bytes } of segments) {
    if (address + bytes.length > FLASH_BYTES) {
      const last = (address + bytes.length - 1).toString(16).toUpperCase();
      throw new InputError(
        `The image has bytes up to 0x${last}, and the ATmega328P's FLASH ends at 0x7FFF. It is for another part: check board.mcu.`,
        place,
      );
    }
    flash.set(bytes, address);
  }
  if (segments[0]?.address !== 0) {
    throw new InputError('The image has no code at address 0, where the ATmega328P starts.', place);
  }
  return flash;
}
