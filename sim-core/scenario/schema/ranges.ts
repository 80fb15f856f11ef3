import { LIMITS } from '../../base/text/limits.ts';
import { type Range, signed } from './values.ts';

// SI bounds far outside any real drive. They keep a slip of the unit from becoming a run that never ends.

export const INSTANT: Range = [0, LIMITS.duration];
export const INTERVAL: Range = [1e-9, LIMITS.duration];
export const SPEED = signed((1e6 * Math.PI) / 30);
export const ANGLE = signed(20 * Math.PI);
export const TORQUE = signed(1e5);
export const PASSIVE: Range = [0, 1e5];
export const RESISTANCE: Range = [0, 1e6];
export const SUPPLY_VOLTAGE: Range = [0, 1e4];
export const PIN_VOLTAGE = signed(100);
export const LOGIC_SUPPLY: Range = [0, 10];
export const TEMPERATURE: Range = [-100, 300];
