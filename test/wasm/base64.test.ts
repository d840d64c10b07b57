import { expect, test } from "vitest";
import { decodeBase64 } from "../../src/base64.js";

test.each([0, 1, 2, 3, 256, 257, 258])("reads %i bytes as Node's Buffer writes them", (length) => {
  const bytes = Uint8Array.from({ length }, (_, at) => 255 - at * 7);
  expect(decodeBase64(Buffer.from(bytes).toString("base64"))).toEqual(bytes);
});
