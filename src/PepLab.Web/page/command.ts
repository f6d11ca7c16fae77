// The command lines that do on an installed PepLab what the page was asked to do.
import type { Job } from "./protocol.ts";

export type Action = "Prove" | "Certify";

export function analysisCommand(action: Action, model: string, job: Job): string {
  const isHorizon = (setting: string): boolean => setting.startsWith("N=");
  const horizon = job.settings.filter(isHorizon).flatMap((setting) => ["-N", setting.slice("N=".length)]);
  const others = job.settings.filter((setting) => !isHorizon(setting)).flatMap((setting) => ["--set", setting]);
  const free = job.free === "" ? [] : ["--for", job.free];
  return commandLine(
    action === "Prove" ? ["prove", model, ...others, ...free] : ["certify", model, ...horizon, ...others],
  );
}

export function verifyCommand(fileName: string): string {
  return commandLine(["verify", fileName.startsWith("-") ? `./${fileName}` : fileName]);
}

function commandLine(words: string[]): string {
  return ["peplab", ...words.map(quoted)].join(" ");
}

/** A setting or a file name may be someone else's, and must stay one word of text in a POSIX shell. */
function quoted(word: string): string {
  const printable = word.replace(/[\p{Cc}\p{Cf}]/gu, "?");
  return /^[\w=.,/+-]+$/.test(printable) ? printable : `'${printable.replaceAll("'", "'\\''")}'`;
}
