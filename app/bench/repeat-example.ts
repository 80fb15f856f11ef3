// A program: it runs the example that it is given over and over, and prints each run's rate in a JSON list.
import { timer } from './timer.ts';

const SIMULATED_SECONDS = 10;

const time = await timer(process.argv[2]);
const rates: number[] = [];
for (let simulated = 0; simulated < SIMULATED_SECONDS;) {
  const { rate, result } = await time();
  rates.push(rate);
  simulated += result.time;
}
console.log(JSON.stringify(rates));
