import { CANCELLED } from '../solver/numbering.ts';

/** A weight for each variable, as solver/numbering.ts counts them. */
export type Sum = number[];

export function variableSum(variable: number): Sum {
  const sum: Sum = [];
  while (sum.length < variable) sum.push(0);
  sum.push(1);
  return sum;
}

/** Adds up factor·sum. Weights that cancel become exactly zero, which keeps the equations sparse. */
export function combine(parts: [factor: number, sum: Sum][]): Sum {
  const total: Sum = [];
  const sizes: number[] = [];
  for (let part = 0; part < parts.length; part++) {
    const factor = parts[part][0];
    const sum = parts[part][1];
    for (let variable = 0; factor !== 0 && variable < sum.length; variable++) {
      if (variable === total.length) {
        total.push(0);
        sizes.push(0);
      }
      if (sum[variable] === 0) continue;
      total[variable] += factor * sum[variable];
      sizes[variable] += Math.abs(factor * sum[variable]);
    }
  }
  for (let variable = 0; variable < total.length; variable++) {
    if (Math.abs(total[variable]) <= CANCELLED * sizes[variable]) total[variable] = 0;
  }
  return total;
}
