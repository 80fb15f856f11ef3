import { uniform } from '../../../../base/random.ts';

/** Seeded choices for the comparisons with tick-by-tick models. */
export function dice(seed: number) {
  let index = 0;
  const share = () => uniform(seed, 0, index++);
  const below = (limit: number) => Math.floor(share() * limit);
  return {
    below,
    chance: (probability: number) => share() < probability,
    pick: <T>(choices: readonly T[]) => choices[below(choices.length)],
    /** Each bit of `mask`, with this probability. */
    bits: (mask: number, probability: number) =>
      [1, 2, 4, 8, 16, 32, 64, 128].reduce((set, bit) => (share() < probability ? set | bit : set), 0) & mask,
  };
}
export type Dice = ReturnType<typeof dice>;
