// The export dyno08/contract. Like the rest of the public API, it keeps working in every later release.
import { readFileSync } from 'node:fs';
import { loadFirmware } from '../../sim-core/firmware/load-firmware.ts';
import { contractChecks, type ContractCheck, type Subject } from '../../sim-core/mcu/contract/suite.ts';

export type { ContractCheck };

export interface ContractSubject extends Omit<Subject, 'firmware' | 'imageOf'> {
  /** The path of the program's image, for a controller that runs one. */
  firmware?: string;
}

/** The checks that Dyno08's own controllers pass, to hand to any test runner. See docs/emulators.md. */
export function controllerContract({ firmware: file, ...subject }: ContractSubject): ContractCheck[] {
  const images = file === undefined ? [] : [{ file, bytes: readFileSync(file) }];
  return contractChecks({ ...subject, firmware: loadFirmware(images) });
}
