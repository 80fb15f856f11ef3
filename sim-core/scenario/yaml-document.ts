import {
  Composer,
  type CST,
  type Document,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type YAMLError,
} from 'yaml';
import { InputError, type Place } from '../base/input-error.ts';
import { normalizeText } from '../base/text/decode.ts';
import { describeBytes, describeCount, LIMITS } from '../base/text/limits.ts';

const MOST_PROBLEMS = 100;

export interface YamlDocument {
  document: Document.Parsed;
  /** The text that the document's offsets count in. */
  source: string;
  placeAtOffset: (offset: number) => Place;
}

/** Text pasted from a web page or a PDF has non-breaking spaces, which YAML does not take for spacing. */
function withPlainSpaces(text: string): string {
  const odd = /[\u00a0\u2007\u2009\u202f]/g;
  if (!odd.test(text)) return text;
  return text.replace(/"(?:[^"\\\n]|\\.)*"|[^"]+/g, (run) => (run[0] === '"' ? run : run.replace(odd, ' ')));
}

/** Checks the limits as it reads, since the parser takes several hundred bytes for each token. */
function* tokens(
  source: string,
  lines: LineCounter,
  placeAt: YamlDocument['placeAtOffset'],
): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  const refuse = (reason: string): never => {
    throw new InputError(reason, placeAt(parser.offset));
  };
  let count = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(source)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    // Beside the collections, the stack holds the document and the scalar under way.
    if (parser.stack.length > LIMITS.yamlDepth + 2)
      refuse(`This is nested deeper than the limit of ${LIMITS.yamlDepth}.`);
    if (lexeme[0] > ' ' && ++count > LIMITS.yamlTokens) {
      refuse(`This file passes the limit of ${describeCount(LIMITS.yamlTokens)} keys, values and marks.`);
    }
  }
  yield* parser.end();
}

function explain(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT') return 'This line is indented with a tab. YAML needs spaces.';
  if (/^\s*(\/[/*]|```)/.test(line)) return 'This line is not YAML. A comment begins with #.';
  if (error.code === 'BAD_DQ_ESCAPE') {
    return `${error.message}. Between double quotes a backslash begins an escape: use single quotes, or none.`;
  }
  if (/[{[].*\w\[\d+\]/.test(line)) {
    return `${error.message}. Inside { } or [ ], a name with brackets needs quotes: 'fw.gains[1]'.`;
  }
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY') {
    return 'This is not valid YAML. Check the indentation here and on the next line, and put quotes around text that holds ": ".';
  }
  return `This is not valid YAML. ${error.message}.`;
}

const CLOSERS: Record<string, string | undefined> = { '[': ']', '{': '}', '"': '"', "'": "'" };

/** The parser notices an open bracket or quote only where it gives up, often many lines on. */
function unclosedBefore(offset: number, document: Document.Parsed, source: string): number | undefined {
  let found: number | undefined;
  visit(document, {
    Value(_, node) {
      const [start, end] = node.range ?? [offset, offset];
      const closer = isScalar(node) || node.flow ? CLOSERS[source[start]] : undefined;
      if (
        closer &&
        start < offset &&
        !source
          .slice(start + 1, end)
          .trimEnd()
          .endsWith(closer)
      )
        found = start;
    },
  });
  return found;
}

function newComposer(): Composer {
  // The library's own check for repeated keys takes quadratic time; the tree builder makes it instead.
  const composer = new Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  // It has no option to stop collecting errors, and a file can hold enough of them to fill the memory.
  const collect: (...problem: unknown[]) => void = composer['onError'];
  let count = 0;
  composer['onError'] = (...problem: unknown[]): void => {
    const isWarning = problem[3] === true;
    if (++count <= MOST_PROBLEMS || (!isWarning && composer['errors'].length === 0)) collect(...problem);
  };
  return composer;
}

export function parseYaml(text: string, file: string): YamlDocument {
  if (text.length > LIMITS.yamlBytes) {
    throw new InputError(`This file is larger than the limit of ${describeBytes(LIMITS.yamlBytes)}.`, {
      file,
    });
  }
  const source = withPlainSpaces(normalizeText(text));
  const lines = new LineCounter();
  const placeAtOffset = (offset: number): Place => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  const [document, second] = newComposer().compose(tokens(source, lines, placeAtOffset), true, source.length);
  const error = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (error) {
    const open = /closing|end with/.test(error.message)
      ? unclosedBefore(error.pos[0], document, source)
      : undefined;
    if (open !== undefined) {
      throw new InputError(
        `This ${source[open]} has no ${CLOSERS[source[open]]} to close it.`,
        placeAtOffset(open),
      );
    }
    const place = placeAtOffset(error.pos[0]);
    const start = lines.lineStarts[(place.line ?? 1) - 1];
    throw new InputError(explain(error, source.slice(start, start + 300).split('\n')[0]), place);
  }
  if (
    second &&
    second.range[1] > second.range[0] &&
    source.slice(second.range[0]).replace(/^---/, '').trim()
  ) {
    throw new InputError('A second document begins here. A file holds one.', placeAtOffset(second.range[0]));
  }
  return { document, source, placeAtOffset };
}
