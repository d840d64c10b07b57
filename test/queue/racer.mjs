// A server: it sends numbered events to a shared pipeline, tries each until it is answered, and prints the answers.
import { setTimeout as sleep } from "node:timers/promises";
import { SharedPipeline } from "../../dist/node/index.js";

const [redis, first, count, keyCount] = process.argv.slice(2);
const shared = await SharedPipeline.connect({ redis, name: "race" });
let next = 0;

async function send(id) {
  for (;;) {
    try {
      return await shared.update({ user: id % keyCount, id, one: 1 }, { id });
    } catch (error) {
      if (error.code !== "WORKERS") throw error;
      await sleep(20);
    }
  }
}

async function lane() {
  while (next < count) console.log(JSON.stringify(await send(Number(first) + next++)));
}

await Promise.all(Array.from({ length: 4 }, lane));
await shared.close();
