// What a workload hands to the suite `workloads`, which runs each in a process of its own.

/** `times` are ours and the other's. The target is a `least` speed-up, or the `most` times the other's time. */
export function report(work, against, unit, [own, other], target = {}) {
  console.log(JSON.stringify({ work, against, unit, own, other, ...target }));
}

/** Guards against timing the wrong thing. */
export function requireAlike(peer, ours, theirs, tolerance = 1e-6) {
  const isAlike = (value, at) => Math.abs(value - theirs[at]) <= tolerance * Math.max(1, Math.abs(value));
  if (ours.length !== theirs.length || !ours.every(isAlike))
    throw new Error(`${peer} ends on ${theirs.join(", ")}, and nopeek on ${ours.join(", ")}`);
}
