import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { UserStore } from '../host/user-store.ts';
import { loadScenario, runScenario } from '../library/index.ts';
import { packageRoot } from '../node/package-root.ts';
import { dyno08, scratchFolder } from '../testing/cli.ts';
import { commandsOf, filesIn, FIXTURES, INTERRUPTED_SWEEP, readText, unpackProject } from './fixture.ts';
import { fieldsOf, surfaceOf } from './surface.ts';

const manifest = JSON.parse(readText(packageRoot, 'package.json'));

/** Enough to show a changed unit, sign, default or meaning. Accuracy has its own tests. */
const TOLERANCE = 0.01;

const missing = (released: string[], now: string[]) => released.filter((each) => !now.includes(each));

const near = (value: unknown, size = Math.abs(Number(value))) =>
  typeof value === 'number' ? expect.closeTo(value, -Math.log10(2 * (TOLERANCE * size + 1e-9))) : value;

function tableOf(...path: string[]) {
  const { data, meta } = Papa.parse<Record<string, unknown>>(readText(...path), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  });
  return { titles: meta.fields!, column: (title: string) => data.map((row) => row[title]) };
}

/** A closed loop amplifies small differences, so of a run with firmware only the verdicts are compared. */
function gistOf({
  status,
  name,
  firmwareHash,
  measures,
  expectations,
  finalSpeed,
  peakPhaseCurrent,
  energy,
}) {
  const figures = { finalSpeed: near(finalSpeed), peakPhaseCurrent: near(peakPhaseCurrent) };
  const moved = Math.max(...Object.values<number>(energy).map(Math.abs));
  const accounts = Object.entries(energy).map(([account, joules]) => [account, near(joules, moved)]);
  return {
    ...{ status, name },
    expectations: expectations.map(({ expression, passed }) => ({ expression, passed })),
    measures: measures.map(({ name, unit, value }) => ({
      name,
      unit,
      ...(!firmwareHash && { value: near(value) }),
    })),
    ...(firmwareHash ? { firmwareHash } : { ...figures, energy: Object.fromEntries(accounts) }),
  };
}

