import { inAddressRoom } from '../../../plant-models/address-room.ts';
import { InputError } from '../../base/input-error.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isForeign } from '../../firmware/elf/elf-file.ts';
import type { ControllerFactory } from '../controller.ts';
import { createMr16, createMr32 } from '../mr32/index.ts';

/** One line per value of `board.mcu`. An optional emulator is loaded only when it is asked for. */
const CONTROLLERS: Record<string, () => ControllerFactory | Promise<ControllerFactory>> = {
  mr32: () => (outside, setup) => createMr32(outside, setup, inAddressRoom),
  mr16: () => (outside, setup) => createMr16(outside, setup, inAddressRoom),
  atmega328p: async () => (await import('../avr/atmega328p.ts')).loadAtmega328p(),
};

function refusingForeign(create: ControllerFactory): ControllerFactory {
  return (outside, setup) => {
    const { processor, files } = setup.firmware;
    if (!isForeign(processor)) return create(outside, setup);
    throw new InputError(
      `The image was built for ${processor}, not for an HC08 or an AVR. To run it on another emulator, name a plugin's controller in board.mcu.`,
      { file: files.join(', ') },
    );
  };
}

export async function findController(
  mcu: string,
  added: Readonly<Record<string, ControllerFactory>>,
): Promise<ControllerFactory> {
  if (Object.hasOwn(added, mcu)) return added[mcu];
  const name = mcu.toLowerCase().replace(/^(mc)?68hc908/, '');
  if (Object.hasOwn(CONTROLLERS, name)) return refusingForeign(await CONTROLLERS[name]());
  const known = [...Object.keys(CONTROLLERS), ...Object.keys(added)];
  throw new InputError(
    `There is no controller "${mcu}".${didYouMean(name, known) || ` Known: ${known.join(', ')}.`}`,
  );
}
