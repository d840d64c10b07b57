// What a shared pipeline keeps in Redis, under "nopeek:shared:<name>:".
//
//   current                  the id of the fill in use: a count, a dash and a random part
//   fills                    the count
//   <fill>:pipeline          the pipeline, saved without groups
//   <fill>:group:<key>       a random version, and then the saved group
//   <fill>:due               the groups' keys, scored with the event time at which each expires
//   <fill>:event:<id>        the answer that an event got
import { randomUUID } from "node:crypto";
import { NopeekError } from "../../index.js";
import { type Link, Script } from "./link.js";

const VERSION_LENGTH = 12;
/** So many groups go in one command, which keeps Redis from its other clients for a millisecond or so. */
const GROUPS_AT_ONCE = 500;
const IN_DOUBT = ' The row may have been counted. With an "id", it is safe to send again.';
const Outcome = { conflict: 0, done: 1, moreToExpire: 2 } as const;

const EXPIRE = `
local function expire(dueKey, groupPrefix, now, lingerMs)
  local keys = redis.call("ZRANGEBYSCORE", dueKey, "-inf", now, "LIMIT", 0, ${GROUPS_AT_ONCE})
  for _, key in ipairs(keys) do redis.call("PEXPIRE", groupPrefix .. key, lingerMs) end
  if #keys > 0 then redis.call("ZREM", dueKey, unpack(keys)) end
  return #keys == ${GROUPS_AT_ONCE} and ${Outcome.moreToExpire} or ${Outcome.done}
end`;

const EXPIRE_MORE = new Script(`${EXPIRE}
return expire(KEYS[1], unpack(ARGV))`);

const SWAP_GROUP = new Script(`${EXPIRE}
local currentKey, groupKey, dueKey, eventKey = unpack(KEYS)
local fill, version, value, key, due, groupPrefix, now, lingerMs, answer, answerMs = unpack(ARGV)
if redis.call("GET", currentKey) ~= fill
  or redis.call("GETRANGE", groupKey, 0, ${VERSION_LENGTH - 1}) ~= version
  or (eventKey and redis.call("EXISTS", eventKey) == 1) then return ${Outcome.conflict} end
if value == "" then
  redis.call("DEL", groupKey)
  redis.call("ZREM", dueKey, key)
else
  redis.call("SET", groupKey, value)
end
if eventKey then redis.call("SET", eventKey, answer, "PX", answerMs) end
if due == "" then return ${Outcome.done} end
redis.call("ZADD", dueKey, due, key)
return expire(dueKey, groupPrefix, now, lingerMs)`);

// A fill whose first key has gone was cut short by a restart, or cleared away by a later one.
const SWAP_FILL = new Script(`
if (redis.call("GET", KEYS[1]) or "") ~= ARGV[1] or redis.call("EXISTS", KEYS[2]) == 0 then
  return ${Outcome.conflict}
end
redis.call("SET", KEYS[1], ARGV[2])
return ${Outcome.done}`);

/** A group as it is to be stored. */
export interface StoredGroup {
  readonly key: string;
  /** Undefined for no state. */
  readonly json: string | undefined;
  /** The event time at which it expires. */
  readonly due: number | undefined;
}

/** A group as it was found. */
export interface Reading {
  readonly fill: string;
  readonly version: string;
  readonly json: string | undefined;
  /** What the event got, if it has been counted. */
  readonly answer: Buffer | undefined;
}

export interface Change {
  readonly group: StoredGroup;
  /** The event time by which other groups expire. */
  readonly now: number;
  readonly event: { readonly id: string; readonly answer: Buffer } | undefined;
}

interface Lifetimes {
  readonly answerMs: number;
  readonly lingerMs: number;
}

export class GroupStore {
  private readonly root: string;
  private readonly currentKey: string;
  private fill = "";
  private pipeline: string | undefined;

  constructor(
    private readonly link: Link,
    private readonly name: string,
    private readonly lifetimes: Lifetimes,
  ) {
    this.root = `nopeek:shared:${name}:`;
    this.currentKey = `${this.root}current`;
  }

  /** Writes a new fill beside any old one, and changes over in one step. */
  async create(pipeline: string, groups: Iterable<StoredGroup>, mayReplace: boolean): Promise<void> {
    const { link, root, currentKey } = this;
    const earlier = await link.use((redis) => redis.get(currentKey));
    if (earlier !== null && !mayReplace)
      throw this.refusal('exists already. Connect to it, or set "replace" to lose what it holds.');
    const count = await link.use((redis) => redis.incr(`${root}fills`));
    const fill = `${count}-${newVersion()}`;
    const pipelineKey = `${root}${fill}:pipeline`;
    await link.use((redis) => redis.set(pipelineKey, pipeline));
    let waiting: StoredGroup[] = [];
    for (const group of groups) {
      if (waiting.push(group) < GROUPS_AT_ONCE) continue;
      await this.addGroups(fill, waiting);
      waiting = [];
    }
    await this.addGroups(fill, waiting);
    const keys = [currentKey, pipelineKey];
    if ((await link.use((redis) => SWAP_FILL.run(redis, keys, [earlier ?? "", fill]))) !== Outcome.done)
      throw this.refusal("was created or dropped by another process in the meantime.");
    this.fill = fill;
    this.pipeline = pipeline;
    await this.removeFillsBefore(count);
  }

