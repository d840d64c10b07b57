import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { NopeekError } from "../../index.js";
import { messageOf } from "../faults.js";
import type { RedisAddress } from "../parallel/redis.js";

/** A Lua script, which Redis runs as one step and logs as one. */
export class Script {
  private readonly digest: string;

  constructor(private readonly source: string) {
    this.digest = createHash("sha1").update(source).digest("hex");
  }

  async run(redis: Redis, keys: string[], values: (string | number | Buffer)[]): Promise<unknown> {
    try {
      return await redis.evalsha(this.digest, keys.length, ...keys, ...values);
    } catch (error) {
      if (!messageOf(error).startsWith("NOSCRIPT")) throw error;
      return redis.eval(this.source, keys.length, ...keys, ...values);
    }
  }
}

/**
 * A connection that the next call makes anew once it has failed. The client's own reconnecting would send a write
 * again whose answer was lost, and the row would be counted twice.
 */
export class Link {
  private connection: Promise<Redis> | undefined;

  constructor(
    readonly address: RedisAddress,
    private readonly answerMs: number,
  ) {}

  /** `advice` ends the message of a failure. */
  async use<Result>(work: (redis: Redis) => Promise<Result>, advice = ""): Promise<Result> {
    this.connection ??= this.connect();
    const { connection } = this;
    try {
      return await work(await connection);
    } catch (error) {
      if (this.connection === connection) await this.close();
      const { code, reason } = this.address.fault(error);
      throw new NopeekError(code, reason + advice);
    }
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    (await connection?.catch(() => undefined))?.disconnect();
  }

  private connect(): Promise<Redis> {
    const connection = this.address.connect(false).then((redis) => {
      redis.options.commandTimeout = this.answerMs;
      return redis.once("end", () => {
        if (this.connection === connection) this.connection = undefined;
      });
    });
    return connection;
  }
}
