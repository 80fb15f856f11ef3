import type { Configuration } from '../circuit/configuration.ts';
import type { Sum } from '../circuit/variables.ts';
import { kernel, numbers, type Address } from './kernel.ts';

// Hands derived equations to the kernel. Its lists grow at the front, so those whose order counts go in reverse.

function setWeights(formula: Address, sum: Sum): Address {
  for (let variable = 0; variable < sum.length; variable++)
    if (sum[variable] !== 0) kernel.setWeight(formula, variable, sum[variable]);
  return formula;
}

export const writeFormula = (sum: Sum): Address => setWeights(kernel.newFormula(), sum);

export function writeConfiguration(configuration: Configuration): Address {
  const { mode, windingRate, safeCurrent, linkConductance, sourceConnected, sourceHoldsLink } = configuration;
  const table = kernel.newConfiguration(mode, windingRate, safeCurrent);
  const [drawn, supplied] = [configuration.drawn, configuration.supplied].map(writeFormula);
  kernel.setLink(table, drawn, supplied, linkConductance, sourceConnected, sourceHoldsLink);
  for (const { variable, rate, voltageGain, shares } of configuration.states.toReversed())
    setWeights(kernel.addState(table, variable, voltageGain, ...shares), rate);
  for (const { variable, current } of configuration.dependents)
    setWeights(kernel.addDependent(table, variable), current);
  for (const { inflow, diode } of configuration.islands.toReversed())
    setWeights(kernel.addInflow(table, diode), inflow);
  for (const { margin, bit, isCurrent, isNear } of configuration.guards.toReversed()) {
    setWeights(kernel.addGuard(table, bit, isCurrent, false), margin);
    if (isNear) setWeights(kernel.addGuard(table, bit, isCurrent, true), margin);
  }
  for (const { account, a, b, weight } of configuration.losses) kernel.setLoss(table, account, a, b, weight);
  return table;
}

export function writeGains(gains: readonly number[]): Address {
  const address = kernel.reserve(8 * gains.length);
  numbers.set(gains, address / 8);
  return address;
}
