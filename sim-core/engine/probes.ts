import { shiftCubic, type Cubic } from '../../plant-models/cubic.ts';
import type { Waveforms } from '../board/waveforms.ts';
import type { Probe, SignalInfo } from '../base/observer.ts';

abstract class NamedProbe implements SignalInfo {
  readonly name: string;
  readonly unit: string;
  readonly kind: SignalInfo['kind'];
  readonly group: SignalInfo['group'];
  readonly description: string | undefined;

  constructor({ name, unit, kind, group, description }: SignalInfo) {
    this.name = name;
    this.unit = unit;
    this.kind = kind;
    this.group = group;
    this.description = description;
  }
}

export class PlantProbe extends NamedProbe implements Probe {
  constructor(
    info: SignalInfo,
    private readonly waveforms: Waveforms,
    private readonly signal: number,
    private readonly scale: number,
  ) {
    super(info);
  }

  valueAt(time: number): number {
    return this.scale * this.waveforms.valueAt(this.signal, time);
  }

  /** As `valueAt`, for the times at the places from `first` up to `end`. */
  fill(times: Float64Array, first: number, end: number, out: Float64Array): void {
    const { scale, waveforms } = this;
    const { origin } = waveforms;
    const cubic = waveforms.cubic(this.signal);
    const c0 = cubic[0];
    const c1 = cubic[1];
    const c2 = cubic[2];
    const c3 = cubic[3];
    for (let row = first; row < end; row++) {
      const s = times[row] > origin ? times[row] - origin : 0;
      out[row] = scale * (c0 + s * (c1 + s * (c2 + s * c3)));
    }
  }

  cubicFrom(start: number, out: Cubic): void {
    const { scale } = this;
    const cubic = this.waveforms.cubic(this.signal);
    out[0] = scale * cubic[0];
    out[1] = scale * cubic[1];
    out[2] = scale * cubic[2];
    out[3] = scale * cubic[3];
    const offset = start - this.waveforms.origin;
    if (offset > 0) shiftCubic(out, offset);
  }
}

/** Where a signal that holds between changes comes from. */
export interface HeldSource {
  read(time: number): number;
  /** Tells when the value may have changed, and returns the way to stop. A source without it is polled. */
  listen?(changed: (time: number) => void): () => void;
}

export interface ProbeFollower {
  /** The probe still has its old value during this call. */
  beforeJump(time: number): void;
}

/** While it is followed it keeps the value of the span under way, even though its source has moved on. */
export class HeldProbe extends NamedProbe implements Probe {
  value = 0;
  private followers: readonly ProbeFollower[] = [];
  private stopListening: (() => void) | undefined = undefined;

  constructor(
    info: SignalInfo,
    readonly source: HeldSource,
    readonly floating?: Probe,
  ) {
    super(info);
  }

  valueAt(time: number): number {
    return this.followers.length > 0 ? this.value : this.source.read(time);
  }

  cubicFrom(start: number, out: Cubic): void {
    out[0] = this.valueAt(start);
    out[1] = out[2] = out[3] = 0;
  }

  update(time: number): void {
    const value = this.source.read(time);
    if (Object.is(value, this.value)) return;
    const { followers } = this;
    for (let i = 0; i < followers.length; i++) followers[i].beforeJump(time);
    this.value = value;
  }

  addFollower(follower: ProbeFollower, time: number): void {
    if (this.followers.length === 0) {
      this.value = this.source.read(time);
      this.stopListening = this.source.listen?.((changed) => this.update(changed));
    }
    this.followers = [...this.followers, follower];
  }

  removeFollower(follower: ProbeFollower): void {
    this.followers = this.followers.filter((each) => each !== follower);
    if (this.followers.length > 0) return;
    this.stopListening?.();
    this.stopListening = undefined;
  }
}
