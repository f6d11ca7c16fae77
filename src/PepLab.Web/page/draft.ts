/** All that the user can type. The fields are kept as text, whether or not they make sense. */
export interface Draft {
  text: string;
  /** The parameters whose fields differ from their defaults, as name and value. */
  values: [string, string][];
  free: string;
  seconds: string;
}

const defaultSeconds = "60";

export function draftOf(text: string): Draft {
  return { text, values: [], free: "", seconds: defaultSeconds };
}

/** The draft in this JSON; undefined if it holds none. */
export function parseDraft(json: string): Draft | undefined {
  try {
    const { text, values, free, seconds } = JSON.parse(json) as Record<string, unknown>;
    const isDraft =
      isString(text) && Array.isArray(values) && values.every(isPair) && isString(free) && isString(seconds);
    return isDraft ? { text, values, free, seconds } : undefined;
  } catch {
    return undefined;
  }
}

function isString(value: unknown): value is string {
  return typeof value === "string";
}

function isPair(value: unknown): value is [string, string] {
  return Array.isArray(value) && value.length === 2 && value.every(isString);
}

/** Whether they differ at most in their time limits. */
export function isSameModel(a: Draft, b: Draft): boolean {
  return a.text === b.text && a.free === b.free && JSON.stringify(a.values) === JSON.stringify(b.values);
}
