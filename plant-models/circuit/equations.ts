import { collocate } from './collocation.ts';
import { Configuration } from './configuration.ts';
import type { Network } from './network.ts';

/** Enough for a run whose faults come and go, and for the next run of a study to find them again. */
const NETWORKS_KEPT = 16;

interface Derived {
  configuration: Configuration;
  /** By the piece's length. */
  gains: Map<number, number[]>;
}

/** All that has been derived for one network. It depends on nothing else, so runs may share it. */
export class Equations {
  private readonly modes = new Map<number, Derived>();

  constructor(readonly network: Network) {}

  configuration(mode: number): Configuration {
    return this.derived(mode).configuration;
  }

  /** See `collocate`. */
  gains(mode: number, length: number): number[] {
    const { configuration, gains } = this.derived(mode);
    const found = gains.get(length) ?? collocate(configuration.matrix, length);
    gains.set(length, found);
    return found;
  }

  private derived(mode: number): Derived {
    const found = this.modes.get(mode) ?? {
      configuration: new Configuration(this.network, mode),
      gains: new Map(),
    };
    this.modes.set(mode, found);
    return found;
  }
}

/** The least recently used first. */
const kept = new Map<string, Equations>();

/** Equal networks share theirs, unless many others came between. */
export function equationsOf(network: Network): Equations {
  const key = JSON.stringify(network);
  const equations = kept.get(key) ?? new Equations(network);
  kept.delete(key);
  kept.set(key, equations);
  for (const oldest of kept.keys()) if (kept.size > NETWORKS_KEPT) kept.delete(oldest);
  return equations;
}
