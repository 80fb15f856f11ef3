import { inAddressRoom } from '../../../plant-models/address-room.ts';
import { InputError } from '../../base/input-error.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isForeign } from '../../firmware/elf/elf-file.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import type { ControllerFactory } from '../controller.ts';
import { createMr16, createMr32 } from '../mr32/index.ts';

/** One line per value of `board.mcu`. An optional emulator is loaded only when it is asked for. */
const CONTROLLERS: Record<string, () => ControllerFactory | Promise<ControllerFactory>> = {
  mr32: () => (outside, setup) => createMr32(outside, setup, inAddressRoom),
  mr16: () => (outside, setup) => createMr16(outside, setup, inAddressRoom),
  atmega328p: async () => (await import('../avr/atmega328p.ts')).loadAtmega328p(),
};

function refuseForeign({ processor, files }: Firmware): void {
  if (!isForeign(processor)) return;
  throw new InputError(
    `${files[0]} was built for ${processor}, not for an HC08 or an AVR. To run it on another emulator, name a plugin's controller in board.mcu.`,
  );
}

/** A built-in controller is refused for `firmware` that is another processor's. */
export async function findController(
  mcu: string,
  added: Readonly<Record<string, ControllerFactory>>,
  firmware?: Firmware,
): Promise<ControllerFactory> {
  if (Object.hasOwn(added, mcu)) return added[mcu];
  const name = mcu.toLowerCase().replace(/^(mc)?68hc908/, '');
  if (Object.hasOwn(CONTROLLERS, name)) {
    if (firmware) refuseForeign(firmware);
    return CONTROLLERS[name]();
  }
  const known = [...Object.keys(CONTROLLERS), ...Object.keys(added)];
  throw new InputError(
    `There is no controller "${mcu}".${didYouMean(name, known) || ` Known: ${known.join(', ')}.`}`,
  );
}
