/**
 * The PWMMC as its block diagrams draw it: a prescaler, a counter, flip-flops and down-counters, all clocked
 * once per bus cycle. It shares no code with the event-driven module.
 */
export class TickPwmmc {
  config = 0x0c;
  /** FAULT1 to FAULT4 and IS1 to IS3, in the bus cycle that `tick` is about to make. */
  faultPins = [0, 0, 0, 0];
  sensePins = [0, 0, 0];
  pins = ['Z', 'Z', 'Z', 'Z', 'Z', 'Z'];

  private bytes: Record<string, number> = { PMODH: 0x0f, PMODL: 0xff };
  private locked = new Set<string>();
  private pwmfSeen = false;
  private ldokSeenClear = false;
  private frozenLow?: number;

  private modulus = 0xfff;
  private divisor = 1;
  private values = [0, 0, 0, 0, 0, 0];
  private enabledFor = 0;
  private prescaler = 0;
  private counter = 0;
  private down = false;
  private cyclesLeft = 0;
  private inUse = [0, 1, 2, 3, 4, 5];
  private manual = false;

  private pairs = [0, 1, 2].map(() => ({ input: 0, timer: 0, latched: 0, lastSense: 0 }));
  private faults = [0, 1, 2, 3].map(() => ({ samples: [0, 0], pin: 0, flag: 0, latch: 0 }));
  private software = [0, 0];

  constructor() {
    this.reset();
  }

  reset() {
    const { PMODH, PMODL } = this.bytes;
    this.bytes = {
      PMODH,
      PMODL,
      PCTL1: 0,
      PCTL2: 0,
      FCR: 0,
      FTACK: 0,
      PWMOUT: 0,
      DEADTM: 0xff,
      DISMAP: 0xff,
    };
    for (let n = 1; n <= 6; n++) this.bytes[`PVAL${n}H`] = this.bytes[`PVAL${n}L`] = 0;
    this.config = 0x0c;
    this.locked.clear();
    this.pwmfSeen = this.ldokSeenClear = this.manual = false;
    this.frozenLow = undefined;
    this.divisor = 1;
    this.values.fill(0);
    this.software = [0, 0];
    for (const pair of this.pairs) pair.input = pair.timer = pair.latched = 0;
    this.faults.forEach((fault, n) => {
      const pin = this.faultPins[n];
      Object.assign(fault, { samples: [pin, pin], pin, flag: 0, latch: 0 });
    });
  }

  peek(name: string): number {
    if (name === 'FSR')
      return this.faults.reduce((fsr, { pin, flag }, n) => fsr + (2 * pin + flag) * 4 ** n, 0);
    if (name === 'PCNTH') return this.counter >> 8;
    if (name === 'PCNTL') return this.frozenLow ?? this.counter & 0xff;
    return this.bytes[name];
  }

  read(name: string): number {
    const value = this.peek(name);
    if (name === 'PCTL1') {
      this.pwmfSeen = this.bit('PCTL1', 4) === 1;
      this.ldokSeenClear = this.bit('PCTL1', 1) === 0;
    }
    if (name === 'PCNTH') this.frozenLow ??= this.counter & 0xff;
    if (name === 'PCNTL') this.frozenLow = undefined;
    return value;
  }

  write(name: string, value: number) {
    if (name === 'PCTL1') {
      const clearing = this.pwmfSeen && (value & 0x10) === 0;
      if (clearing) this.pwmfSeen = false;
      const pwmf = clearing ? 0 : this.bit('PCTL1', 4);
      const ldok = value & 2 && (this.bit('PCTL1', 1) || this.ldokSeenClear) ? 1 : 0;
      if (ldok) this.ldokSeenClear = false;
      this.bytes.PCTL1 = (value & 0xed) | (pwmf << 4) | (ldok << 1);
    } else if (name === 'FTACK') {
      this.faults.forEach((fault, n) => (fault.flag &= ~(value >> (2 * n))));
    } else if (!this.locked.has(name)) {
      this.bytes[name] = value & ({ PMODH: 0x0f, PCTL2: 0xdf, PWMOUT: 0x7f }[name] ?? 0xff);
      if (name === 'DEADTM' || name === 'DISMAP') this.locked.add(name);
    }
  }

  requested(): string[] {
    const names = this.faults.flatMap(({ flag }, n) =>
      flag && this.bit('FCR', 2 * n + 1) ? [`FAULT${n + 1}`] : [],
    );
    return this.bit('PCTL1', 4) && this.bit('PCTL1', 5) ? [...names, 'PWM'] : names;
  }

  tick() {
    const cycleStart = this.count();
    const running = this.enabledFor > 1;
    const outctl = this.bit('PWMOUT', 6) === 1;
    if (outctl) this.manual = true;
    else if (cycleStart || !this.bit('PCTL1', 0)) this.manual = false;

    let active = this.inUse.map((register, n) => {
      if (this.manual) return this.bit('PWMOUT', n);
      return running && this.compare(this.values[register]) ? 1 : 0;
    });
    if ((this.config & 0x10) === 0) active = this.pairs.flatMap((_, n) => this.deadTime(n, active));
    this.sense(running);
    const disabled = this.protect(cycleStart || outctl);
    this.pins = active.map((on, n) => {
      const negative = (this.config >> (n % 2 ? 6 : 5)) & 1;
      return running || this.manual ? String((disabled[n] ? 0 : on) ^ negative) : 'Z';
    });
  }

