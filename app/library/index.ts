// The whole public API. Whatever is exported here keeps working in every later release.
import { loadScenario as loadFrom } from '../../sim-core/scenario/load-scenario.ts';
import type { Scenario as Loaded } from '../../sim-core/scenario/scenario.ts';
import type { RawValue } from '../../sim-core/base/units/unit.ts';
import { runScenario as runLoaded } from '../../sim-core/session/session.ts';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { startRun as startLoaded, type Run, type RunOptions } from '../../sim-core/session/run.ts';
import type { SimulationOptions } from '../../sim-core/engine/simulation.ts';
import { nodeFiles, resolveScenario } from '../node/files.ts';

export { FLOATING } from '../../sim-core/mcu/controller.ts';
export { functionController } from '../../sim-core/mcu/controllers/function-controller.ts';
export { InputError } from '../../sim-core/base/input-error.ts';
export { RunCancelled } from '../../sim-core/session/run.ts';

export type { LoadModel } from '../../plant-models/parameters.ts';
export type { Controller, ControllerFactory, Outside } from '../../sim-core/mcu/controller.ts';
export type {
  ControlInputs,
  ControlLaw,
  Duties,
} from '../../sim-core/mcu/controllers/function-controller.ts';
export type { RunEvent } from '../../sim-core/base/run-event.ts';
export type { Plugin } from '../../sim-core/engine/plugin.ts';
export type { Command, RunStatus } from '../../sim-core/session/run.ts';
export type { SampleBlock } from '../../sim-core/analysis/trace/recorder.ts';
export type { Run, RunOptions, RunResult, SimulationOptions };

declare const loaded: unique symbol;

/** A scenario that has been read and checked, with its presets and files. It can be run any number of times. */
export interface Scenario {
  readonly [loaded]: true;
  readonly name: string;
  readonly file: string;
  /** Seconds. */
  readonly duration: number;
  readonly warnings: readonly string[];
}

export interface LoadOptions {
  /** Values by dotted path, as `--set` takes them. */
  set?: Record<string, RawValue>;
  /** An image in place of the scenario's. */
  firmware?: string;
  /** YAML in place of the file's content. The path then only says where relative paths start. */
  text?: string;
}

/** Takes a path, or the name of a shipped example. Rejects with an InputError that names file, line and cause. */
export async function loadScenario(nameOrPath: string, options: LoadOptions = {}): Promise<Scenario> {
  const path = options.text === undefined ? resolveScenario(nameOrPath) : nameOrPath;
  // Whether anything drives the gates is known only when the run is started.
  return (await loadFrom(path, nodeFiles, { ...options, controlled: true })) as Loaded & Scenario;
}

/** Runs flat out and gives the verdict. */
export function runScenario(scenario: Scenario, options?: SimulationOptions): Promise<RunResult> {
  return runLoaded(scenario as Loaded & Scenario, options);
}

/** Gives a run's streams. It begins in a later task, so whoever subscribes right away misses nothing. */
export function startRun(scenario: Scenario, options?: RunOptions): Promise<Run> {
  return startLoaded(scenario as Loaded & Scenario, options);
}
