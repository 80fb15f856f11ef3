import type { ControllerFactory } from '../controller.ts';
import { InputError } from '../../base/input-error.ts';
import { Atmega328p } from './atmega328p.ts';

/** avr8js is an optional dependency. Only this function loads it; the other files import its types alone. */
export async function loadAtmega328p(): Promise<ControllerFactory> {
  const avr8js = await import('avr8js').catch((error: unknown) => {
    const cause = error instanceof Error ? error.message.split('\n')[0] : String(error);
    throw new InputError(
      `The ATmega328P needs the optional package avr8js, which could not be loaded. Install it with "npm install avr8js@0.21". (${cause})`,
    );
  });
  return (outside, setup) => new Atmega328p(avr8js, outside, setup);
}