  private bit(name: string, bit: number) {
    return (this.bytes[name] >> bit) & 1;
  }

  private compare(value: number) {
    if (this.modulus === 0) return value > 0;
    return this.down ? this.counter <= value : this.counter < value;
  }

  /** Returns true at a cycle start. */
  private count(): boolean {
    this.enabledFor = this.bit('PCTL1', 0) ? this.enabledFor + 1 : 0;
    if (this.enabledFor < 2) {
      this.counter = this.prescaler = this.cyclesLeft = 0;
      return false;
    }
    if (this.enabledFor === 2) for (const pair of this.pairs) pair.latched = 0;
    else {
      if (++this.prescaler < this.divisor) return false;
      this.prescaler = 0;
      this.counter += this.down ? -1 : 1;
      const top = this.modulus !== 0 && this.counter === this.modulus;
      if (top && (this.config & 0x80) === 0) this.down = true;
      const ended = this.modulus === 0 ? this.counter < 0 : this.down ? this.counter === 0 : top;
      if (!ended) return false;
    }
    if (this.cyclesLeft === 0) this.reload();
    this.cyclesLeft--;
    this.down = this.modulus === 0;
    this.counter = this.down ? 0xfff : 0;
    this.inUse = [0, 1, 2, 3, 4, 5];
    if ((this.config & 0x10) === 0) {
      this.pairs.forEach(({ latched }, n) => {
        this.inUse[2 * n] += this.bit('PCTL1', 3) ? latched : this.bit('PCTL2', 4 - n);
      });
    }
    return true;
  }

  private reload() {
    const word = (name: string) => this.bytes[`${name}H`] * 256 + this.bytes[`${name}L`];
    if (this.bit('PCTL1', 1)) {
      this.modulus = word('PMOD');
      this.divisor = [1, 2, 4, 8][this.bytes.PCTL2 % 4];
      this.values = [1, 2, 3, 4, 5, 6]
        .map((n) => word(`PVAL${n}`))
        .map((value) => (value > 0x7fff ? 0 : value));
    }
    this.bytes.PCTL1 = (this.bytes.PCTL1 & ~2) | 0x10;
    this.pwmfSeen = false;
    this.cyclesLeft = [1, 2, 4, 8][this.bytes.PCTL2 >> 6];
  }

  private deadTime(n: number, active: number[]): number[] {
    const pair = this.pairs[n];
    const input = active[2 * n];
    if (input !== pair.input) pair.timer = this.bytes.DEADTM;
    else if (pair.timer > 0 && --pair.timer === 0) {
      const bit = 2 * n + (input ? 0 : 1);
      this.bytes.FTACK = (this.bytes.FTACK & ~(1 << bit)) | (pair.lastSense << bit);
    }
    pair.input = input;
    if (pair.timer > 0) return [0, 0];
    return input ? [1, 0] : [0, this.manual ? active[2 * n + 1] : 1];
  }

  private sense(running: boolean) {
    const lastOfClock = this.prescaler === this.divisor - 1;
    let midCycle = this.counter === this.modulus && this.prescaler === 0;
    if (this.modulus === 0) midCycle = this.counter === 0 && lastOfClock;
    else if (this.config & 0x80) midCycle = this.counter === this.modulus - 1 && lastOfClock;
    const isens = (this.bytes.PCTL1 >> 2) % 4;
    this.pairs.forEach((pair, n) => {
      pair.lastSense = this.sensePins[n];
      if ((isens === 2 && pair.timer > 0) || (isens === 3 && running && midCycle))
        pair.latched = pair.lastSense;
    });
  }

  private protect(releaseTest: boolean): boolean[] {
    this.faults.forEach((fault, n) => {
      const byLevel = n % 2 === 1;
      const pin = fault.samples[0] & fault.samples[1];
      const rose = pin === 1 && fault.pin === 0;
      fault.samples = [fault.samples[1], this.faultPins[n]];
      fault.pin = pin;
      if (rose) fault.flag = 1;
      const cleared = this.bit('FCR', 2 * n) ? !pin : !fault.flag && !(byLevel && pin);
      if (byLevel ? pin : rose) fault.latch = 1;
      else if (releaseTest && cleared) fault.latch = 0;
    });
    this.software = this.software.map((latch, n) => this.bit('PCTL1', 7 - n) || (releaseTest ? 0 : latch));
    const [x, y] = [0, 1].map(
      (n) => this.faults[2 * n].latch || this.faults[2 * n + 1].latch || this.software[n],
    );
    const map = (bit: number) => this.bit('DISMAP', bit);
    return [
      (x && map(7)) || y,
      (x && map(5)) || (y && map(6)),
      (x && map(4)) || y,
      x || (y && map(3)),
      (x && map(2)) || (y && map(1)),
      x || (y && map(0)),
    ].map(Boolean);
  }
}
