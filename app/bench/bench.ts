import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import type { Figure } from './figure.ts';

interface Section {
  /** Programs that must be installed. */
  needs: string[];
  measure(): Promise<Figure[]>;
}

/** `npm run bench -- NAME...` runs only some of them. */
const SECTIONS: Record<string, Section> = {
  cpu: { needs: ['sdcc', 'shc08'], measure: async () => (await import('./cpu.ts')).cpu() },
  loop: { needs: ['sdcc', 'shc08'], measure: async () => (await import('./closed-loop.ts')).closedLoop() },
  examples: { needs: [], measure: async () => (await import('./examples.ts')).examples() },
  circuit: { needs: ['ngspice'], measure: async () => (await import('./circuit.ts')).circuit() },
  start: { needs: [], measure: async () => (await import('./process.ts')).startUp() },
  ramp: { needs: [], measure: async () => (await import('./closed-loop.ts')).ramp() },
  sweep: { needs: ['taskset'], measure: async () => (await import('./sweep.ts')).sweep() },
  tune: { needs: [], measure: async () => (await import('./sweep.ts')).tuning() },
  workbench: { needs: [], measure: async () => (await import('./workbench.ts')).workbench() },
  long: { needs: [], measure: async () => (await import('./process.ts')).longRun() },
  scale: { needs: [], measure: async () => (await import('./process.ts')).scale() },
};

const isInstalled = (program: string): boolean =>
  !spawnSync(program, ['-v'], { stdio: 'ignore', timeout: 30_000 }).error;

function line({ name, value, unit, detail = '' }: Figure): string {
  return `  ${name.padEnd(52)}${String(Number(value.toPrecision(3))).padStart(8)} ${unit.padEnd(13)}${detail}`.trimEnd();
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}. Medians of several runs.`);
for (const [name, { needs, measure }] of Object.entries(SECTIONS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  const missing = needs.filter((program) => !isInstalled(program));
  console.log(
    `\n${name}${missing.length > 0 ? `: not measured, since it needs ${missing.join(' and ')}` : ''}`,
  );
  if (missing.length > 0) continue;
  console.log((await measure()).map(line).join('\n'));
}
