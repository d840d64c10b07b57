// Saved states as files, of any size.
import { createHash } from "node:crypto";
import { type Feature, type LoadOptions, loadFeature, NopeekError } from "../../index.js";
import { type AnyFeature, STATE_FORMAT } from "../../src/engine/feature.js";
import { isRecord } from "../../src/records.js";
import { DEEPEST_JSON } from "../../src/state/json.js";
import { openSink, type Sink } from "../disk/sink.js";
import { Source } from "../disk/source.js";
import { fileError, messageOf } from "../faults.js";
import { checkMemory, LIMITS, overLimit } from "../limits.js";
import { toPath } from "../table/read.js";
import { textChunks } from "../text/decode.js";
import { jsonPieces, parsePieces } from "./json-pieces.js";

const RESTORE = "Restore it from a copy, or fit again.";

/**
 * Writes the text of `JSON.stringify(feature)`, even where that is too long for a string. The feature is saved as
 * it is at the call, and the file is replaced only once all of it is on the disk.
 */
export async function writeState(path: string | URL, feature: AnyFeature): Promise<void> {
  const saved = feature.toJSON();
  const sink = openSink(toPath(path));
  try {
    for (const piece of jsonPieces(saved, LIMITS.jsonPiece)) await sink.write(piece);
    await sink.finish();
    sink.commit();
  } finally {
    sink.discard();
  }
}

/** `loadFeature` for a file of any size, which `writeState`, `JSON.stringify` or the command has written. */
export async function readState(path: string | URL, options?: LoadOptions): Promise<Feature> {
  const name = toPath(path);
  const json = await readJson(name, true);
  checkDepth(json, name);
  if (isRecord(json)) verifyChecksum(json, name);
  return loadFeature(json, options);
}

export async function readJson(path: string, isState = false): Promise<unknown> {
  const source = await Source.open(path);
  async function* chunks(): AsyncGenerator<string> {
    for await (const chunk of textChunks(source, {})) {
      checkMemory(source.name);
      yield chunk;
    }
  }
  try {
    return await parsePieces(chunks(), LIMITS.jsonPiece);
  } catch (error) {
    if (error instanceof NopeekError) throw error;
    const reason = `it is not valid JSON (${messageOf(error)}).`;
    throw fileError(
      path,
      isState ? `the state is truncated or damaged: ${reason} ${RESTORE}` : reason,
      error,
    );
  } finally {
    source.close();
  }
}

/** Writes an object with its checksum as a last member. */
export async function writeWithChecksum(sink: Sink, body: object): Promise<void> {
  const hash = createHash("sha256");
  let held = "";
  for (const piece of jsonPieces(body, LIMITS.jsonPiece)) {
    if (held !== "") await sink.write(held);
    hash.update(piece);
    held = piece;
  }
  await sink.write(`${held.slice(0, -1)},"checksum":"sha256:${hash.digest("hex")}"}\n`);
}

/**
 * Says whether there was one to verify: state that the library saved has none, and a newer format is the loader's
 * to refuse. It is taken of the compact text, so that indenting a file does not count as editing it.
 */
export function verifyChecksum({ checksum, ...body }: Record<string, unknown>, path: string): boolean {
  if (Number(body.format) > STATE_FORMAT || (checksum === undefined && body.fileForms === undefined))
    return false;
  const hash = createHash("sha256");
  for (const piece of jsonPieces(body, LIMITS.jsonPiece)) hash.update(piece);
  if (checksum === `sha256:${hash.digest("hex")}`) return true;
  throw fileError(
    path,
    `the state was edited or damaged after it was saved: its checksum does not match. ${RESTORE}`,
  );
}

export function checkDepth(json: unknown, path: string, depth = 0): void {
  if (typeof json !== "object" || json === null) return;
  if (depth > DEEPEST_JSON) throw overLimit(path, "it is nested", DEEPEST_JSON, "levels deep");
  for (const part of Array.isArray(json) ? json : Object.values(json)) checkDepth(part, path, depth + 1);
}