  /** Follows the fill in use, and returns its pipeline. That must be the same each time. */
  async open(): Promise<string> {
    const { link, root, currentKey } = this;
    const fill = await link.use((redis) => redis.get(currentKey));
    const pipeline = fill && (await link.use((redis) => redis.get(`${root}${fill}:pipeline`)));
    if (!fill || !pipeline) {
      const cause =
        this.pipeline === undefined ? "does not exist" : "is gone: it was dropped, or Redis lost it";
      throw this.refusal(`${cause}. Fill it with SharedPipeline.create.`);
    }
    if (pipeline !== (this.pipeline ?? pipeline))
      throw this.refusal("was replaced by one with other steps, options or learned values. Connect again.");
    this.fill = fill;
    this.pipeline = pipeline;
    return pipeline;
  }

  async read(key: string, eventId: string | undefined): Promise<Reading> {
    const { fill } = this;
    const prefix = `${this.root}${fill}:`;
    const keys = [this.currentKey, `${prefix}group:${key}`];
    if (eventId !== undefined) keys.push(`${prefix}event:${eventId}`);
    const [current, group, answer] = await this.link.use((redis) => redis.mgetBuffer(keys));
    if (current?.toString() !== fill) return this.open().then(() => this.read(key, eventId));
    return {
      fill,
      version: group?.toString("utf8", 0, VERSION_LENGTH) ?? "",
      json: group?.toString("utf8", VERSION_LENGTH),
      answer: answer ?? undefined,
    };
  }

  /** Writes a group and its event's answer together, unless the group has changed since it was read. */
  async swap({ fill, version }: Reading, { group, now, event }: Change): Promise<boolean> {
    const { link, lifetimes } = this;
    const prefix = `${this.root}${fill}:`;
    const { key, json, due = "" } = group;
    const dueKey = `${prefix}due`;
    const keys = [this.currentKey, `${prefix}group:${key}`, dueKey];
    const expiry = [`${prefix}group:`, now, lifetimes.lingerMs];
    const values = [fill, version, json === undefined ? "" : newVersion() + json, key, due, ...expiry];
    if (event) keys.push(`${prefix}event:${event.id}`);
    const answer = event ? [event.answer, lifetimes.answerMs] : [];
    return link.use(async (redis) => {
      let outcome = await SWAP_GROUP.run(redis, keys, [...values, ...answer]);
      while (outcome === Outcome.moreToExpire) outcome = await EXPIRE_MORE.run(redis, [dueKey], expiry);
      return outcome === Outcome.done;
    }, IN_DOUBT);
  }

  async drop(): Promise<void> {
    await this.link.use((redis) => redis.del(this.currentKey));
    await this.removeFillsBefore(Number.POSITIVE_INFINITY);
    await this.link.use((redis) => redis.del(`${this.root}fills`));
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async addGroups(fill: string, groups: readonly StoredGroup[]): Promise<void> {
    const prefix = `${this.root}${fill}:`;
    const values = groups.flatMap(({ key, json }) =>
      json ? [`${prefix}group:${key}`, newVersion() + json] : [],
    );
    const scores = groups.flatMap(({ key, due }) => (due === undefined ? [] : [due, key]));
    if (values.length > 0) await this.link.use((redis) => redis.mset(values));
    if (scores.length > 0) await this.link.use((redis) => redis.zadd(`${prefix}due`, ...scores));
  }

  /** That takes in what a process left that died while filling. */
  private async removeFillsBefore(count: number): Promise<void> {
    const { link, root } = this;
    await link.use(async (redis) => {
      const pages: AsyncIterable<string[]> = redis.scanStream({ match: `${root}*`, count: GROUPS_AT_ONCE });
      for await (const keys of pages) {
        const old = keys.filter((key) => Number.parseInt(key.slice(root.length), 10) < count);
        if (old.length > 0) await redis.unlink(old);
      }
    });
  }

  private refusal(reason: string): NopeekError {
    const { name, link } = this;
    return new NopeekError(
      "INVALID_STATE",
      `the shared pipeline "${name}" at ${link.address.label} ${reason}`,
    );
  }
}

/** Random, because a count would start again after an expiry, and could match a reading from before it. */
function newVersion(): string {
  return randomUUID().slice(-VERSION_LENGTH);
}
