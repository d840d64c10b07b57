export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString("base64");
}

export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
