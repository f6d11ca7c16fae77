import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { pepLanguage } from "./language.ts";
import type { Word } from "./protocol.ts";

/** How the libraries place a message: file:line:column: at 'text': reason. */
const placedMessage = /\.pep:(\d+):(\d+): at (?:'(.*?)…?'|the end of the line): (.*)/;

/** Marks a change that is the opening of a model, and not the user's typing. */
const opening = "open";

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(parent: HTMLElement, text: string, onTyped: () => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      EditorView.lineWrapping,
      // Tab is left to the browser, so that the keyboard can leave the editor.
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      this.language.of(pepLanguage([])),
      EditorView.contentAttributes.of({ "aria-label": "Model", tabindex: "0" }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((change) => change.docChanged && !change.isUserEvent(opening))) {
          onTyped();
        }
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the text, in a step that can be undone. */
  open(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, userEvent: opening });
  }

  focus(): void {
    this.view.focus();
  }

  learn(words: Word[]): void {
    this.view.dispatch({ effects: this.language.reconfigure(pepLanguage(words)) });
  }

  /** Marks those of the messages that name a place, unless the text that they are about has been edited since. */
  mark(text: string, messages: string[]): void {
    if (text === this.text) {
      const diagnostics = messages.flatMap((message) => locate(message, this.view.state.doc) ?? []);
      this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    }
  }
}

function locate(message: string, text: Text): Diagnostic | undefined {
  const [, lineNumber, column, quoted = "", reason] = placedMessage.exec(message) ?? [];
  if (reason === undefined || Number(lineNumber) < 1 || Number(lineNumber) > text.lines) {
    return undefined;
  }
  const line = text.line(Number(lineNumber));
  const from = Math.min(line.from + Number(column) - 1, line.to);
  const severity = message.startsWith("warning:") ? "warning" : "error";
  return { from, to: Math.min(from + quoted.length, line.to), severity, message: reason };
}
