/** The input, in CodeMirror. Tab is left to the browser, so the keyboard is never trapped. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cppLanguage } from "@codemirror/lang-cpp";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Position } from "../src/lp/input-error.js";

/** Enough for constraints and for SMT-LIB. */
const CONSTRAINTS = StreamLanguage.define({
  token(stream): string | null {
    if (stream.match(/^(#|\/\/).*/) || (stream.sol() && stream.match(/^\s*;.*/))) return "comment";
    if (stream.match(/^[\d.]+/)) return "number";
    if (stream.match(/^(\w+:|(or|and|integer|m(ax|in)imi[sz]e|assert|forall)\b)/)) return "keyword";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

/** Carries the offset of the line to point at, if any. */
const point = StateEffect.define<number | undefined>();

const pointedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lines, { effects, docChanged }): DecorationSet {
    const effect = effects.find((each) => each.is(point));
    if (!effect) return docChanged ? Decoration.none : lines;
    if (effect.value === undefined) return Decoration.none;
    return Decoration.set(Decoration.line({ class: "pointed" }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
    private readonly onRun: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  load(text: string, isC: boolean): void {
    const run = (): boolean => {
      this.onRun();
      return true;
    };
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      pointedLine,
      EditorView.lineWrapping,
      isC ? cppLanguage : CONSTRAINTS,
      syntaxHighlighting(classHighlighter),
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Input" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  /** Underlines the word at the position. */
  markError({ line, column }: Position, message: string): void {
    const { state } = this.view;
    const { from: start, to: end } = state.doc.line(Math.min(line, state.doc.lines));
    const from = Math.min(start + column - 1, end);
    const to = Math.max(state.wordAt(from)?.to ?? 0, Math.min(from + 1, end));
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: "error", message }]));
    this.reveal(from);
  }

  clearError(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  pointAt(line: number | undefined): void {
    const { doc } = this.view.state;
    const offset = line && line <= doc.lines ? doc.line(line).from : undefined;
    this.view.dispatch({ effects: point.of(offset) });
    if (offset !== undefined) this.reveal(offset);
  }

  /** Scrolls the editor only. CodeMirror's own way would move the page from under the pointer. */
  private reveal(offset: number): void {
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(offset);
    if (top < scrollDOM.scrollTop || bottom + 8 > scrollDOM.scrollTop + scrollDOM.clientHeight) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
    }
  }
}
