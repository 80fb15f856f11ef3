import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CODEWARRIOR_MAP } from '../../sim-core/firmware/testing/codewarrior.ts';
import { nodeFiles } from '../node/files.ts';
import { DRIVE_SCENARIO, exampleImage, userProject } from '../testing/project.ts';
import { FileService } from './file-service.ts';
import { findSource } from './sources.ts';
import { UserStore } from './user-store.ts';

const REFUSED = /only files that you chose/;
const { library } = nodeFiles;

async function opened(more = {}) {
  const project = userProject(more);
  const again = () => new FileService(new UserStore(project.home));
  const files = new FileService(new UserStore(project.home), { path: project.scenario, set: {} });
  const { content } = await files.open(project.scenario);
  return { ...project, files, again, revision: content!.revision };
}

describe('what the page may touch', () => {
  test('a file that was neither chosen nor named is refused by every call', async () => {
    const { files, folder, unnamed, scenario } = await opened({ 'other.yaml': 'a: 1' });
    await files.load(scenario, DRIVE_SCENARIO, {});
    for (const path of [
      unnamed,
      `${folder}/other.yaml`,
      `${folder}/build/../private.txt`,
      `${library}/../package.json`,
    ]) {
      await expect(files.read(path)).rejects.toThrow(REFUSED);
      await expect(files.open(path)).rejects.toThrow(REFUSED);
      await expect(files.content(path)).rejects.toThrow(REFUSED);
      await expect(files.stamps([path])).rejects.toThrow(REFUSED);
      await expect(files.readSource(path)).rejects.toThrow(REFUSED);
      await expect(files.load(path, DRIVE_SCENARIO, {})).rejects.toThrow(REFUSED);
      await expect(files.save(path, 'x', undefined)).rejects.toThrow(REFUSED);
      await expect(files.keepDraft({ path, text: 'x' })).rejects.toThrow(REFUSED);
    }
    await expect(files.list(folder)).rejects.toThrow(REFUSED);
    await expect(files.list(`${library}-not`)).rejects.toThrow(REFUSED);
  });

  test('an input can be read once the scenario has loaded, and never written', async () => {
    const { files, scenario, image } = await opened();
    await expect(files.read(image)).rejects.toThrow(REFUSED);
    expect(await files.load(scenario, DRIVE_SCENARIO, {})).toHaveProperty('scenario.duration', 0.25);
    expect(await files.read(image)).toEqual(exampleImage('hall-drive'));
    await expect(files.save(image, 'x', undefined)).rejects.toThrow(REFUSED);
  });

  test('naming a file as the image does not hand it over unless it is one', async () => {
    const { files, scenario, unnamed } = await opened();
    expect(
      await files.load(scenario, DRIVE_SCENARIO.replace('build/drive.elf', 'private.txt'), {}),
    ).toHaveProperty('failure');
    await expect(files.read(unnamed)).rejects.toThrow(REFUSED);
  });

  test('examples can be read, and not written', async () => {
    const { files } = await opened();
    const example = await files.open(`${library}/speed-step.yaml`);
    expect(example.origin).toBe('example');
    await expect(files.save(example.path, example.content!.text, example.content!.revision)).rejects.toThrow(
      /never changed/,
    );
  });

  test('an export never replaces the scenario or an input, under any name', async () => {
    const { files, scenario, image, folder } = await opened();
    await files.load(scenario, DRIVE_SCENARIO, {});
    symlinkSync(`${folder}/build`, `${folder}/link`, 'junction');
    for (const path of [scenario, image, `${folder}/link/drive.elf`]) {
      await expect(files.export(path, new Uint8Array([1]))).rejects.toThrow(/is an input/);
    }
    await files.export(`${folder}/out.csv`, new Uint8Array([49]));
    expect(readFileSync(`${folder}/out.csv`, 'utf8')).toBe('1');
  });
});

test('a bare image takes the readable symbols beside it, unless it is an ELF', async () => {
  const { files, folder, image } = await opened({
    'bare/drive.s19': 'S10480009DDE\n',
    'bare/drive.cdb': '',
    'bare/DRIVE.MAP': CODEWARRIOR_MAP,
    'build/DRIVE.MAP': CODEWARRIOR_MAP,
  });
  expect((await files.open(files.choose(`${folder}/bare/drive.s19`))).symbols).toBe(
    `${folder}/bare/DRIVE.MAP`,
  );
  expect((await files.open(files.choose(image))).symbols).toBeUndefined();
});

describe('saving', () => {
  test('writes nothing over a file that has changed since it was read', async () => {
    const { files, scenario, revision } = await opened();
    writeFileSync(scenario, 'theirs');
    expect(await files.save(scenario, 'mine', revision)).toBeUndefined();
    expect(await files.save(scenario, 'mine', undefined)).toBeUndefined();
    expect(readFileSync(scenario, 'utf8')).toBe('theirs');
    const saved = await files.save(scenario, 'mine', (await files.content(scenario))!.revision);
    expect(await files.content(scenario)).toEqual({ text: 'mine', revision: saved });
  });

  test('keeps Windows line ends, and leaves no other file behind', async () => {
    const { files, scenario, folder, revision } = await opened({ 'drive.yaml': 'a: 1\r\nb: 2\r\n' });
    const before = readdirSync(folder);
    const saved = await files.save(scenario, 'a: 1\nb: 3\n', revision);
    expect(readFileSync(scenario, 'utf8')).toBe('a: 1\r\nb: 3\r\n');
    expect(await files.content(scenario)).toEqual({ text: 'a: 1\nb: 3\n', revision: saved });
    expect(readdirSync(folder)).toEqual(before);
  });
});

