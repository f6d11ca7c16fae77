import { holdsDraft } from "./address.ts";
import { byId } from "./dom.ts";
import type { Draft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { type Engine, Failure } from "./engine.ts";
import { ParameterFields } from "./fields.ts";
import type { Parameter } from "./protocol.ts";
import { load, save } from "./storage.ts";

/** The text is parsed once the typing pauses for this long. */
const parseDelayMilliseconds = 300;

/** The editor and the fields, kept in the browser's storage as they change. */
export class Workspace {
  readonly editor: Editor;
  onEdited?: () => void;

  private readonly fields = new ParameterFields(byId("parameters", HTMLElement));
  private readonly free = byId("free", HTMLInputElement);
  private readonly seconds = byId("seconds", HTMLInputElement);
  private parseTimer: number | undefined;

  constructor(
    private readonly engine: Engine,
    draft: Draft,
  ) {
    this.editor = new Editor(byId("editor", HTMLElement), draft.text, () => {
      save("typed", this.draft);
      this.edited();
      this.parseSoon();
    });
    byId("settings", HTMLElement).addEventListener("input", () => {
      this.edited();
    });
    this.takeSettings(draft);
  }

  get draft(): Draft {
    return { text: this.editor.text, values: this.fields.values, free: this.free.value, seconds: this.seconds.value };
  }

  open(draft: Draft): void {
    this.editor.open(draft.text);
    this.takeSettings(draft);
    this.keep();
  }

  /** Parses a text, which runs none of it, and shows its parameters or marks its error. */
  async parse(text: string, signal?: AbortSignal): Promise<Parameter[]> {
    const isCurrent = (): boolean => text === this.editor.text;
    if (isCurrent()) {
      clearTimeout(this.parseTimer);
    }
    try {
      const parameters = await this.engine.call("ReadParameters", ["model.pep", text], signal);
      this.editor.mark(text, []);
      if (isCurrent()) {
        this.fields.show(parameters);
      }
      return parameters;
    } catch (error) {
      this.editor.mark(text, error instanceof Failure ? [error.message] : []);
      throw error;
    }
  }

  private takeSettings(draft: Draft): void {
    this.fields.reset(draft.values);
    this.free.value = draft.free;
    this.seconds.value = draft.seconds;
    this.offerRestore();
    this.parseSoon(0);
  }

  private parseSoon(delay = parseDelayMilliseconds): void {
    clearTimeout(this.parseTimer);
    this.parseTimer = window.setTimeout(() => {
      // An error is marked in the editor, which is all that it needs while the user is typing.
      this.parse(this.editor.text).catch(() => undefined);
    }, delay);
  }

  private edited(): void {
    this.keep();
    this.offerRestore();
    forgetAddress();
    this.onEdited?.();
  }

  private keep(): void {
    byId("unsaved", HTMLElement).hidden = save("shown", this.draft);
  }

  private offerRestore(): void {
    const typed = load("typed");
    byId("restore", HTMLButtonElement).hidden = typed === undefined || typed.text === this.editor.text;
  }
}

/** Takes a shared model out of the address, since a reload would put it back in place of newer text. */
export function forgetAddress(): void {
  byId("shared", HTMLElement).hidden = true;
  if (holdsDraft(location.hash)) {
    history.replaceState(null, "", location.pathname + location.search);
  }
}
