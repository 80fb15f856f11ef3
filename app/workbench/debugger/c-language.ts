import { StreamLanguage } from '@codemirror/language';

const KEYWORD =
  /^(?:break|case|continue|default|do|else|for|goto|if|return|sizeof|switch|while|__?\w*(?:interrupt|asm|at))\b/;
const TYPE =
  /^(?:bool|char|const|double|enum|extern|float|inline|int|long|short|(?:un)?signed|static|struct|typedef|union|void|volatile|\w+_t)\b/;

/** Enough of C to colour it. */
export const cLanguage = StreamLanguage.define({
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
