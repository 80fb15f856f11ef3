import type { Simulation } from '../../sim-core/simulation/simulation.ts';

/** What a service in the worker may do with the run on screen. */
export interface RunControl {
  /** Undefined until a scenario is loaded. Windows are simulated again on another one, never on this. */
  readonly simulation: Simulation | undefined;
  /** Runs until paused, or until the controller's debug port halts. Either way the page gets a new status. */
  resume(): void;
  pause(): void;
  /** Calls `listener` with each new simulation, before it runs: after every load and restart. */
  onSimulation(listener: (simulation: Simulation) => void): void;
  /** A rewind restores the simulation and runs it a little. It is over before `after` is called. */
  onRewind(before: () => void, after: () => void): void;
  /** Sends a notice, which the page takes with `worker.on(topic, listener)`. */
  publish(topic: string, data: unknown): void;
}
