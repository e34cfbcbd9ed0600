import { CHOICES, MOST_BYTES, type Settings, type TableFile } from "./settings.js";

/** The number is the version of what follows: JSON, deflated, in base64url. */
const PREFIX = "#model1=";

/** In characters. Firefox and Chromium refuse addresses of one or two million. */
const LONGEST_LINK = 500_000;

const NUMBERS = ["epsilon", "firstWeight", "factor"] as const;

/** The fragment of a link that restores the settings. Browsers send no fragment to a server. */
export async function fragmentOf(settings: Settings): Promise<string> {
  const tables = settings.tables.map(({ name, bytes }) => ({ name, bytes: toLatin1(bytes) }));
  const json = new Blob([JSON.stringify({ ...settings, tables })]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = btoa(toLatin1(new Uint8Array(await packed.arrayBuffer())));
  if (json.size > MOST_BYTES || base64.length > LONGEST_LINK) {
    throw new RangeError("the model and its tables are too large");
  }
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Whether a fragment is meant to hold settings, rather than to name a heading. */
export function holdsSettings(fragment: string): boolean {
  return fragment.startsWith("#model");
}

/** The settings in a fragment. If it is damaged, throws an error that says how. */
export async function settingsIn(fragment: string): Promise<Settings> {
  if (!fragment.startsWith(PREFIX)) throw new Error("it is not in a form that this version reads");
  const given = Object(await unpack(fragment.slice(PREFIX.length)));
  const field = (key: string, isValid: (value: unknown) => boolean) => {
    if (!isValid(given[key])) throw new Error(`its "${key}" is missing, or is not one on offer`);
    return [key, given[key]];
  };
  const settings = Object.fromEntries([
    field("model", isText),
    field("tables", (tables) => Array.isArray(tables) && tables.every(isTable)),
    ...NUMBERS.map((key) => field(key, (value) => Number.isFinite(value) && Number(value) > 0)),
    ...Object.entries(CHOICES).map(([menu, options]) =>
      field(menu, (value) => isText(value) && Object.hasOwn(options, value)),
    ),
  ]);
  const tables = settings.tables.map(
    ({ name, bytes }: Record<string, string>): TableFile => ({ name, bytes: fromLatin1(bytes) }),
  );
  return { ...settings, tables };
}

async function unpack(base64url: string): Promise<unknown> {
  try {
    const bytes = fromLatin1(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return JSON.parse(await (await collect(stream)).text());
  } catch (cause) {
    if (cause instanceof RangeError) throw cause;
    throw new Error("it was cut short or altered. Ask for the whole link", { cause });
  }
}

/** Stops at the limit, since a short link can inflate a thousandfold. */
async function collect(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Blob> {
  const reader = stream.getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) throw new RangeError(`it holds more than ${MOST_BYTES / 1e6} MB`);
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isTable(value: unknown): boolean {
  const { name, bytes } = Object(value);
  return isText(name) && isText(bytes);
}

function toLatin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
