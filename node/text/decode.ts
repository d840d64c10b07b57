import { isAscii, isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import type { Source } from "../disk/source.js";
import { fileError } from "../faults.js";
import { checkMemory, LIMITS, overLimit } from "../limits.js";

const WESTERN = "windows-1252";
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
/** Tested on bytes as Latin-1: the accents and punctuation of UTF-8. */
const UTF8_SEQUENCE = /[\xc2-\xc5][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}/;
/** Western text has an accent here and there; other scripts fill whole words, or use bytes that it lacks. */
const OTHER_SCRIPT = /[\x80-\xff]{4}|[\xc0-\xff]{3}|[\x81\x8d\x8f\x90\x9d]/;
const ADVICE = "Save it as UTF-8, or name its encoding with --encoding, such as windows-1251.";

export interface EncodingChoice {
  /** The user's word. Only a byte-order mark overrules it. */
  readonly stated?: string | undefined;
  /** What an earlier file had, for text that is not UTF-8. */
  readonly earlier?: string | undefined;
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** A file's text, piece by piece, without its byte-order mark. */
export async function* textChunks(source: Source, choice: EncodingChoice): AsyncGenerator<string> {
  for await (const chunk of decodedChunks(source, choice)) yield chunk.toString();
}

/** The same as UTF-8. Each piece ends with a whole letter, and may be overwritten once the next is asked for. */
export async function* utf8Chunks(source: Source, choice: EncodingChoice): AsyncGenerator<Buffer> {
  for await (const chunk of decodedChunks(source, choice))
    yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
}

async function* decodedChunks(source: Source, choice: EncodingChoice): AsyncGenerator<Buffer | string> {
  let decoder: Decoder | undefined;
  for await (const chunk of source.chunks({ mayOverwrite: true })) {
    const isMarked = !decoder && chunk.subarray(0, UTF8_MARK.length).equals(UTF8_MARK);
    decoder ??= isMarked
      ? new GuessingDecoder(source.name, undefined)
      : chooseDecoder(source.name, chunk, choice);
    yield decoder.decode(isMarked ? chunk.subarray(UTF8_MARK.length) : chunk);
  }
  if (decoder) yield decoder.decode(undefined);
}

export async function wholeText(source: Source, choice: EncodingChoice, advice = ""): Promise<string> {
  let text = "";
  for await (const chunk of textChunks(source, choice)) {
    text += chunk;
    checkMemory(source.name);
    if (text.length > LIMITS.wholeBytes)
      throw overLimit(source.name, `${advice}it has`, LIMITS.wholeBytes, "characters");
  }
  return text;
}

interface Decoder {
  /** Undefined is the end of the file. What is sound UTF-8 already may stay bytes. */
  decode(bytes: Buffer | undefined): Buffer | string;
}

function chooseDecoder(name: string, head: Buffer, { stated, earlier }: EncodingChoice): Decoder {
  const encoding = utf16Of(head) ?? stated;
  if (encoding !== undefined) return knownDecoder(name, encoding);
  return new GuessingDecoder(name, earlier ?? WESTERN);
}

/** By its mark or, failing that, by the zero half of its first two letters. */
function utf16Of([first, second, third, fourth]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && third > 0 && fourth === 0))
    return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0 && fourth > 0))
    return "utf-16be";
  return undefined;
}

function knownDecoder(name: string, encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return {
    decode(bytes) {
      try {
        return decoder.decode(bytes, { stream: bytes !== undefined });
      } catch (error) {
        throw fileError(name, `it is not ${encoding} text. ${ADVICE}`, error);
      }
    },
  };
}

/** Decides between UTF-8 and a code page at the first byte beyond ASCII, and holds the rest of the file to that. */
class GuessingDecoder implements Decoder {
  private heldBack: Buffer = Buffer.alloc(0);
  private codePage: Decoder | undefined;
  private hasSeenUtf8 = false;

  constructor(
    private readonly name: string,
    private readonly fallback: string | undefined,
  ) {}

  decode(chunk: Buffer | undefined): Buffer | string {
    const all =
      chunk && this.heldBack.length === 0
        ? chunk
        : Buffer.concat(chunk ? [this.heldBack, chunk] : [this.heldBack]);
    const end = chunk ? lastLetterStart(all) : all.length;
    const bytes = all.subarray(0, end);
    this.heldBack = Buffer.from(all.subarray(end));
    if (!this.codePage && isAscii(bytes)) return bytes;
    if (this.codePage || !isUtf8(bytes)) return this.fromCodePage(bytes);
    this.hasSeenUtf8 = true;
    return bytes;
  }

  private fromCodePage(bytes: Buffer): Buffer | string {
    const { name, fallback } = this;
    const raw = fallback === WESTERN ? bytes.toString("latin1") : "";
    if (fallback === undefined || this.hasSeenUtf8 || UTF8_SEQUENCE.test(raw) || OTHER_SCRIPT.test(raw)) {
      throw fileError(name, `its text is neither all UTF-8 nor all Windows-1252. ${ADVICE}`);
    }
    this.codePage ??= knownDecoder(name, fallback);
    return this.codePage.decode(bytes);
  }
}

/** Where a letter of UTF-8 that may be unfinished begins; the length, if there is none. */
function lastLetterStart(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}
