import type { Job, Results } from "./job.js";

/** The buffers of a job or a result. Each is made for it alone, so it can move to another thread uncopied. */
export function buffersOf(message: Job | Results[Job["kind"]]): ArrayBuffer[] {
  const buffers = arraysOf(message).map((part) => (part instanceof Float64Array ? part.buffer : undefined));
  return [...new Set(buffers)].filter((buffer) => buffer instanceof ArrayBuffer);
}

function arraysOf(message: Job | Results[Job["kind"]]): unknown[] {
  if (message instanceof Float64Array) return [message];
  return "series" in message ? [message.series.values, message.series.times] : [...message.columns.values()];
}
