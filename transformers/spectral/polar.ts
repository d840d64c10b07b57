/** The angle of a complex number, in (-π, π]. */
export function angleOf(real: number, imaginary: number): number {
  const angle = Math.atan2(imaginary, real);
  return angle === -Math.PI ? Math.PI : angle + 0;
}

/** `Math.hypot` is several times as slow, so it serves only where the squares leave the range of a double. */
export function modulusOf(real: number, imaginary: number): number {
  const modulus = Math.sqrt(real * real + imaginary * imaginary);
  return modulus < 1e-150 || modulus > 1e150 ? Math.hypot(real, imaginary) : modulus;
}
