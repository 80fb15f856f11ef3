import { standardKeymap } from '@codemirror/commands';
import { Compartment, EditorState, RangeSet, type Extension } from '@codemirror/state';
import {
  Decoration,
  drawSelection,
  EditorView,
  gutter,
  GutterMarker,
  hoverTooltip,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { codeLook } from '../editor/code-look.ts';
import { showValue } from '../ui/format.ts';
import { cLanguage } from './c-language.ts';
import { toggleLine } from './debug-state.ts';
import { session } from '../session/session.ts';

class Dot extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}
const [SET, POSSIBLE] = [new Dot('dot set'), new Dot('dot')];
const CURRENT = Decoration.line({ class: 'current' });

let shown = { file: '', text: '' };
const marks = new Compartment();

const toggleOnClick = {
  mousedown(view: EditorView, { from }: { from: number }): boolean {
    toggleLine(shown.file, view.state.doc.lineAt(from).number);
    return true;
  },
};

const valueUnderPointer = hoverTooltip(async ({ state }, position) => {
  const word = state.wordAt(position);
  if (!word) return null;
  const holders = /(?:\w+(?:\[\d+\])?\.)*$/.exec(
    state.sliceDoc(state.doc.lineAt(position).from, word.from),
  )?.[0];
  const name = (holders ?? '') + state.sliceDoc(word.from, word.to);
  const found = await session.worker.readValue(name).catch(() => undefined);
  if (!found) return null;
  const textContent = `${found.name} = ${showValue(found.value, found.unit, 10)}`;
  const dom = Object.assign(document.createElement('div'), { className: 'value-tip mono', textContent });
  return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
});

const extensions: Extension = [
  marks.of([]),
  lineNumbers({ domEventHandlers: toggleOnClick }),
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ 'aria-label': 'Source code' }),
  keymap.of(standardKeymap),
  drawSelection(),
  valueUnderPointer,
  cLanguage,
  codeLook,
];

export const sourceEditor = new EditorView();

export function toggleAtCursor(): void {
  const { doc, selection } = sourceEditor.state;
  toggleLine(shown.file, doc.lineAt(selection.main.head).number);
}

export function showSource(file: string, text: string): void {
  if (file === shown.file && text === shown.text) return;
  shown = { file, text };
  sourceEditor.setState(EditorState.create({ doc: text, extensions }));
}

/** `lines` has every line with code, and whether a breakpoint stands on it. */
export function markLines(lines: ReadonlyMap<number, boolean>, current: number | undefined): void {
  const { doc } = sourceEditor.state;
  const dots = [...lines]
    .filter(([line]) => line <= doc.lines)
    .map(([line, set]) => (set ? SET : POSSIBLE).range(doc.line(line).from));
  const markers = RangeSet.of(dots, true);
  const highlighted =
    current !== undefined && current <= doc.lines ? [CURRENT.range(doc.line(current).from)] : [];
  sourceEditor.dispatch({
    effects: marks.reconfigure([
      gutter({ class: 'dots', markers: () => markers, domEventHandlers: toggleOnClick }),
      EditorView.decorations.of(Decoration.set(highlighted)),
    ]),
  });
}

export function goToLine(line: number): void {
  const { doc } = sourceEditor.state;
  const anchor = doc.line(Math.min(line, doc.lines)).from;
  const { top, bottom } = sourceEditor.lineBlockAt(anchor);
  const { scrollTop, clientHeight } = sourceEditor.scrollDOM;
  const inSight = top > scrollTop && bottom + 2 * sourceEditor.defaultLineHeight < scrollTop + clientHeight;
  sourceEditor.dispatch({
    selection: { anchor },
    effects: inSight ? [] : EditorView.scrollIntoView(anchor, { y: 'center' }),
  });
}
