import type { Controller, ControllerSetup, Outside } from '../controller.ts';
import { AddressSpace } from './cpu/address-space.ts';
import { MR16, MR32 } from './device/memory-map.ts';
import { Mr32 } from './mr32.ts';

export { registerHeader as cHeader } from './c-header.ts';

/** Runs `reserve`, which makes a WebAssembly memory, and may explain why that failed. */
type Guard = <T>(reserve: () => T) => T;
const unguarded: Guard = (reserve) => reserve();

export const createMr32 = (outside: Outside, setup: ControllerSetup, guard = unguarded): Controller =>
  new Mr32(MR32, outside, setup, () => guard(() => new AddressSpace()));
export const createMr16 = (outside: Outside, setup: ControllerSetup, guard = unguarded): Controller =>
  new Mr32(MR16, outside, setup, () => guard(() => new AddressSpace()));
