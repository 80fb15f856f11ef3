import type { InitialConditions } from '../parameters.ts';
import type { PlantFault } from '../components/faults.ts';
import { Rig, type DriveParameters } from './rig.ts';

/** An open-loop run as plain data, so that another simulator can be given the same one. */
export interface Experiment {
  parameters: DriveParameters;
  initial: InitialConditions;
  duration: number;
  /** In order of time. */
  gates: { at: number; mask: number }[];
  faults: { at: number; until?: number; fault: PlantFault }[];
}

/** `watch` is called for each step before it is run, with its end. */
export function runExperiment(experiment: Experiment, watch: (rig: Rig, end: number) => void): Rig {
  const rig = new Rig(experiment.parameters, experiment.initial);
  rig.onStep = (end) => watch(rig, end);
  const actions = experiment.gates.map(({ at, mask }) => ({ at, act: () => rig.plant.setGates(mask) }));
  for (const { at, until, fault } of experiment.faults) {
    let clear = () => {};
    actions.push({ at, act: () => void (clear = rig.inject(fault)) });
    if (until !== undefined) actions.push({ at: until, act: () => clear() });
  }
  for (const { at, act } of actions.sort((a, b) => a.at - b.at)) {
    if (at >= experiment.duration) break;
    rig.runTo(at);
    act();
  }
  return rig.runTo(experiment.duration);
}
