import { expect, it } from 'vitest';
import { closeLedger, type AccountName } from './ledger.ts';
import { Account, ACCOUNTS } from './solver/records.ts';

function ledgerOf(terms: Partial<Record<AccountName, number>>) {
  const totals = new Float64Array(ACCOUNTS);
  for (const [name, joules] of Object.entries(terms)) totals[Account[name as AccountName]] = joules;
  return closeLedger(totals);
}

it('shows energy that is missing as the residual', () => {
  expect(ledgerOf({ source: 10, copper: 2, load: 6, kinetic: 1 })).toMatchObject({
    residual: 0.1,
    efficiency: 0.75,
  });
});

it('gives the efficiency of a generator, and none where nothing useful came out', () => {
  expect(ledgerOf({ source: -8, diodes: 2, load: -10 })).toMatchObject({ residual: 0, efficiency: 0.8 });
  expect(ledgerOf({ kinetic: -3, friction: 3 })).toMatchObject({ residual: 0, efficiency: undefined });
  expect(ledgerOf({})).toMatchObject({ residual: 0, efficiency: undefined });
});
