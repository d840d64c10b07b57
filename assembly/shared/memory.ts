// Arrays are addresses, and their elements are reached through these.

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}