test('comments in another code page survive a save byte for byte', async () => {
  const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, index) => 0x80 + index));
  const file = (value: string) =>
    Buffer.concat([Buffer.from('# '), upperHalf, Buffer.from(`\na: ${value}\n`)]);
  const { files, scenario, revision } = await opened({ 'drive.yaml': file('1') });
  const { text } = (await files.content(scenario))!;
  const next = await files.save(scenario, text.replace('a: 1', 'a: 2'), revision);
  expect(readFileSync(scenario)).toEqual(file('2'));
  await files.save(scenario, 'a: 2 Ω', next);
  expect(readFileSync(scenario, 'utf8')).toBe('a: 2 Ω');
});

describe('from one start to the next', () => {
  test('a recent file can be opened again without a dialog', async () => {
    const { again, scenario } = await opened();
    expect(await again().recentFiles()).toEqual([scenario]);
    expect((await again().open(scenario)).content?.text).toBe(DRIVE_SCENARIO);
  });

  test('a draft can be opened even if its file has gone', async () => {
    const { files, again, scenario, revision } = await opened();
    await files.keepDraft({ path: scenario, text: 'unsaved', revision });
    rmSync(scenario);
    expect(await again().drafts()).toEqual([{ path: scenario, text: 'unsaved', revision }]);
    expect((await again().open(scenario)).content?.text).toBe('');
  });

  test('settings stored at the same moment are all kept, and damaged ones count as none', async () => {
    const { files, again, home } = await opened();
    writeFileSync(`${home}/preferences.json`, '{"cut');
    expect((await files.start()).preferences).toEqual({});
    await Promise.all([files.storePreference('a', 1), files.storePreference('b', [2])]);
    expect((await again().start()).preferences).toEqual({ a: 1, b: [2] });
  });
});

describe('copies from a browser', () => {
  const scenario = { name: 'drive.yaml', bytes: Buffer.from(DRIVE_SCENARIO) };

  test('an input is found by its name among the files that came with the scenario', async () => {
    const { files } = await opened();
    const [path] = await files.copies.keep([
      scenario,
      { name: 'DRIVE.ELF', bytes: exampleImage('hall-drive') },
    ]);
    expect((await files.open(files.choose(path))).origin).toBe('copy');
    expect(await files.load(path, DRIVE_SCENARIO, {})).toHaveProperty('scenario.name', 'My drive');
  });

  test('a copy reaches no file outside those', async () => {
    const { files, image } = await opened();
    const [path] = await files.copies.keep([scenario]);
    const loaded = await files.load(files.choose(path), DRIVE_SCENARIO.replace('build/drive.elf', image), {});
    expect(loaded).toHaveProperty(
      'failure.reason',
      expect.stringMatching(/drive\.elf.*together with the scenario/),
    );
  });

  test('a name cannot lead out of their folder', async () => {
    const { files } = await opened();
    const [path] = await files.copies.keep([{ ...scenario, name: '../../..\\drive.yaml' }]);
    expect(path.slice(files.copies.folder.length)).toMatch(/^\/\w+\/drive\.yaml$/);
    await expect(files.copies.keep([{ ...scenario, name: '..' }])).rejects.toThrow(/plain name/);
  });
});

describe('sources for the debugger', () => {
  test('are found by the end of a path from another machine, in any letter case', async () => {
    const { image } = userProject({ 'Sources/Main.c': 'main', 'common/hall.c': 'hall', 'src/pwm.c': 'pwm' });
    expect(await findSource('C:/Work/Drive/sources/main.c', [image])).toBe('main');
    expect(await findSource('../common/hall.c', [image])).toBe('hall');
    expect(await findSource('pwm.c', [image])).toBe('pwm');
  });

  test('are only source files, and only near the image', async () => {
    const { folder, image } = userProject({ 'far.c': 'far' });
    expect(await findSource('../private.txt', [image])).toBeUndefined();
    mkdirSync(`${folder}/a/b`, { recursive: true });
    symlinkSync(folder, `${folder}/a/up`, 'junction');
    for (const name of ['../../far.c', `${folder}/far.c`, 'up/far.c']) {
      expect(await findSource(name, [`${folder}/a/b/drive.elf`])).toBeUndefined();
    }
  });
});

test('`settled` waits for a save, an export and a setting that are under way', async () => {
  const { files, folder, home, scenario, revision } = await opened();
  void files.save(scenario, 'saved', revision);
  void files.export(`${folder}/run.csv`, Buffer.from('exported'));
  void files.storePreference('theme', 'dark');
  await files.settled();
  expect(
    [scenario, `${folder}/run.csv`, `${home}/preferences.json`].map((path) => readFileSync(path, 'utf8')),
  ).toEqual(['saved', 'exported', expect.stringContaining('dark')]);
});

test("dialogs open beside the open file, and never among the examples or a browser's copies", async () => {
  const { files, folder, image, scenario } = await opened();
  await files.open(files.choose(image));
  expect(await files.workingFolder()).toBe(`${folder}/build`);
  await files.open(scenario);
  expect(await files.workingFolder()).toBe(folder);
  const [copy] = await files.copies.keep([{ name: 'copy.yaml', bytes: Buffer.from('') }]);
  for (const path of [`${library}/speed-step.yaml`, files.choose(copy)]) {
    await files.open(path);
    expect(await files.workingFolder()).toBe(folder);
  }
  expect(await new FileService(new UserStore(`${folder}/new-home`)).workingFolder()).toBeUndefined();
});
