import katex from "katex";
import MarkdownIt, { type StateInline } from "markdown-it";

/** A written proof escapes every dollar sign of its text, and has none inside a formula. */
const formula = /(\$\$?)([^$]+)\1/y;

// The preset "zero" has no HTML, links or images, and KaTeX is not trusted with the commands that make them.
const markdown = new MarkdownIt("zero").enable(["emphasis", "escape", "list"]);
markdown.inline.ruler.after("escape", "formula", readFormula);
markdown.renderer.rules["formula"] = (tokens, index) =>
  katex.renderToString(tokens[index]?.content ?? "", {
    displayMode: tokens[index]?.markup === "$$",
    trust: false,
    strict: "ignore",
    throwOnError: false,
  });

function readFormula(state: StateInline, isProbe: boolean): boolean {
  formula.lastIndex = state.pos;
  const [whole, markup, content] = formula.exec(state.src) ?? [];
  if (whole === undefined) {
    return false;
  }
  if (!isProbe) {
    Object.assign(state.push("formula", "", 0), { markup, content });
  }
  state.pos += whole.length;
  return true;
}

/** A written proof, given in Markdown, as HTML. */
export function typeset(proof: string): string {
  return markdown.render(proof);
}
