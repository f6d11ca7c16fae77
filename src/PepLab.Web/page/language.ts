// Highlighting and completion of the model language. The words come from the libraries' own catalogs.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import type { Word } from "./protocol.ts";

/** Words of the grammar that start no statement. */
const connectives = new Set(["in", "by", "else", "and", "or"]);

const tokenOfKind = { keyword: "keyword", function: "className", operator: "className", builtIn: "macroName" };

const nameAhead = /^[\p{L}_][\p{L}\p{Nd}_]*/u;
const nameBehind = /[\p{L}\p{Nd}_]*$/u;
const nameSeparator = /[^\p{L}\p{Nd}_]+/u;
const numberAhead = /^(\d+(\.(?!\.)\d*)?|\.\d+)(e[-+]?\d+)?/i;

/** A declaration, up to where a class comes: after its colon, or after "and". */
const beforeClass = /\b(function|operator)\s[^:;]*:(.*\band\s)?\s*$/;

export function pepLanguage(words: Word[]): Extension {
  const kinds = new Map(words.map((word) => [word.name, word.kind]));
  return [
    StreamLanguage.define({
      token: (stream) => readToken(stream, kinds),
      languageData: { commentTokens: { line: "#" } },
    }),
    syntaxHighlighting(classHighlighter),
    autocompletion({ override: [(context) => complete(context, words)], icons: false }),
  ];
}

function readToken(stream: StringStream, kinds: Map<string, Word["kind"]>): string | null {
  if (stream.eat("#")) {
    stream.skipToEnd();
    return "comment";
  }
  if (stream.match("..")) {
    return null;
  }
  if (stream.match(numberAhead)) {
    return "number";
  }
  if (!stream.match(nameAhead)) {
    stream.next();
    return null;
  }
  const kind = connectives.has(stream.current()) ? "keyword" : kinds.get(stream.current());
  // No word is reserved, so a class or a built-in is one only where it is called.
  const isInUse = kind === "keyword" || stream.match(/^\s*\(/, false);
  return kind && isInUse ? tokenOfKind[kind] : null;
}

function complete(context: CompletionContext, words: Word[]): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  const typed = nameBehind.exec(before)?.[0] ?? "";
  const classKind = beforeClass.exec(before.slice(0, before.length - typed.length))?.[1];
  const isWanted = context.explicit || classKind !== undefined || isUnfinished(typed, context.state.doc.toString());
  if (!isWanted || before.includes("#")) {
    return null;
  }
  const kinds = classKind ? [classKind] : ["keyword", "builtIn"];
  const options = words
    .filter((word) => kinds.includes(word.kind))
    .map(({ name, signature, summary }) => ({
      label: name,
      detail: signature?.slice(name.length) ?? "",
      ...(summary ? { info: summary } : {}),
    }));
  return { from: context.pos - typed.length, options };
}

/** Enter takes a completion, so none is offered for a name of the model's own: "N" must not turn into "norm". */
function isUnfinished(typed: string, text: string): boolean {
  const uses = text.split(nameSeparator).filter((name) => name === typed).length;
  return typed.length >= 2 && uses <= 1;
}
