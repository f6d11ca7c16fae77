import { byId, create } from "./dom.ts";
import type { GalleryModel } from "./protocol.ts";

/** The built-in models, in a dialog that can be searched as peplab list searches them. */
export class Gallery {
  private readonly dialog = byId("gallery", HTMLDialogElement);
  private readonly search = byId("gallery-search", HTMLInputElement);
  private readonly count = byId("gallery-count", HTMLElement);
  private readonly list = byId("gallery-list", HTMLElement);
  private models: GalleryModel[] = [];

  constructor(private readonly onChosen: (model: GalleryModel) => void) {
    byId("open-gallery", HTMLButtonElement).addEventListener("click", () => {
      this.dialog.showModal();
      this.search.select();
    });
    byId("close-gallery", HTMLButtonElement).addEventListener("click", () => {
      this.dialog.close();
    });
    this.search.addEventListener("input", () => {
      this.showMatches();
    });
    this.search.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        event.preventDefault();
        this.list.querySelector("button")?.click();
      }
    });
  }

  fill(models: GalleryModel[]): void {
    this.models = models;
    this.showMatches();
  }

  /** The name of the built-in model with this very text, if there is one. */
  nameOf(text: string): string | undefined {
    return this.models.find((model) => model.text === text)?.name;
  }

  private showMatches(): void {
    const query = this.search.value.trim().toLowerCase();
    const matches = this.models.filter((model) => query.split(/\s+/).every((word) => mentions(model, word)));
    // Enter opens the first, which should be the model of this name if there is one.
    matches.sort((a, b) => Number(b.name === query) - Number(a.name === query));
    this.count.textContent =
      matches.length === 0 ? "Nothing matches." : `${matches.length} of ${this.models.length} models`;
    this.list.replaceChildren(...matches.map((model) => this.entry(model)));
  }

  private entry(model: GalleryModel): HTMLElement {
    const button = create(
      "button",
      { type: "button" },
      create("strong", {}, model.name),
      " ",
      create("small", {}, model.topic),
      " ",
      create("span", {}, summary(model)),
    );
    button.addEventListener("click", () => {
      this.dialog.close();
      this.onChosen(model);
    });
    return create("li", {}, button);
  }
}

/** The lines of the comment that a model starts with. */
function header(model: GalleryModel): string[] {
  const comment = /^(#.*\n)*/.exec(model.text)?.[0] ?? "";
  return comment.split("\n").map((line) => line.slice(1).trim());
}

/** The first line of the header, and as many more as its last sentence needs. */
function summary(model: GalleryModel): string {
  const lines = header(model);
  const last = lines.findIndex((line) => line.endsWith("."));
  return lines.slice(0, Math.max(last, 0) + 1).join(" ");
}

function mentions(model: GalleryModel, word: string): boolean {
  return [model.name, model.topic, ...header(model)].join(" ").toLowerCase().includes(word);
}
