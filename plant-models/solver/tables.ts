import type { Configuration } from '../circuit/configuration.ts';
import type { Sum } from '../circuit/variables.ts';
import { kernel, numbers, type Address } from './kernel.ts';
import { LINK, ONE } from './numbering.ts';

// Hands derived equations to the kernel. Its lists grow at the front, so those whose order counts go in reverse.

export function writeFormula(sum: Sum): Address {
  const formula = kernel.newFormula(sum[ONE] ?? 0);
  for (let variable = ONE + 1; variable < sum.length; variable++)
    if (sum[variable] !== 0) kernel.addTerm(formula, variable, sum[variable]);
  return formula;
}

export function writeConfiguration(configuration: Configuration): Address {
  const { mode, windingRate, safeCurrent, linkConductance, sourceConnected, sourceHoldsLink } = configuration;
  const table = kernel.newConfiguration(mode, windingRate, safeCurrent);
  const [drawn, supplied] = [configuration.drawn, configuration.supplied].map(writeFormula);
  kernel.setLink(table, drawn, supplied, linkConductance, sourceConnected, sourceHoldsLink);
  for (const { variable, rate, voltageGain, shares } of configuration.states.toReversed()) {
    const driven = writeFormula(rate.slice(0, LINK));
    kernel.addState(table, variable, writeFormula(rate), driven, voltageGain, ...shares);
  }
  for (const { variable, current } of configuration.dependents)
    kernel.addDependent(table, variable, writeFormula(current));
  for (const { inflow, diode } of configuration.islands.toReversed())
    kernel.addIsland(table, writeFormula(inflow), diode);
  for (const { margin, bit, isCurrent, isNear } of configuration.guards.toReversed())
    kernel.addGuard(table, writeFormula(margin), bit, isCurrent, isNear);
  for (const { account, a, b, weight } of configuration.losses) kernel.addLoss(table, account, a, b, weight);
  return table;
}

export function writeGains(gains: readonly number[]): Address {
  const address = kernel.reserve(8 * gains.length);
  numbers.set(gains, address / 8);
  return address;
}
