import { expect, it, vi } from 'vitest';
import { InputError } from '../../base/input-error.ts';
import { findController } from '../controllers/registry.ts';

vi.mock('avr8js', () => {
  throw new Error("Cannot find package 'avr8js'");
});

it('without avr8js, the MR32 is still there and the ATmega328P says what to install', async () => {
  await expect(findController('mr32', {})).resolves.toBeTypeOf('function');
  const error = await findController('atmega328p', {}).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain('npm install avr8js');
});
