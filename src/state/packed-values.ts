// Plain data as bytes. JSON takes several times as long over millions of small objects and decimal numbers.
import { decodeBase64, encodeBase64 } from "../base64.js";
import { isPlainObject, setOwn } from "../records.js";
import { DEEPEST_JSON } from "./json.js";
import { damagedState, isWholeNumber, readList } from "./validate.js";

// Each value starts with one of these bytes. A lower byte is that whole number itself.
/** Plus k: the double in place k of a ring of the latest ones. A group's windows and outputs repeat each other. */
const REPEAT = 242;
const RING_LENGTH = 8;
const DOUBLE = 250;
const NOT_A_NUMBER = 251;
const LIST = 252;
const RECORD = 253;
const RECORD_END = 254;
const OTHER = 255;

export interface PackedValues {
  readonly bytes: string;
  /** The names of records' members, to which the bytes refer by position. */
  readonly names: readonly string[];
  /** In their order, the values that are no numbers, lists or records. */
  readonly others: readonly unknown[];
}

export class ValueWriter {
  /** The bytes since the last `take`. */
  length = 0;
  private view = new DataView(new ArrayBuffer(4096));
  private names = new Map<string, number>();
  private others: unknown[] = [];
  private readonly ring = new Float64Array(RING_LENGTH).fill(Number.NaN);
  private doubles = 0;

  write(value: unknown): void {
    if (typeof value === "number") {
      this.writeNumber(value);
    } else if (Array.isArray(value)) {
      this.writeByte(LIST);
      this.writeNumber(value.length);
      for (let at = 0; at < value.length; at++) this.write(value[at]);
    } else if (isPlainObject(value)) {
      this.writeByte(RECORD);
      for (const name in value) if (value[name] !== undefined) this.writeMember(name, value[name]);
      this.writeByte(RECORD_END);
    } else {
      this.writeByte(OTHER);
      this.others.push(value);
    }
  }

  /** All that was written since the last call. */
  take(): PackedValues {
    const { view, length, names, others } = this;
    this.length = this.doubles = 0;
    this.ring.fill(Number.NaN);
    this.names = new Map();
    this.others = [];
    return { bytes: encodeBase64(new Uint8Array(view.buffer, 0, length)), names: [...names.keys()], others };
  }

  private writeMember(name: string, value: unknown): void {
    const code = this.names.get(name) ?? this.names.set(name, this.names.size).size - 1;
    this.writeNumber(code);
    this.write(value);
  }

  private writeNumber(value: number): void {
    if (value < REPEAT && Object.is(value, value & 255)) {
      this.writeByte(value);
    } else if (Number.isNaN(value)) {
      // NaN has many spellings in bits, and equal states should be equal text.
      this.writeByte(NOT_A_NUMBER);
    } else {
      this.writeDouble(value);
    }
  }

  private writeDouble(value: number): void {
    const { ring } = this;
    let place = 0;
    while (place < RING_LENGTH && ring[place] !== value) place++;
    this.writeByte(place < RING_LENGTH ? REPEAT + place : DOUBLE);
    if (place < RING_LENGTH) return;
    ring[this.doubles++ % RING_LENGTH] = value;
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  /** Leaves room for a double after it. */
  private writeByte(byte: number): void {
    if (this.length + 9 > this.view.byteLength) {
      const longer = new Uint8Array(2 * this.view.byteLength);
      longer.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(longer.buffer);
    }
    this.view.setUint8(this.length++, byte);
  }
}

export class ValueReader {
  private readonly view: DataView;
  private readonly length: number;
  private readonly names: readonly string[];
  private readonly others: readonly unknown[];
  private at = 0;
  private othersRead = 0;
  private readonly ring = new Float64Array(RING_LENGTH);
  private doubles = 0;

  /** @param part Names the part of the state in an error. */
  constructor(
    { bytes, names, others }: Readonly<Record<string, unknown>>,
    private readonly part: string,
  ) {
    const decoded = typeof bytes === "string" ? decodeBase64(bytes) : undefined;
    if (!decoded) throw this.damaged();
    this.view = new DataView(decoded.buffer);
    this.length = decoded.length;
    this.names = readList(names, part).map(String);
    this.others = readList(others, part);
  }

  read(depth = 0): unknown {
    if (this.at >= this.length || depth > DEEPEST_JSON) throw this.damaged();
    const byte = this.view.getUint8(this.at++);
    if (byte < REPEAT) return byte;
    if (byte < DOUBLE) return this.ring[byte - REPEAT];
    if (byte === DOUBLE && this.at + 8 <= this.length) {
      const value = this.view.getFloat64(this.at, true);
      this.at += 8;
      this.ring[this.doubles++ % RING_LENGTH] = value;
      return value;
    }
    if (byte === NOT_A_NUMBER) return Number.NaN;
    if (byte === LIST) return this.readItems(depth + 1);
    if (byte === RECORD) return this.readMembers(depth + 1);
    if (byte === OTHER && this.othersRead < this.others.length) return this.others[this.othersRead++];
    throw this.damaged();
  }

  requireEnd(): void {
    if (this.at < this.length || this.othersRead < this.others.length) throw this.damaged();
  }

  private readItems(depth: number): unknown[] {
    const items = new Array<unknown>(this.readBelow(this.length - this.at, depth));
    for (let at = 0; at < items.length; at++) items[at] = this.read(depth);
    return items;
  }

  private readMembers(depth: number): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    while (this.at >= this.length || this.view.getUint8(this.at) !== RECORD_END)
      setOwn(record, this.names[this.readBelow(this.names.length, depth)], this.read(depth));
    this.at++;
    return record;
  }

  private readBelow(limit: number, depth: number): number {
    const value = this.read(depth);
    if (isWholeNumber(value) && value < limit) return value;
    throw this.damaged();
  }

  private damaged(): Error {
    return damagedState(`${this.part}: a chunk cannot be unpacked`);
  }
}
