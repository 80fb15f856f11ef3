import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromJSONSchema } from 'zod';
import { scenarioJsonSchema } from './json-schema.ts';
import { referencePage } from './reference.ts';
import { starterScenario } from './starter.ts';
import { HEAD, IMAGE, load, MOTOR } from './testing/load.ts';
import { plainOf } from './tree.ts';
import { treeFromText } from './yaml-tree.ts';

const root = new URL('../../', import.meta.url);
const examples = import.meta.glob<string>('../../scenarios/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

describe('the JSON Schema', () => {
  const schema = fromJSONSchema(scenarioJsonSchema() as never);
  const accepts = (text: string) => schema.safeParse(plainOf(treeFromText(text, 'test'))).success;

  it('accepts every example, the starter, and partial mappings that extend others', () => {
    const partial = `${HEAD.replace('small', '{ extends: small, kv: 1 rpm/V }')}board: { extends: default, pins: { FAULT2: { above: 5 A } } }`;
    const texts = Object.entries({ ...examples, starter: starterScenario('a.elf'), partial });
    expect(texts.length).toBeGreaterThan(5);
    expect(texts.filter(([, text]) => !accepts(text)).map(([name]) => name)).toEqual([]);
  });

  it.each([
    'suply: {}',
    'load: { torqe: 1 Nm }',
    'events: [{ at: 1 ms, fault: short }]',
    'board: { pins: { PWM1: xh } }',
  ])('marks %s', (added) => {
    expect(accepts(HEAD + added)).toBe(false);
  });
});

describe('the reference page', () => {
  it('is current: "npm run docs" writes it', () => {
    expect(readFileSync(new URL('docs/scenario.md', root), 'utf8')).toBe(referencePage());
  });

  it('opens with an example that loads', async () => {
    const example = /```yaml\n([^]*?)```/.exec(referencePage())![1];
    const files = { 'build/drive.elf': IMAGE, '/lib/motors/maxon-ec45-flat-30w.yaml': MOTOR };
    expect((await load(example, files)).events).toHaveLength(3);
  });
});

describe('the starter', () => {
  it('loads with an awkward path, also with its commented lines put to use', async () => {
    const path = 'my build/#1: é.s19';
    const text = starterScenario(path, { motor: 'small', variables: ['a', 'target_rpm'] });
    expect((await load(text, { [path]: IMAGE })).firmware?.files).toEqual([path]);
    const used = await load(text.replace(/# (?=set:|crystal:|pins:|events:| {2}(-|P|F)|- )/g, ''), {
      [path]: IMAGE,
    });
    expect(used).toMatchObject({
      firmware: { set: { target_rpm: 100 } },
      board: { crystal: 4_915_200 },
      events: { length: 3 },
      expect: { length: 3 },
    });
  });
});