describe.each(readdirSync(FIXTURES))('what was made with release %s', (version) => {
  const fixture = join(FIXTURES, version);
  const outcomes = JSON.parse(gunzipSync(readFileSync(join(fixture, 'outcomes.json.gz'))).toString());
  const written = filesIn(join(fixture, 'out'));
  let project: string;
  const inProject = (...args: string[]) => dyno08(args, { cwd: project });

  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), 'dyno08-'));
    unpackProject(fixture, project);
    cpSync(join(fixture, 'out'), join(project, 'stored'), { recursive: true });
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test('finds its commands, flags, npm scripts, scenario keys and defaults', () => {
    const schema = JSON.parse(readText(packageRoot, manifest.exports['./scenario.schema.json']));
    const now = surfaceOf(manifest, schema, (args) => dyno08(args).stdout);
    expect(missing(readText(fixture, 'surface.txt').trimEnd().split('\n'), now)).toEqual([]);
  });

  test('finds its examples and presets by name', () => {
    const names = (folder: string) =>
      readdirSync(join(project, 'examples', folder)).flatMap((name) => name.match(/.*(?=\.yaml$)/) ?? []);
    const listed = dyno08(['list']).stdout.split(/\s+/);
    expect(missing(['.', 'motors', 'boards'].flatMap(names), listed)).toEqual([]);
  });

  test('runs its motor files, which still are what the presets of their names mean', async () => {
    for (const file of filesIn(join(project, 'examples/motors'))) {
      const run = async (motor: string) =>
        runScenario(await loadScenario(join(project, 'own/defaults.yaml'), { set: { motor } }));
      const stored = await run(join(project, 'examples/motors', file));
      expect(await run(file.replace('.yaml', '')), file).toMatchObject({
        finalSpeed: near(stored.finalSpeed),
        peakPhaseCurrent: near(stored.peakPhaseCurrent),
      });
    }
  });

  test('opens its board files', () => {
    const boards = { default: 'speed-step', 'avr-six-step': 'avr-speed' };
    for (const [board, example] of Object.entries(boards)) {
      const checked = inProject(
        'check',
        `examples/${example}.yaml`,
        '--set',
        `board=${project}/examples/boards/${board}.yaml`,
      );
      expect(checked, board).toMatchObject({ status: 0, stderr: '' });
    }
  });

  test('runs its program', async () => {
    const { main } = await import(join(fixture, 'program.ts'));
    await expect(
      main(join(project, 'examples/firmware/full-voltage/full-voltage.elf')),
    ).resolves.toBeUndefined();
  });

  describe('gives its commands again', () => {
    const now = {};
    beforeAll(() => {
      for (const [name, args] of commandsOf(fixture)) now[name] = inProject(...args);
    });

    test.each(Object.keys(outcomes))('%s has the same exit status, JSON fields and results', (name) => {
      const { status, json } = outcomes[name];
      expect(now[name].status, now[name].stderr).toBe(status);
      if (!json) return;
      const printed = JSON.parse(now[name].stdout);
      expect(missing(fieldsOf(json), fieldsOf(printed))).toEqual([]);
      json.runs?.forEach((run, i) =>
        expect(printed.runs[i], run.file).toMatchObject(
          run.error ? { error: { line: run.error.line } } : gistOf(run),
        ),
      );
      if (name === 'row') expect(printed).toEqual(json);
    });

    test.each(written.filter((name) => name.endsWith('.csv')))(
      '%s has the same columns, units and values',
      (name) => {
        const [old, table] = [tableOf(fixture, 'out', name), tableOf(project, 'out', name)];
        expect(table.titles).toEqual(old.titles);
        for (const title of old.titles.filter(
          (each) => !/^(sweep$|note$|expect |reg\.|pin\.|fw\.)/.test(each),
        )) {
          const values = old.column(title);
          const size = /^(set|time|row)\b/.test(title)
            ? 0
            : Math.max(...values.map((each) => Math.abs(Number(each))));
          expect(table.column(title), title).toEqual(values.map((value) => near(value, size)));
        }
      },
    );

    test('VCD has the same variables, and JUnit the same attributes', () => {
      const kept = (name: string, pattern: RegExp) => {
        const [old, text] = [fixture, project].map((folder) => readText(folder, 'out', name).match(pattern)!);
        expect(missing(old, text)).toEqual([]);
      };
      kept('measures.vcd', /^\$(timescale|scope|var) .*/gm);
      kept('measures.xml', /<\w+| (name|classname|tests|failures|errors)="[^"]*"| \w+=/g);
    });
  });

  test('opens the scenarios that it wrote', () => {
    const files = written.filter((name) => name.endsWith('.yaml')).map((name) => `stored/${name}`);
    expect(inProject('check', '--plugin', 'own/spring.mjs', ...files).status).toBe(0);
  });

  test('merges its shards, and reads a whole sweep, without changing a byte', () => {
    const merged = (...files: string[]) => inProject('merge', ...files, '--csv', '-').stdout;
    expect(merged('stored/shard-2.csv', 'stored/shard-1.csv')).toBe(readText(fixture, 'out/merged.csv'));
    expect(merged('stored/sweep.csv')).toBe(readText(fixture, 'out/sweep.csv'));
    const { counts, figures, failures } = outcomes.sweep.json;
    expect(JSON.parse(inProject('merge', 'stored/sweep.csv', '--json').stdout)).toMatchObject({
      counts,
      figures,
      failures,
    });
  });

  test('resumes its interrupted sweep, or in another version leaves that as it is', () => {
    const journal = readText(fixture, 'resumed.csv.partial');
    cpSync(join(fixture, 'resumed.csv.partial'), join(project, 'out/resumed.csv.partial'));
    const { stderr } = inProject(...INTERRUPTED_SWEEP);
    const resumes = version === manifest.version;
    expect(stderr).toContain(resumes ? 'Resuming' : 'another version');
    const file = resumes ? 'out/resumed.csv' : 'out/resumed.csv.partial';
    expect(readText(project, file).slice(0, journal.length)).toBe(journal);
  });

  test("keeps the workbench's settings, recent files and drafts, also past a change", async () => {
    const stored = (name: string) => JSON.parse(readText(fixture, 'settings', name));
    const drafts = filesIn(join(fixture, 'settings/drafts')).map((name) => stored(`drafts/${name}`));
    const store = new UserStore(scratchFolder());
    cpSync(join(fixture, 'settings'), store.folder, { recursive: true });
    await store.storePreference('added', 1);
    await store.addRecent('/added.yaml');
    expect(await store.preferences()).toEqual({ ...stored('preferences.json'), added: 1 });
    expect(await store.recentFiles()).toEqual(['/added.yaml', ...stored('recent.json')]);
    expect(await store.drafts()).toEqual(drafts);
    for (const { path } of drafts) await store.dropDraft(path);
    expect(await store.drafts()).toEqual([]);
  });

  test('has a page that still asks for each of its settings', () => {
    const page = join(packageRoot, 'dist/workbench');
    const scripts = filesIn(page).filter((name) => /(?<!plotly)\.js$/.test(name));
    const code = scripts.map((name) => readText(page, name)).join();
    // The desktop shell reads `window`.
    const keys = Object.keys(JSON.parse(readText(fixture, 'settings/preferences.json')));
    expect(keys.filter((key) => key !== 'window' && !code.includes(`("${key}",`))).toEqual([]);
  });
});
