import { inAddressRoom } from '../address-room.ts';
import { KERNEL_BINARY } from './kernel-binary.js';
import { ACCOUNTS, type Account, type Output } from './numbering.ts';
import { Drive, Loads, Peaks, Progress, Rotor, ShaftPoint, type News } from './records.ts';

/** Of a byte in the kernel's memory. */
export type Address = number;

/** What ../kernel/index.ts exports. */
interface Kernel extends Record<RecordName | 'totals', { value: Address }> {
  memory: WebAssembly.Memory;
  bytesInUse(): number;
  resetCircuit(inductors: number): void;
  stored(store: number): number;
  storedAfter(store: number, s: number): number;
  setStored(store: number, value: number): void;

  plan(gates: number, time: number, limit: number): number;
  plannedMode(): number;
  placeOf(output: Output): Address;
  waveOf(output: Output): Address;
  setFence(output: Output, low: number, high: number): void;
  escapes(length: number): number;
  book(length: number): void;
  advance(elapsed: number, whole: number): News;

  reserve(bytes: number): Address;
  newFormula(): Address;
  setWeight(formula: Address, variable: number, weight: number): void;
  newConfiguration(mode: number, windingRate: number, safeCurrent: number): Address;
  setLink(
    to: Address,
    drawn: Address,
    supplied: Address,
    conductance: number,
    sourceConnected: boolean,
    sourceHoldsLink: boolean,
  ): void;
  addState(to: Address, variable: number, voltageGain: number, ...shares: number[]): Address;
  addDependent(to: Address, variable: number): Address;
  addInflow(to: Address, diode: number): Address;
  addGuard(to: Address, bit: number, isCurrent: boolean, toNear: boolean): Address;
  setLoss(of: Address, account: Account, a: number, b: number, weight: number): void;
}
type RecordName = 'drive' | 'loads' | 'point' | 'rotor' | 'progress' | 'peaks';

/** What ../kernel/host.ts imports. */
export interface Host {
  deriveConfiguration(mode: number): Address;
  deriveGains(mode: number, length: number): Address;
  deriveOutput(mode: number, output: number): Address;
  sampleLoads(): void;
}

/**
 * A thread has one kernel, since V8 calls a single instance several times faster than many, and reserves gigabytes
 * of address space for each. Plants take turns: while one is out, it keeps a copy of the kernel's memory.
 */
export class Tenancy {
  private kept = BLANK;

  constructor(readonly host: Host) {}

  /** Call before any use of the kernel or its records. */
  enter(): void {
    if (tenant !== this) this.moveIn();
  }

  private moveIn(): void {
    if (tenant) tenant.kept = bytes.slice(0, kernel.bytesInUse());
    bytes.set(this.kept);
    this.kept = BLANK;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    tenant = this;
  }
}

let tenant: Tenancy | undefined;

function currentHost(): Host {
  if (!tenant) throw new Error('The kernel was used by a plant that had not entered it.');
  return tenant.host;
}

const host: Host = {
  deriveConfiguration: (mode) => currentHost().deriveConfiguration(mode),
  deriveGains: (mode, length) => currentHost().deriveGains(mode, length),
  deriveOutput: (mode, output) => currentHost().deriveOutput(mode, output),
  sampleLoads: () => currentHost().sampleLoads(),
};

const module = new WebAssembly.Module(KERNEL_BINARY);
const instance = inAddressRoom(() => new WebAssembly.Instance(module, { host: { ...host } }));
export const kernel = { ...instance.exports } as unknown as Kernel;

/** The kernel's memory, which never grows. */
export const numbers = new Float64Array(kernel.memory.buffer);
const bytes = new Uint8Array(kernel.memory.buffer);
const BLANK = bytes.slice(0, kernel.bytesInUse());

/** An object whose fields are those of a record in the kernel's memory. */
function mirror<Fields extends object>(name: RecordName, fields: Fields): Fields {
  const first = kernel[name].value / 8;
  const accessors = Object.keys(fields).map((key, place): [string, PropertyDescriptor] => [
    key,
    {
      enumerable: true,
      get: () => numbers[first + place],
      set: (value: number) => (numbers[first + place] = value),
    },
  ]);
  return Object.defineProperties({}, Object.fromEntries(accessors)) as Fields;
}

export const drive = mirror('drive', new Drive());
export const loads = mirror('loads', new Loads());
export const point = mirror('point', new ShaftPoint());
export const rotor = mirror('rotor', new Rotor());
export const progress = mirror('progress', new Progress());
export const peaks = mirror('peaks', new Peaks());
/** By Account. */
export const totals = new Float64Array(kernel.memory.buffer, kernel.totals.value, ACCOUNTS);
