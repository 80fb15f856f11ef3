import { Slot } from './layout.ts';

/** Names for the registers in the kernel's memory. kernel/registers.ts says what they are. */
export class Registers {
  constructor(protected readonly slots: Int32Array) {}

  get a(): number {
    return this.slots[Slot.A];
  }
  set a(value: number) {
    this.slots[Slot.A] = value;
  }

  get hx(): number {
    return this.slots[Slot.Hx];
  }
  set hx(value: number) {
    this.slots[Slot.Hx] = value;
  }

  get sp(): number {
    return this.slots[Slot.Sp];
  }
  set sp(value: number) {
    this.slots[Slot.Sp] = value;
  }

  get ccr(): number {
    return this.slots[Slot.Ccr];
  }
  set ccr(value: number) {
    this.slots[Slot.Ccr] = value;
  }

  get mask(): number {
    return this.slots[Slot.Mask];
  }
  set mask(value: number) {
    this.slots[Slot.Mask] = value;
  }

  get pc(): number {
    return this.slots[Slot.Pc];
  }
  set pc(value: number) {
    this.slots[Slot.Pc] = value;
  }

  get currentPc(): number {
    return this.slots[Slot.CurrentPc];
  }
  set currentPc(value: number) {
    this.slots[Slot.CurrentPc] = value;
  }

  get limit(): number {
    return this.slots[Slot.Limit];
  }
  set limit(value: number) {
    this.slots[Slot.Left] += value - this.slots[Slot.Limit];
    this.slots[Slot.Limit] = value;
  }

  get stackFloor(): number {
    return this.slots[Slot.StackFloor];
  }
  set stackFloor(value: number) {
    this.slots[Slot.StackFloor] = value;
  }

  get requests(): number {
    return this.slots[Slot.Requests];
  }
  set requests(value: number) {
    this.slots[Slot.Requests] = value;
  }
}
