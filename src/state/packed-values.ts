// Plain data as bytes. JSON takes several times as long over millions of small objects and decimal numbers.
import { decodeBase64, encodeBase64 } from "../base64.js";
import { isPlainObject, setOwn } from "../records.js";
import { isStateRecord, type StatePart, saveState } from "./carried.js";
import { DEEPEST_JSON } from "./json.js";
import { damagedState, isWholeNumber, readList } from "./validate.js";

// The first byte of a value tells its kind. A byte below these is that whole number itself.
/** Plus k: a list of k items. */
const LIST = 128;
/** Plus k: a record of shape k. */
const RECORD = 184;
/** Added to `LIST` or `RECORD` where k is this or more. Then k follows, as a number. */
const LONG_FORM = 55;
/** Plus k: the double in place k of a ring of the latest ones. A group's windows and outputs repeat each other. */
const REPEAT = 240;
const RING_LENGTH = 8;
const DOUBLE = 248;
const NOT_A_NUMBER = 249;
const ABSENT = 250;
const OTHER = 251;

export interface PackedValues {
  readonly bytes: string;
  /** The names of the members of each kind of record. */
  readonly shapes: readonly (readonly string[])[];
  /** In their order, the values that are no numbers, lists or records. */
  readonly others: readonly unknown[];
}

/** Stands for `saveState(part)`. The writer reads the part itself, which spares a copy for each group. */
export class UnsavedState {
  constructor(readonly part: StatePart) {}
}

/** Numbers the lists of names that records have. A node stands for the names on the way to it. */
interface ShapeNode {
  number?: number;
  readonly next: Map<string, ShapeNode>;
}

function addNode(parent: ShapeNode, name: string): ShapeNode {
  const node = { next: new Map() };
  parent.next.set(name, node);
  return node;
}

export class ValueWriter {
  /** The bytes since the last `take`. */
  length = 0;
  private bytes = new Uint8Array(4096);
  private view = new DataView(this.bytes.buffer);
  private shapes: string[][] = [];
  private shapeTree: ShapeNode = { next: new Map() };
  private others: unknown[] = [];
  private readonly ring = new Float64Array(RING_LENGTH).fill(Number.NaN);
  private doubles = 0;

  write(value: unknown): void {
    if (typeof value === "number") {
      this.writeNumber(value);
    } else if (Array.isArray(value)) {
      this.writeKind(LIST, value.length);
      for (const item of value) this.write(item);
    } else if (value instanceof UnsavedState) {
      this.writeState(value.part);
    } else if (isPlainObject(value)) {
      for (const name of this.startRecord(value)) this.write(value[name]);
    } else if (value === undefined) {
      this.writeByte(ABSENT);
    } else {
      this.writeByte(OTHER);
      this.others.push(value);
    }
  }

  /** All that was written since the last call. */
  take(): PackedValues {
    const { bytes, length, shapes, others } = this;
    this.length = this.doubles = 0;
    this.ring.fill(Number.NaN);
    this.shapes = [];
    this.shapeTree = { next: new Map() };
    this.others = [];
    return { bytes: encodeBase64(bytes.subarray(0, length)), shapes, others };
  }

  private writeState(part: StatePart): void {
    if (isStateRecord(part)) {
      for (const name of this.startRecord(part)) this.writeState(part[name]);
    } else {
      this.write(saveState(part));
    }
  }

  /** Returns the names whose values must follow. */
  private startRecord(record: object): string[] {
    const names = Object.keys(record);
    let node = this.shapeTree;
    for (const name of names) node = node.next.get(name) ?? addNode(node, name);
    node.number ??= this.shapes.push(names) - 1;
    this.writeKind(RECORD, node.number);
    return names;
  }

  private writeKind(kind: number, count: number): void {
    this.writeByte(kind + Math.min(count, LONG_FORM));
    if (count >= LONG_FORM) this.writeNumber(count);
  }

  private writeNumber(value: number): void {
    if (Object.is(value, value & (LIST - 1))) {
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
    this.bytes[this.length++] = byte;
    if (this.length + 8 < this.bytes.length) return;
    const longer = new Uint8Array(2 * this.bytes.length);
    longer.set(this.bytes);
    this.bytes = longer;
    this.view = new DataView(longer.buffer);
  }
}

export class ValueReader {
  private readonly view: DataView;
  private readonly length: number;
  private readonly shapes: readonly (readonly string[])[];
  private readonly others: readonly unknown[];
  private at = 0;
  private othersRead = 0;
  private readonly ring = new Float64Array(RING_LENGTH);
  private doubles = 0;

  /** @param part Names the part of the state in an error. */
  constructor(
    { bytes, shapes, others }: Readonly<Record<string, unknown>>,
    private readonly part: string,
  ) {
    const decoded = typeof bytes === "string" ? decodeBase64(bytes) : undefined;
    if (!decoded) throw this.damaged();
    this.view = new DataView(decoded.buffer);
    this.length = decoded.length;
    this.shapes = readList(shapes, part).map((names) => readList(names, part).map(String));
    this.others = readList(others, part);
  }

  read(depth = 0): unknown {
    if (this.at >= this.length || depth > DEEPEST_JSON) throw this.damaged();
    const byte = this.view.getUint8(this.at++);
    if (byte < LIST) return byte;
    if (byte < RECORD) return this.readItems(byte - LIST, depth + 1);
    if (byte < REPEAT) return this.readMembers(byte - RECORD, depth + 1);
    if (byte < DOUBLE) return this.ring[byte - REPEAT];
    if (byte === DOUBLE && this.at + 8 <= this.length) {
      const value = this.view.getFloat64(this.at, true);
      this.at += 8;
      this.ring[this.doubles++ % RING_LENGTH] = value;
      return value;
    }
    if (byte === NOT_A_NUMBER) return Number.NaN;
    if (byte === ABSENT) return undefined;
    if (byte === OTHER && this.othersRead < this.others.length) return this.others[this.othersRead++];
    throw this.damaged();
  }

  requireEnd(): void {
    if (this.at < this.length || this.othersRead < this.others.length) throw this.damaged();
  }

  private readItems(short: number, depth: number): unknown[] {
    const items = new Array<unknown>(this.readCount(short, this.length - this.at, depth));
    for (let at = 0; at < items.length; at++) items[at] = this.read(depth);
    return items;
  }

  private readMembers(short: number, depth: number): Record<string, unknown> {
    const names = this.shapes[this.readCount(short, this.shapes.length - 1, depth)];
    const record: Record<string, unknown> = {};
    for (let at = 0; at < names.length; at++) {
      const value = this.read(depth);
      if (value !== undefined) setOwn(record, names[at], value);
    }
    return record;
  }

  private readCount(short: number, most: number, depth: number): number {
    const count = short < LONG_FORM ? short : this.read(depth);
    if (isWholeNumber(count) && count <= most) return count;
    throw this.damaged();
  }

  private damaged(): Error {
    return damagedState(`${this.part}: a chunk cannot be unpacked`);
  }
}
