export type Interval = [from: number, to: number];

/** The stretches of time that are known, in order and apart. */
export class Coverage {
  known: Interval[] = [];

  add(from: number, to: number): void {
    const touching = this.known.filter(([start, end]) => start <= to && end >= from);
    const joined: Interval = [
      Math.min(from, touching[0]?.[0] ?? from),
      Math.max(to, touching.at(-1)?.[1] ?? to),
    ];
    this.known = [
      ...this.known.filter(([, end]) => end < from),
      joined,
      ...this.known.filter(([start]) => start > to),
    ];
  }

  gapsWithin(from: number, to: number): Interval[] {
    const gaps: Interval[] = [];
    let time = from;
    for (const [start, end] of this.known) {
      if (start >= to) break;
      if (start > time) gaps.push([time, start]);
      time = Math.max(time, end);
    }
    if (time < to) gaps.push([time, to]);
    return gaps;
  }

  forgetFrom(time: number): void {
    this.known = this.known
      .filter(([start]) => start < time)
      .map(([start, end]) => [start, Math.min(end, time)]);
  }
}
