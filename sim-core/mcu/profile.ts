/** Times are in seconds. */
export interface InterruptProfile {
  name: string;
  count: number;
  /** From the request to the handler's first instruction. */
  worstLatency: number;
  meanLatency: number;
  /** From entry to the end of the return. */
  worstDuration: number;
}

export interface CpuProfile {
  busFrequency: number;
  busCycles: number;
  /** Shares of the run, 0 to 1: not asleep, and inside interrupt handlers. */
  load: number;
  interruptLoad: number;
  interrupts: InterruptProfile[];
  /** Reload points that came while the interrupt for the one before was still unserved. */
  missedReloads: number;
  /** Bytes. */
  deepestStack: number;
}
