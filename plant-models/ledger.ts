import type { EnergyLedger } from './signals.ts';
import { Account } from './solver/records.ts';

export type AccountName = keyof typeof Account;

const NAMES = Object.values(Account).filter((name): name is AccountName => typeof name === 'string');
const LOSSES: AccountName[] = ['supply', 'copper', 'switches', 'diodes', 'brake', 'faults', 'friction'];

/** Less than a nanojoule is rounding, and no base for a ratio. */
const NOTHING = 1e-9;

/** No term is derived from the others, so the residual tests the solution. */
export function closeLedger(totals: ArrayLike<number>): EnergyLedger {
  const terms = Object.fromEntries(NAMES.map((name) => [name, totals[Account[name]]]));
  let given = 0;
  let taken = 0;
  for (const name of NAMES) {
    const received = name === 'source' ? -terms[name] : terms[name];
    if (received > 0) taken += received;
    else given -= received;
  }
  const useful = Math.max(terms.load, 0) + Math.max(-terms.source, 0);
  const lost = LOSSES.reduce((sum, name) => sum + terms[name], 0);
  return {
    ...(terms as Record<AccountName, number>),
    residual: Math.abs(given - taken) / Math.max(given, taken, NOTHING),
    efficiency: useful > NOTHING ? useful / (useful + lost) : undefined,
  };
}
