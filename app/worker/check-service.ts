import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import { Assessment } from '../../sim-core/engine/assessment.ts';
import { createSimulation } from '../../sim-core/engine/simulation.ts';

export const checkService = {
  /** Rejects with what would keep the scenario from starting: pins, variables and expressions. Runs nothing. */
  async check(scenario: Scenario): Promise<void> {
    new Assessment(await createSimulation(scenario)).stop();
  },
};

export type CheckService = typeof checkService;
