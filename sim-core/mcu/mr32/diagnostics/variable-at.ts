import type { Firmware, Variable } from '../../../firmware/firmware.ts';

/** The variable that holds this byte. One without a type is known to hold only its first. */
export const variableAt = ({ variables }: Firmware, byte: number): Variable | undefined =>
  variables.find(({ address, type }) => byte >= address && byte < address + (type?.size ?? 1));
