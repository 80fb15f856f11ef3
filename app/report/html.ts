import { VERSION } from '../node/version.ts';
import { type Markup, markup } from './markup.ts';
import {
  diagnosticsOf,
  type Finished,
  namesOf,
  type Outcome,
  STATUS_WORDS,
  statusOf,
  tally,
} from './outcome.ts';
import { plots } from './plot.ts';
import { type Section, sectionsOf, verdictText } from './sections.ts';
import { STYLE } from './style.ts';

export interface ReportContext {
  /** The text of each scenario, motor and board file, by path. */
  sources: ReadonlyMap<string, string>;
  /** The options that changed the scenarios, such as `--set fw.kp=60`. */
  changes: string[];
}

const DETAIL = { eventsOfEachKind: 50, serialLines: 200, binaryBytes: 256 };

function badge(status: keyof typeof STATUS_WORDS): Markup {
  return markup`<span class="status ${status}">${STATUS_WORDS[status]}</span>`;
}

function table(rows: readonly (readonly (string | Markup)[])[]): Markup {
  return markup`<table>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table>\n`;
}

function section({ title, rows }: Section): Markup {
  const judged = ([word, ...rest]: string[]): (string | Markup)[] => [
    badge(word === 'pass' ? 'passed' : 'failed'),
    ...rest,
  ];
  return markup`<h3>${title}</h3>\n${table(title === 'Expectations' ? rows.map(judged) : rows)}`;
}

function inputs({ scenario, result }: Finished, { sources, changes }: ReportContext): Markup {
  const facts = [
    ['firmware', scenario.firmware?.files.join(', ')],
    ['SHA-256 of its contents', result.firmwareHash],
    ['changed by', changes.join(' ')],
  ].filter((row): row is string[] => Boolean(row[1]));
  const texts = scenario.inputs
    .filter((file) => sources.has(file))
    .map(
      (file, index) =>
        markup`<details${index === 0 && ' open'}><summary>${file}</summary><pre>${sources.get(file)}</pre></details>\n`,
    );
  return markup`<h3>Inputs</h3>\n${table(facts)}${texts}`;
}

function details(outcome: Finished, context: ReportContext): Markup {
  const { scenario, result, traces } = outcome;
  const sections = sectionsOf(result, DETAIL);
  const verdicts = sections.filter(({ title }) => ['Expectations', 'Measures', 'Notes'].includes(title));
  const warnings = [...scenario.warnings, ...diagnosticsOf(result)];
  return markup`<p class="quiet">${outcome.file}: ${verdictText(result)}</p>
${scenario.description && markup`<p>${scenario.description}</p>`}
${verdicts.map(section)}
${section({ title: 'Diagnostics', rows: warnings.length > 0 ? warnings.map((warning) => [warning]) : [['None.']] })}
<h3>Waveforms</h3>
<p class="quiet">Bands span the lowest and highest true values. Dashed lines mark faults, trips, resets and shoot-through.</p>
${plots(traces, scenario.duration, result.events)}
${sections.filter((each) => !verdicts.includes(each)).map(section)}${inputs(outcome, context)}`;
}

/** One page that needs no network and runs no script. */
export function htmlReport(outcomes: readonly Outcome[], context: ReportContext): string {
  const names = namesOf(outcomes);
  const title = outcomes.length === 1 ? names[0] : tally(outcomes);
  const contents = outcomes.map((outcome, index) => [
    badge(statusOf(outcome)),
    markup`<a href="#run-${index}">${names[index]}</a>`,
    outcome.file,
  ]);
  const runs = outcomes.map(
    (outcome, index) => markup`<section id="run-${index}">
<h2>${names[index]} ${badge(statusOf(outcome))}</h2>
${'error' in outcome ? markup`<pre>${outcome.error.message}</pre>` : details(outcome, context)}
</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} - Dyno08</title>
<style>${STYLE}</style>
<h1>Dyno08 ${VERSION} report</h1>
${outcomes.length > 1 && markup`<h2>${title}</h2>\n${table(contents)}`}${runs}</html>\n`.text;
}
