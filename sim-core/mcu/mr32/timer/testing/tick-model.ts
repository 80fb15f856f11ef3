interface TickChannel {
  control: number;
  flag: boolean;
  armed: boolean;
  value: number;
  noCompare: boolean;
  noCapture: boolean;
  level: number;
  max: boolean;
  current: number;
  lastWritten: number;
}

/** A timer as its block diagram draws it, clocked once per bus cycle. It shares no code with the module. */
export class TickTimer {
  /** The outside level of each channel pin, then of the clock pin. */
  readonly inputs: number[];
  inBreak = false;

  private readonly channels: TickChannel[];
  private status = { control: 0x20, flag: false, armed: false };
  private count = 0;
  private prescaler = 0;
  private modulo = 0xffff;
  private noOverflow = false;
  private frozenLow?: number;
  /** Each input at the end of the last three bus cycles, newest first. */
  private readonly history: number[][];

  constructor(channelCount: number) {
    this.channels = Array.from({ length: channelCount }, () => ({ value: 0 }) as TickChannel);
    this.inputs = Array(channelCount + 1).fill(0);
    this.history = this.inputs.map(() => [0, 0, 0]);
    this.reset();
  }

  reset() {
    this.status = { control: 0x20, flag: false, armed: false };
    this.count = this.prescaler = 0;
    this.modulo = 0xffff;
    this.noOverflow = this.inBreak = false;
    this.frozenLow = undefined;
    for (const channel of this.channels) {
      Object.assign(channel, { control: 0, flag: false, armed: false, noCompare: false, noCapture: false });
      Object.assign(channel, { level: 1, max: false, current: 0, lastWritten: 0 });
    }
  }

  /** Who has each pin: 'port', 'Z' for an input, or the level driven. */
  owners(): string[] {
    const channelPins = this.channels.map(({ control, level }, n) => {
      if (this.lent(n) || (control & 0x0c) === 0) return 'port';
      return control & 0x30 ? String(level) : 'Z';
    });
    return [...channelPins, this.status.control % 8 === 7 ? 'Z' : 'port'];
  }

  /** The channels, then the overflow. */
  requests(): boolean[] {
    return [...this.channels, this.status].map(
      ({ flag, control }, n) => flag && control >= 0x40 && !this.lent(n),
    );
  }

  /** Registers are named without the timer's prefix: SC, CNTH, SC0, CH0L. */
  peek(name: string): number {
    const channel = this.channels[Number(name[2])];
    if (name.startsWith('SC'))
      return (channel ?? this.status).control + ((channel ?? this.status).flag ? 0x80 : 0);
    if (name === 'CNTL' && this.frozenLow !== undefined) return this.frozenLow;
    const word = name.startsWith('CNT') ? this.count : name.startsWith('MOD') ? this.modulo : channel.value;
    return name.endsWith('H') ? word >> 8 : word % 256;
  }

  read(name: string): number {
    const value = this.peek(name);
    const n = Number(name[2]);
    if (name.startsWith('SC') && value >= 0x80 && !this.inBreak)
      (this.channels[n] ?? this.status).armed = true;
    if (name === 'CNTH') this.frozenLow ??= this.count % 256;
    if (name === 'CNTL') this.frozenLow = undefined;
    if (/CH.H/.test(name) && !this.inCompareMode(n)) this.channels[n].noCapture = true;
    if (/CH.L/.test(name)) this.channels[n].noCapture = false;
    return value;
  }

  write(name: string, value: number) {
    const n = Number(name[2]);
    const channel = this.channels[n];
    const high = name.endsWith('H');
    const merged = (word: number) => (high ? value * 256 + (word % 256) : word - (word % 256) + value);
    const ownersBefore = this.owners();
    if (name.startsWith('SC')) {
      const register = channel ?? this.status;
      if (value < 0x80 && register.armed && !this.inBreak) register.flag = register.armed = false;
      if (channel) this.writeChannelControl(channel, value & (n % 2 ? 0x5f : 0x7f));
      else {
        register.control = value & 0x67;
        if (value & 0x10) this.count = this.prescaler = 0;
      }
    } else if (name.startsWith('MOD')) {
      this.modulo = merged(this.modulo);
      this.noOverflow = high;
    } else if (name.startsWith('CH')) {
      channel.value = merged(channel.value);
      if (!high) channel.noCompare = false;
      else if (this.inCompareMode(n)) channel.noCompare = true;
      const even = this.channels[n - (n % 2)];
      if (!high && even.control & 0x20) even.lastWritten = n % 2;
    }
    this.owners().forEach((owner, pin) => {
      if (owner === 'Z' && ownersBefore[pin] !== 'Z') this.history[pin].fill(this.inputs[pin]);
    });
  }

  /** Ends one bus cycle, with `inputs` as they then are, and begins the next. */
  tick() {
    this.history.forEach((levels, pin) => levels.unshift(this.inputs[pin]) && levels.pop());
    if (this.status.control & 0x20 || this.inBreak) return;
    const edge = (pin: number, to: number) => this.history[pin][1] === to && this.history[pin][2] !== to;
    const select = this.status.control % 8;
    this.prescaler = (this.prescaler + 1) % 64;
    if (select === 7 ? edge(this.channels.length, 1) : this.prescaler % 2 ** select === 0)
      this.clockCounter();
    this.channels.forEach((channel, n) => {
      const captured = (channel.control & 0x04 && edge(n, 1)) || (channel.control & 0x08 && edge(n, 0));
      if (!captured || this.inCompareMode(n) || channel.noCapture) return;
      Object.assign(channel, { value: this.count, flag: true, armed: false });
    });
  }

  private lent(n: number) {
    return n % 2 === 1 && (this.channels[n - 1].control & 0x20) !== 0;
  }

  private inCompareMode(n: number) {
    return this.lent(n) || (this.channels[n].control & 0x30) !== 0;
  }

  private writeChannelControl(channel: TickChannel, control: number) {
    if ((control & 0x20) !== (channel.control & 0x20)) channel.current = channel.lastWritten = 0;
    channel.control = control;
    if ((control & 0x30) === 0) channel.max = false;
    if ((control & 0x0c) === 0) channel.level = control & 0x10 ? 0 : 1;
  }

  private clockCounter() {
    const overflow = this.count === this.modulo;
    this.count = overflow ? 0 : (this.count + 1) % 65536;
    if (this.count === this.modulo && !this.noOverflow)
      Object.assign(this.status, { flag: true, armed: false });
    this.channels.forEach((channel, n) => {
      if (this.lent(n) || !this.inCompareMode(n)) return;
      const action = (channel.control >> 2) % 4;
      const toggles = overflow && (channel.control & 2) !== 0;
      const wasMax = channel.max;
      if (overflow) Object.assign(channel, { max: channel.control % 2 === 1, current: channel.lastWritten });
      const registers = this.channels[n + channel.current];
      const match = registers.value === this.count && !registers.noCompare;
      if (match) Object.assign(channel, { flag: true, armed: false });
      if (action === 0) return;
      if (toggles) channel.level = wasMax || channel.max ? Number(action !== 3) : 1 - channel.level;
      else if (match && !channel.max) channel.level = [0, 1 - channel.level, 0, 1][action];
    });
  }
}
