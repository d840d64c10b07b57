import { addAbortSignal, type Readable } from "node:stream";
import { LIMITS } from "../limits.js";

const NEWLINE = 10;

/**
 * The lines of a stream, each as soon as it is whole. One over the limit on a row is undefined. At the signal, the
 * lines in hand are given and an unfinished one is not.
 */
export async function* linesOf(input: Readable, signal: AbortSignal): AsyncGenerator<Buffer | undefined> {
  let parts: Buffer[] = [];
  let length = 0;
  const add = (part: Buffer): void => {
    length += part.length;
    if (length <= LIMITS.rowLength) parts.push(part);
  };
  const take = (): Buffer | undefined => {
    const line = length <= LIMITS.rowLength ? Buffer.concat(parts) : undefined;
    [parts, length] = [[], 0];
    return line;
  };
  try {
    const chunks: AsyncIterable<Buffer> = addAbortSignal(signal, input);
    for await (const chunk of chunks) {
      let start = 0;
      for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
        add(chunk.subarray(start, end));
        yield take();
        start = end + 1;
      }
      add(chunk.subarray(start));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  if (length > 0 && !signal.aborted) yield take();
}
