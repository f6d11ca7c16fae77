import { type Draft, parseDraft } from "./draft.ts";

/** "shown" is what the editor holds. "typed" is the last text that the user wrote, which opening a model leaves alone. */
type Slot = "shown" | "typed";

// The tab's own store comes first, so that each tab finds its own text after a reload.
const stores = ["sessionStorage", "localStorage"] as const;

/** Returns whether the browser kept it. It may be full, or set to keep nothing. */
export function save(slot: Slot, draft: Draft): boolean {
  let isKept = false;
  for (const store of stores) {
    try {
      window[store].setItem(`peplab.${slot}`, JSON.stringify(draft));
      isKept = true;
    } catch {
      // The other store may still take it.
    }
  }
  return isKept;
}

export function load(slot: Slot): Draft | undefined {
  try {
    const json = stores.map((store) => window[store].getItem(`peplab.${slot}`)).find((item) => item !== null);
    return json === undefined ? undefined : parseDraft(json);
  } catch {
    return undefined;
  }
}
