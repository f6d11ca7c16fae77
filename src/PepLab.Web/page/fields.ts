import { create } from "./dom.ts";
import type { Parameter } from "./protocol.ts";

/** A small field for each parameter. One that is empty, or shows its default, sets nothing. */
export class ParameterFields {
  private typed = new Map<string, string>();
  private shown: Parameter[] = [];

  constructor(private readonly container: HTMLElement) {}

  get values(): [string, string][] {
    return [...this.typed];
  }

  /** Takes the values for another model, whose fields come once it is parsed. */
  reset(values: [string, string][]): void {
    this.typed = new Map(values);
    this.shown = [];
    this.container.replaceChildren();
  }

  show(parameters: Parameter[]): void {
    // New fields would take the focus from one that is being typed in.
    if (JSON.stringify(parameters) !== JSON.stringify(this.shown)) {
      this.shown = parameters;
      this.container.replaceChildren(...parameters.map((parameter) => this.field(parameter)));
    }
  }

  private field({ name, fallback }: Parameter): HTMLElement {
    const value = this.typed.get(name) ?? fallback;
    const input = create("input", { value, placeholder: fallback, spellcheck: false, autocomplete: "off" });
    input.size = Math.min(Math.max(fallback.length, 4), 14);
    input.addEventListener("input", () => {
      const entry = input.value.trim();
      if (entry === "" || entry === fallback) {
        this.typed.delete(name);
      } else {
        this.typed.set(name, entry);
      }
    });
    return create("label", {}, name, input);
  }
}
