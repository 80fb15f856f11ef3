import type { InverterParameters } from '../parameters.ts';

export interface GateDriverState {
  times: number[];
  masks: number[];
}

/**
 * Delays each turn-on and each turn-off. A pulse or gap shorter than the difference of the two delays
 * never reaches the switch.
 */
export class GateDriver {
  /** The gates that are on, and when that may next change. Both follow from `update`. */
  gates = 0;
  nextChange = Infinity;

  private onDelay = 0;
  private offDelay = 0;
  /** The commands that still matter, oldest first. The first one's time is past all delay. */
  private times = [0];
  private masks = [0];

  configure({ turnOnDelay, turnOffDelay }: InverterParameters, time: number): void {
    // Edges that are through stay so, even if the delays grow.
    this.update(time);
    this.onDelay = turnOnDelay;
    this.offDelay = turnOffDelay;
    this.update(time);
  }

  command(mask: number, time: number): void {
    const { times, masks } = this;
    if (this.onDelay === 0 && this.offDelay === 0) {
      this.gates = masks[0] = mask;
      return;
    }
    if (times.length > 1 && times[times.length - 1] === time) {
      times.pop();
      masks.pop();
    }
    if (mask !== masks[masks.length - 1]) {
      times.push(time);
      masks.push(mask);
    }
    this.update(time);
  }

  update(time: number): void {
    const { times, masks, onDelay, offDelay } = this;
    while (times.length > 1 && times[1] + Math.max(onDelay, offDelay) <= time) {
      times.shift();
      masks.shift();
    }
    // A gate is on if its command was on throughout the window between the two delays or, where turning
    // off is the slower, at any time in it.
    let gates = masks[0];
    let next = Infinity;
    for (let i = 1; i < times.length; i++) {
      const onAt = times[i] + onDelay;
      const offAt = times[i] + offDelay;
      if (Math.min(onAt, offAt) <= time) gates = onDelay > offDelay ? gates & masks[i] : gates | masks[i];
      if (masks[i] & ~masks[i - 1] && onAt > time) next = Math.min(next, onAt);
      if (masks[i - 1] & ~masks[i] && offAt > time) next = Math.min(next, offAt);
    }
    this.gates = gates;
    this.nextChange = next;
  }

  save(): GateDriverState {
    return { times: [...this.times], masks: [...this.masks] };
  }

  restore({ times, masks }: GateDriverState, time: number): void {
    this.times = [...times];
    this.masks = [...masks];
    this.update(time);
  }
}
