import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { type Column, type Feature, Frame, loadFeature, NopeekError, type Row } from "../../index.js";

import type { GroupKey } from "../../src/engine/group-status.js";
import type { RawRow } from "../../src/frame/raw-row.js";
import { isColumn } from "../../src/frame/read.js";
import { type ParsedOptions, parseOptions } from "../../src/options/parse.js";
import { isRecord } from "../../src/records.js";
import { show } from "../../src/wording.js";
import { RedisAddress } from "../parallel/redis.js";
import { GroupStore, type StoredGroup } from "./group-store.js";
import { Link } from "./link.js";
import {
  CONNECT_OPTIONS,
  type ConnectSharedOptions,
  CREATE_OPTIONS,
  type CreateSharedOptions,
  EVENT_OPTIONS,
  type EventOptions,
  type STORE_OPTIONS,
} from "./options.js";
import { SingleGroups } from "./single-groups.js";

const LONGEST_PAUSE_MS = 20;

/** A call that has not ended, with the time of its row. */
interface Pending {
  readonly ended: Promise<unknown>;
  readonly time: number | undefined;
}

/**
 * A fitted pipeline whose groups are in Redis, so that any process can take any row. A call reads the row's group,
 * computes here, and writes the group back unless another process has done so first; then it starts again.
 */
export class SharedPipeline<Updated extends Row | null = Row> {
  /** In the order of the calls. */
  private readonly pending = new Set<Pending>();
  private readonly lastOfKey = new Map<string, Pending>();
  private isClosed = false;

  private constructor(
    private readonly store: GroupStore,
    private readonly groups: SingleGroups,
    private readonly feature: Feature<unknown, Updated>,
  ) {}

  /** Puts a fitted pipeline and all its groups in Redis, whole or not at all. Leave it unchanged until that ends. */
  static async create<Updated extends Row | null>(
    feature: Feature<unknown, Updated>,
    options: CreateSharedOptions,
  ): Promise<SharedPipeline<Updated>> {
    const { replace, ...rest } = parseOptions(CREATE_OPTIONS, options, "SharedPipeline.create");
    const source = new SingleGroups(feature);
    const blank = feature.clone();
    blank.reset();
    return withStore(rest, async (store) => {
      await store.create(JSON.stringify(blank), savedGroups(source), replace);
      return new SharedPipeline(store, new SingleGroups(blank), blank);
    });
  }

  /** Joins what `create` has put in Redis. Your own functions and features are passed as to `loadFeature`. */
  static async connect(options: ConnectSharedOptions): Promise<SharedPipeline> {
    return withStore(parseOptions(CONNECT_OPTIONS, options, "SharedPipeline.connect"), async (store) => {
      const { functions, features } = options;
      const blank = loadFeature(JSON.parse(await store.open()), { functions, features });
      return new SharedPipeline(store, new SingleGroups(blank), blank);
    });
  }

  /** Returns the features of a row, and advances its group. */
  async update(row: object, options?: EventOptions): Promise<Updated> {
    return this.takeRow("update", row, options, (own) => this.feature.update(own));
  }

  /** With `revisable`: corrects a row or puts a late one in, and returns the group's features from there on. */
  async revise(row: object, options?: EventOptions): Promise<Frame> {
    const columns = await this.takeRow("revise", row, options, (own): Record<string, Column> => {
      const frame = this.feature.revise(own);
      return Object.fromEntries(frame.names.map((name) => [name, frame.column(name)]));
    });
    return Frame.from(columns);
  }

  /** What `update` would return, without advancing. */
  async preview(row: object): Promise<Updated> {
    const own = copyOfRow(row, "preview");
    return this.look(this.groups.keyOfRow(own), () => this.feature.update(own));
  }

  /** A group's windows of time as they stand at a time. */
  async valuesAt(group: GroupKey | undefined, time: Date | string | number): Promise<Record<string, number>> {
    return this.look(this.groups.keyOf(group), () => this.feature.valuesAt(group, time));
  }

  /** The outputs of a group's last row. */
  async latest(group?: GroupKey): Promise<Record<string, number> | undefined> {
    return this.look(this.groups.keyOf(group), () => this.feature.latest(group));
  }

