// Seeded options of every kind that is exercised early.
import { isEverExercised } from "./reference.mjs";

const MOST_DEVIATION = 4;

/** Park and Miller's generator. */
function seeded(seed) {
  let state = seed;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  for (let skipped = 0; skipped < 3; skipped++) random();
  return random;
}

/** The time to expiry at which two boundaries meet, if it is under 30 years. */
function meetingOf(terms) {
  let [low, high] = [1e-4, Math.min(30, (MOST_DEVIATION / terms.volatility) ** 2)];
  for (let round = 0; round < 10; round++) {
    const years = Math.sqrt(low * high);
    if (isEverExercised({ ...terms, years })) low = years;
    else high = years;
  }
  return low;
}

export function* randomTerms(seed, count) {
  const random = seeded(seed);
  const between = (low, high) => low + (high - low) * random();
  const spread = (low, high) => low * (high / low) ** random();
  const twoNegative = (earned) => [earned, earned - spread(0.001, 0.04)];
  // What exercise earns and what it gives up: the rate and the dividend yield of a put, and the reverse for a call.
  const kinds = Object.entries({
    "one rate": () => [spread(0.001, 0.2), 0],
    "two rates": () => [between(0, 0.15), between(0, 0.15)],
    "near or equal rates": (earned = between(0.005, 0.1)) => [
      earned,
      earned * (random() < 0.3 ? 1 : 1 + between(-1, 1) * spread(0.001, 0.2)),
    ],
    "one negative rate": () => [random() < 0.4 ? 0 : spread(1e-4, 0.08), -spread(0.001, 0.05)],
    "two negative rates": () => twoNegative(-spread(5e-4, 0.03)),
    "boundaries about to meet, or just met": () => twoNegative(-between(0.003, 0.03)),
  });
  for (let made = 0; made < count; made++) {
    const [kind, draw] = kinds[made % kinds.length];
    const right = random() < 0.5 ? "call" : "put";
    const [rate, dividend] = right === "put" ? draw() : draw().reverse();
    const volatility = random() < 0.5 ? between(0.1, 0.5) : spread(0.02, 2);
    const life = random() < 0.5 ? spread(0.1, 3) : spread(1 / 8760, 30);
    const terms = { right, rate, dividend, volatility };
    const years = kind.includes("meet") ? meetingOf(terms) * between(0.9, 1.15) : life;
    yield { kind, terms: { ...terms, years: Math.min(years, 30, (MOST_DEVIATION / volatility) ** 2) } };
  }
}
