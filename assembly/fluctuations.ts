// What least-squares lines leave of a profile that is cut into boxes. A vector holds two boxes, so it may read one
// box past the last.

function pairAt(at: usize, boxBytes: usize): v128 {
  return v128.load64_lane(at + boxBytes, v128.load64_zero(at), 1);
}

/** The sum over the boxes of the squared range of the residuals if `ofRanges`, and otherwise of their squares. */
export function sumFluctuations(profile: usize, size: i32, boxes: i32, ofRanges: bool): f64 {
  const boxBytes: usize = 8 * size;
  const count = f64(size);
  const first = f64x2.splat((1 - count) / 2);
  const one = f64x2.splat(1);
  let total: f64 = 0;
  for (let box = 0; box < boxes; box += 2) {
    const start = profile + box * boxBytes;
    let sum = f64x2.splat(0);
    let moment = sum;
    for (
      let at = start, position = first;
      at < start + boxBytes;
      at += 8, position = f64x2.add(position, one)
    ) {
      const values = inline.always(pairAt(at, boxBytes));
      sum = f64x2.add(sum, values);
      moment = f64x2.add(moment, f64x2.mul(position, values));
    }
    const level = f64x2.div(sum, f64x2.splat(count));
    const slope = f64x2.div(moment, f64x2.splat((count * (count * count - 1)) / 12));
    let squares = f64x2.splat(0);
    let lowest = f64x2.splat(Infinity);
    let highest = f64x2.splat(-Infinity);
    for (
      let at = start, position = first;
      at < start + boxBytes;
      at += 8, position = f64x2.add(position, one)
    ) {
      const line = f64x2.add(level, f64x2.mul(slope, position));
      const residuals = f64x2.sub(inline.always(pairAt(at, boxBytes)), line);
      squares = f64x2.add(squares, f64x2.mul(residuals, residuals));
      lowest = f64x2.pmin(lowest, residuals);
      highest = f64x2.pmax(highest, residuals);
    }
    const range = f64x2.sub(highest, lowest);
    const both = ofRanges ? f64x2.mul(range, range) : squares;
    total += f64x2.extract_lane(both, 0);
    if (box + 1 < boxes) total += f64x2.extract_lane(both, 1);
  }
  return total;
}
