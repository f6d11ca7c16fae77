import { byId, create } from "./dom.ts";
import { typeset } from "./mathematics.ts";

/** KaTeX works on the page's own thread, which a longer proof would hold for seconds. */
const maxTypesetLength = 100_000;

/** The console pads a line's label to this many characters. */
const labelWidth = 11;

const plotCaptions = {
  "worst-case": "A worst case, at the values in the fields.",
  rate: "The certified bound against N, beside any claim.",
};

export type Plot = keyof typeof plotCaptions;

/** The verdict, and all that follows from it. */
export class Results {
  private readonly section = byId("results", HTMLElement);
  private readonly verdict = byId("verdict", HTMLElement);
  private readonly subject = byId("subject", HTMLElement);
  private readonly notes = byId("notes", HTMLElement);
  private readonly downloads = byId("downloads", HTMLElement);
  private readonly proof = byId("proof", HTMLElement);
  private readonly plots = byId("plots", HTMLElement);
  private addresses: string[] = [];
  private isVerdictShown = false;

  get hasVerdict(): boolean {
    return this.isVerdictShown;
  }

  clear(): void {
    for (const part of [this.verdict, this.subject, this.notes, this.downloads, this.proof, this.plots]) {
      part.replaceChildren();
    }
    for (const address of this.addresses.splice(0)) {
      URL.revokeObjectURL(address);
    }
    this.isVerdictShown = false;
    this.markOutdated(false);
  }

  /** Says that the editor no longer holds what the verdict is about. */
  markOutdated(isOutdated: boolean): void {
    this.section.classList.toggle("outdated", isOutdated);
  }

  /** The command that gives the same verdict. */
  showCommand(command: string): void {
    this.subject.replaceChildren(create("code", {}, command));
  }

  showVerdict(lines: string[]): void {
    this.verdict.replaceChildren(...lines.map(verdictLine));
    this.isVerdictShown = true;
    this.verdict.scrollIntoView({ block: "nearest" });
  }

  addNote(text: string): void {
    this.notes.append(create("li", {}, text));
  }

  addDownload(label: string, fileName: string, content: string): void {
    const href = this.addressOf(content, "application/octet-stream");
    this.downloads.append(create("a", { href, download: fileName }, `Download ${label}`));
  }

  showProof(markdown: string): void {
    if (markdown.length <= maxTypesetLength) {
      this.proof.innerHTML = typeset(markdown);
      // A wide equation scrolls, which the keyboard can do only where it has the focus.
      for (const equation of this.proof.querySelectorAll<HTMLElement>(".katex-display")) {
        equation.tabIndex = 0;
      }
    } else {
      this.addNote("The proof is too long to set here. The LaTeX file has it.");
    }
  }

  /** Adds the plot, or replaces its earlier state. As an image, an SVG can run nothing and load nothing. */
  showPlot(plot: Plot, svg: string): void {
    const figure = document.getElementById(plot) ?? this.addFigure(plot);
    const image = figure.querySelector("img");
    image?.setAttribute("src", this.addressOf(svg, "image/svg+xml"));
  }

  private addFigure(plot: Plot): HTMLElement {
    const image = create("img", { alt: `Plot: ${plotCaptions[plot]}` });
    const figure = create("figure", { id: plot }, image, create("figcaption", {}, plotCaptions[plot]));
    this.plots.append(figure);
    return figure;
  }

  private addressOf(content: string, type: string): string {
    const address = URL.createObjectURL(new Blob([content], { type }));
    this.addresses.push(address);
    return address;
  }
}

/** The line as the console prints it. Only its first word is styled, and a claim's verdict. */
function verdictLine(line: string, index: number): HTMLElement {
  const hasLabel = /^[a-z]+ +$/.test(line.slice(0, labelWidth));
  const [word = ""] = line.split(" ", 1);
  const isClaimInDoubt = hasLabel && word === "claim" && /refuted|undecided/.test(line);
  const label = create("span", { className: index === 0 ? "outcome" : "" }, word);
  label.dataset["word"] = word;
  const row = create("div", {}, label, `${line.slice(word.length)}\n`);
  row.classList.toggle("labelled", hasLabel);
  row.classList.toggle("doubt", isClaimInDoubt);
  return row;
}
