import example from "../../../pep-models/monotone/appm.pep";
import { fromHash, holdsDraft, toHash } from "./address.ts";
import { Analysis } from "./analysis.ts";
import { type Action, analysisCommand, verifyCommand } from "./command.ts";
import { byId } from "./dom.ts";
import { type Draft, draftOf, isSameModel } from "./draft.ts";
import { Engine, Failure } from "./engine.ts";
import { Gallery } from "./gallery.ts";
import { Results } from "./results.ts";
import { type Run, Runner } from "./runner.ts";
import { load } from "./storage.ts";
import { forgetAddress, Workspace } from "./workspace.ts";

const maxCertificateBytes = 32 << 20;

const engine = new Engine();
const results = new Results();
const runner = new Runner(engine, results);
const workspace = new Workspace(engine, load("shown") ?? draftOf(example));
const gallery = new Gallery((model) => {
  forgetAddress();
  open({ ...draftOf(model.text), seconds: workspace.draft.seconds });
});

/** The draft that the results are about; undefined if they are about a file, or there are none. */
let analysed: Draft | undefined;

function open(draft: Draft): void {
  runner.reset();
  analysed = undefined;
  workspace.open(draft);
}

function showError(message: string): void {
  runner.reset();
  results.showVerdict([`error: ${message}`]);
}

async function readCatalog(): Promise<void> {
  try {
    const { models, words } = await engine.call("ReadCatalog", []);
    gallery.fill(models);
    workspace.editor.learn(words);
    byId("version", HTMLElement).textContent = await engine.call("ReadVersion", []);
  } catch (error) {
    showError((error as Failure).message);
  }
}

async function analyse(action: Action, draft: Draft, run: Run): Promise<void> {
  const declared = new Set((await workspace.parse(draft.text, run.signal)).map((parameter) => parameter.name));
  const settings = draft.values.filter(([name]) => declared.has(name)).map(([name, value]) => `${name}=${value}`);
  const builtIn = gallery.nameOf(draft.text);
  const job = { name: builtIn ?? "model", text: draft.text, settings, free: draft.free.trim(), seconds: run.seconds };
  run.offer(analysisCommand(action, builtIn ?? "model.pep", job), () => {
    if (builtIn === undefined) {
      results.addDownload("model.pep", "model.pep", draft.text);
    }
  });

  const analysis = new Analysis(engine, results, job, run);
  const outcome = await analysis.decide(action).catch((error: unknown) => {
    workspace.editor.mark(draft.text, error instanceof Failure ? [error.message] : []);
    throw error;
  });
  workspace.editor.mark(draft.text, outcome.messages);
  if (outcome.timedOut) {
    throw new Failure("There was no time left for the proof and the plots.", true);
  }
  if (outcome.hasProof) {
    await analysis.writeProofs();
  }
  await analysis.drawPlots();
}

async function verify(file: File, run: Run): Promise<void> {
  run.offer(verifyCommand(file.name));
  if (file.size > maxCertificateBytes) {
    throw new Failure(`The file is too large for a browser, which takes ${maxCertificateBytes >> 20} MiB.`, true);
  }
  run.announce("Checking the certificate");
  const content = await file.arrayBuffer().catch(() => {
    throw new Failure("The file cannot be read. It may be a folder.");
  });
  results.showVerdict((await engine.call("Verify", [file.name, new Uint8Array(content)], run.signal)).lines);
}

function startAnalysis(action: Action): void {
  const draft = workspace.draft;
  analysed = draft;
  void runner.start(draft.seconds, (run) => analyse(action, draft, run));
}

function startVerifying(files: File[]): void {
  const [file, ...others] = files;
  analysed = undefined;
  if (others.length > 0) {
    showError("Drop one certificate at a time.");
  } else if (file) {
    void runner.start(workspace.draft.seconds, (run) => verify(file, run));
  }
}

async function share(): Promise<void> {
  const hash = await toHash(workspace.draft);
  if (hash === undefined) {
    showError("The model is too long for an address. Send it as a file.");
    return;
  }
  history.replaceState(null, "", hash);
  const address = byId("address", HTMLInputElement);
  address.value = location.href;
  byId("shared", HTMLElement).hidden = false;
  address.focus();
  address.select();
  byId("copied", HTMLElement).hidden = !(await copy(location.href));
}

/** Returns whether the browser allowed it. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

async function openAddress(): Promise<void> {
  if (!holdsDraft(location.hash)) {
    return;
  }
  const draft = await fromHash(location.hash);
  if (draft) {
    open(draft);
  } else {
    showError("The address is damaged or cut short, so its model was not opened. Ask for it again.");
  }
}

function onClick(id: string, handle: () => void): void {
  byId(id, HTMLButtonElement).addEventListener("click", handle);
}

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

onClick("prove", () => startAnalysis("Prove"));
onClick("certify", () => startAnalysis("Certify"));
onClick("share", () => void share());
onClick("restore", () => {
  forgetAddress();
  open(load("typed") ?? workspace.draft);
  workspace.editor.focus();
});

workspace.onEdited = () => {
  results.markOutdated(analysed !== undefined && !isSameModel(analysed, workspace.draft));
};

const fileInput = byId("file", HTMLInputElement);
fileInput.addEventListener("change", () => {
  startVerifying(Array.from(fileInput.files ?? []));
  // Otherwise choosing the same file again would do nothing.
  fileInput.value = "";
});
addEventListener("dragover", (event) => {
  if (carriesFiles(event)) {
    event.preventDefault();
  }
});
// The page sees a drop before the editor does, which would paste the file into the model.
addEventListener(
  "drop",
  (event) => {
    if (carriesFiles(event)) {
      event.preventDefault();
      event.stopPropagation();
      startVerifying(Array.from(event.dataTransfer?.files ?? []));
    }
  },
  { capture: true },
);
addEventListener("hashchange", () => void openAddress());

void readCatalog();
void openAddress();
