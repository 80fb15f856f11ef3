import { standardKeymap } from '@codemirror/commands';
import { StreamLanguage } from '@codemirror/language';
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

const KEYWORD =
  /^(?:break|case|continue|default|do|else|for|goto|if|return|sizeof|switch|while|__?\w*(?:interrupt|asm|at))\b/;
const TYPE =
  /^(?:bool|char|const|double|enum|extern|float|inline|int|long|short|(?:un)?signed|static|struct|typedef|union|void|volatile|\w+_t)\b/;

/** Enough of C to colour it. */
const cLanguage = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/^\/\/.*/)) return 'comment';
    if (stream.match(/^#\s*[a-z]+/)) return 'meta';
    if (stream.match(/^(["'])(?:\\.|.)*?\1/)) return 'string';
    if (stream.match(/^\d[\w.]*/)) return 'number';
    if (stream.match(KEYWORD)) return 'keyword';
    if (stream.match(TYPE)) return 'typeName';
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

class Dot extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}
const [SET, POSSIBLE] = [new Dot('dot set'), new Dot('dot')];
const CURRENT = Decoration.line({ class: 'current' });

type ReadValue = (name: string) => Promise<{ name: string; value: number; unit: string } | undefined>;

const valueUnderPointer = (readValue: ReadValue): Extension =>
  hoverTooltip(async ({ state }, position) => {
    const word = state.wordAt(position);
    if (!word) return null;
    const holders = /(?:\w+(?:\[\d+\])?\.)*$/.exec(
      state.sliceDoc(state.doc.lineAt(position).from, word.from),
    )?.[0];
    const name = (holders ?? '') + state.sliceDoc(word.from, word.to);
    const found = await readValue(name).catch(() => undefined);
    if (!found) return null;
    const textContent = `${found.name} = ${showValue(found.value, found.unit, 10)}`;
    const dom = Object.assign(document.createElement('div'), { className: 'value-tip mono', textContent });
    return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
  });

/** It outlives its panel, and with it the cursor. */
export class SourceEditor {
  readonly view = new EditorView();
  private shown = { file: '', text: '' };
  private readonly marks = new Compartment();
  private readonly extensions: Extension;
  private readonly toggleOnClick = {
    mousedown: (view: EditorView, { from }: { from: number }): boolean => {
      this.toggleLine(this.shown.file, view.state.doc.lineAt(from).number);
      return true;
    },
  };

  constructor(
    private readonly toggleLine: (file: string, line: number) => void,
    readValue: ReadValue,
  ) {
    this.extensions = [
      this.marks.of([]),
      lineNumbers({ domEventHandlers: this.toggleOnClick }),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Source code' }),
      keymap.of(standardKeymap),
      drawSelection(),
      valueUnderPointer(readValue),
      cLanguage,
      codeLook,
    ];
  }

  toggleAtCursor(): void {
    const { doc, selection } = this.view.state;
    this.toggleLine(this.shown.file, doc.lineAt(selection.main.head).number);
  }

  showSource(file: string, text: string): void {
    if (file === this.shown.file && text === this.shown.text) return;
    this.shown = { file, text };
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** `lines` has every line with code, and whether a breakpoint stands on it. */
  markLines(lines: ReadonlyMap<number, boolean>, current: number | undefined): void {
    const { doc } = this.view.state;
    const dots = [...lines]
      .filter(([line]) => line <= doc.lines)
      .map(([line, set]) => (set ? SET : POSSIBLE).range(doc.line(line).from));
    const markers = RangeSet.of(dots, true);
    const highlighted =
      current !== undefined && current <= doc.lines ? [CURRENT.range(doc.line(current).from)] : [];
    this.view.dispatch({
      effects: this.marks.reconfigure([
        gutter({ class: 'dots', markers: () => markers, domEventHandlers: this.toggleOnClick }),
        EditorView.decorations.of(Decoration.set(highlighted)),
      ]),
    });
  }

  goToLine(line: number): void {
    const { doc } = this.view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).from;
    const { top, bottom } = this.view.lineBlockAt(anchor);
    const { scrollTop, clientHeight } = this.view.scrollDOM;
    const inSight = top > scrollTop && bottom + 2 * this.view.defaultLineHeight < scrollTop + clientHeight;
    this.view.dispatch({
      selection: { anchor },
      effects: inSight ? [] : EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
  }
}
