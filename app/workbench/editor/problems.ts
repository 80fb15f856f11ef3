import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { InputError } from '../../../sim-core/base/input-error.ts';
import { messageOf } from '../ui/notices.ts';

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  /** Where in the open text, if it lies there. */
  line?: number;
  column?: number;
}

export function problemOf(error: unknown, scenarioPath: string): Problem {
  if (error instanceof InputError && error.place?.file === scenarioPath) {
    return { severity: 'error', message: error.reason, line: error.place.line, column: error.place.column };
  }
  return { severity: 'error', message: messageOf(error) };
}

/** Warnings come as text that begins with their place. */
export function problemOfWarning(warning: string, scenarioPath: string): Problem {
  const place =
    warning.startsWith(scenarioPath) && /^:(\d+)(?::(\d+))?: /.exec(warning.slice(scenarioPath.length));
  if (!place) return { severity: 'warning', message: warning };
  const message = warning.slice(scenarioPath.length + place[0].length);
  return { severity: 'warning', message, line: Number(place[1]), column: Number(place[2] ?? 1) };
}

/** The key or value that begins at the problem's place. */
export function rangeOf({ line = 1, column = 1 }: Problem, doc: Text): { from: number; to: number } {
  const { from: start, text } = doc.line(Math.min(line, doc.lines));
  const at = Math.min(column - 1, text.length);
  const ending = /[{[]/.test(text.slice(0, at)) ? /\s*[,}\]]|:(\s|$)|\s+#|$/ : /:(\s|$)|\s+#|\s*$/;
  return { from: start + at, to: start + at + text.slice(at).search(ending) };
}

export function diagnosticsOf(problems: Problem[], doc: Text): Diagnostic[] {
  return problems
    .filter(({ line }) => line !== undefined)
    .map((problem) => ({ ...rangeOf(problem, doc), severity: problem.severity, message: problem.message }));
}
