// A shared address ends in "#model=" and the draft's JSON, compressed as zlib and written in base64url.
// zlib has a checksum, so an address that was cut short is noticed, and does not open as another model.
import { type Draft, parseDraft } from "./draft.ts";

const prefix = "#model=";

/** A short address can unpack to gigabytes. */
const maxDraftBytes = 1 << 20;

export function holdsDraft(hash: string): boolean {
  return hash.startsWith(prefix);
}

/** Undefined if the draft is too long for an address. */
export async function toHash(draft: Draft): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > maxDraftBytes) {
    return undefined;
  }
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the address is damaged. */
export async function fromHash(hash: string): Promise<Draft | undefined> {
  try {
    const base64 = hash.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(sizeLimit());
    return parseDraft(await new Response(unpacked).text());
  } catch {
    return undefined;
  }
}

function sizeLimit(): TransformStream<Uint8Array, Uint8Array> {
  let bytes = 0;
  return new TransformStream({
    transform(chunk, controller) {
      bytes += chunk.length;
      if (bytes > maxDraftBytes) {
        throw new RangeError("The shared model is too long.");
      }
      controller.enqueue(chunk);
    },
  });
}
