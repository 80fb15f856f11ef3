import type { ControllerFactory } from '../controller.ts';
import { MR16, MR32 } from './device/memory-map.ts';
import { Mr32 } from './mr32.ts';

export { registerHeader as cHeader } from './c-header.ts';

export const createMr32: ControllerFactory = (outside, setup) => new Mr32(MR32, outside, setup);
export const createMr16: ControllerFactory = (outside, setup) => new Mr32(MR16, outside, setup);
