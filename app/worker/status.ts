/** Where the run on screen stands. */
export interface LiveStatus {
  /** `halted` is a stop by the debugger; `ended` is a pause at the scenario's duration. */
  state: 'empty' | 'running' | 'paused' | 'halted' | 'ended' | 'failed';
  /** Seconds. */
  time: number;
  /** Simulated seconds per second, as achieved. */
  ratio: number;
  /** Rises with every load, restart and rewind: what was known of an earlier one is stale. */
  epoch: number;
}