  /** Drops one group's state. */
  async reset(group: GroupKey): Promise<void> {
    const key = this.groups.keyOf(group);
    const change = { group: { key, json: undefined, due: undefined }, now: 0, event: undefined };
    await this.inTurn(key, undefined, async () => {
      for (let tries = 0; !(await this.store.swap(await this.store.read(key, undefined), change)); tries++)
        await pause(tries);
    });
  }

  /** Removes the pipeline and all its groups from Redis, for every server, and closes. */
  async drop(): Promise<void> {
    await this.close();
    await this.store.drop().finally(() => this.store.close());
  }

  /** Waits for the calls in hand, and ends the connection. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.pending].map(({ ended }) => ended));
    await this.store.close();
  }

  private look<Answer>(key: string, work: () => Answer): Promise<Answer> {
    return this.inTurn(key, undefined, async () => {
      this.groups.load(key, (await this.store.read(key, undefined)).json);
      return work();
    });
  }

  private takeRow<Answer>(
    method: string,
    given: object,
    options: EventOptions | undefined,
    work: (row: RawRow) => Answer,
  ): Promise<Answer> {
    const { store, groups } = this;
    const { id: givenId } = parseOptions(EVENT_OPTIONS, options, method);
    const row = copyOfRow(given, method);
    const [key, time] = [groups.keyOfRow(row), groups.timeOfRow(row)];
    // A correction may well carry the id of the event that it corrects.
    const id = givenId === undefined ? undefined : JSON.stringify([method, key, String(givenId)]);
    return this.inTurn(key, time, async () => {
      for (let tries = 0; ; tries++) {
        const reading = await store.read(key, id);
        if (reading.answer) return deserialize(reading.answer);
        groups.load(key, reading.json);
        const answer = work(row);
        const event = id === undefined ? undefined : { id, answer: serialize(answer) };
        const now = Math.min(time ?? 0, this.timeOfOldestRow(time));
        if (await store.swap(reading, { group: groups.save(key), now, event })) return answer;
        await pause(tries);
      }
    });
  }

  /** A row that overtakes an earlier call must not expire the group that this still waits for. */
  private timeOfOldestRow(own: number | undefined): number {
    if (own !== undefined) for (const { time } of this.pending) if (time !== undefined) return time;
    return 0;
  }

  /** This process's calls on one key run in the order in which they were made. */
  private inTurn<Answer>(
    key: string,
    time: number | undefined,
    work: () => Promise<Answer>,
  ): Promise<Answer> {
    if (this.isClosed) throw new NopeekError("INVALID_CALL", "the shared pipeline is closed.");
    const { pending, lastOfKey } = this;
    const answer = lastOfKey.get(key)?.ended.then(work) ?? work();
    const end = (): void => {
      pending.delete(call);
      if (lastOfKey.get(key) === call) lastOfKey.delete(key);
    };
    const call = { ended: answer.then(end, end), time };
    pending.add(call);
    lastOfKey.set(key, call);
    return answer;
  }
}

/** Closes the store if the work fails. */
async function withStore<Result>(
  { redis, name, idSeconds, lingerSeconds, timeoutSeconds }: ParsedOptions<typeof STORE_OPTIONS>,
  work: (store: GroupStore) => Promise<Result>,
): Promise<Result> {
  const store = new GroupStore(new Link(new RedisAddress(redis), 1000 * timeoutSeconds), name, {
    answerMs: Math.ceil(1000 * idSeconds),
    lingerMs: Math.ceil(1000 * lingerSeconds),
  });
  try {
    return await work(store);
  } catch (error) {
    await store.close();
    throw error;
  }
}

function* savedGroups(source: SingleGroups): Generator<StoredGroup> {
  for (const key of source.keys()) yield source.save(key);
}

/** The caller may reuse the object before Redis has answered. */
function copyOfRow(row: unknown, method: string): RawRow {
  if (isRecord(row) && !isColumn(row) && !(row instanceof Frame)) return { ...row };
  throw new NopeekError("INVALID_DATA", `${method} takes one row as a plain object, but got ${show(row)}.`);
}

/** Processes that keep meeting on one key come back at different times. */
async function pause(tries: number): Promise<void> {
  if (tries > 0) await sleep(Math.random() * Math.min(2 ** tries, LONGEST_PAUSE_MS));
}
