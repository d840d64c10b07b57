// The discrete Fourier transform of complex values, stored as real, imaginary, real, imaginary, …

/** Above this prime, a pass over its butterflies costs more than Bluestein's convolution. */
const LARGEST_RADIX = 61;

export interface ComplexFft {
  /** Spoils `data`. The result is in `data` or in a buffer that the next call reuses. */
  transform(data: Float64Array): Float64Array;
}

export function planComplexFft(length: number): ComplexFft {
  const radices = radicesOf(length);
  const isSmooth = radices.every((radix) => radix <= LARGEST_RADIX);
  return isSmooth ? new MixedRadixFft(length, radices) : new BluesteinFft(length);
}

/** `exp(-2πik / length)` for k from 0 up to `count`. */
export function rootsOfUnity(length: number, count: number): Float64Array {
  const roots = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    const angle = (-2 * Math.PI * k) / length;
    // On the axes the roots are exact, which cos and sin of a rounded π are not.
    const isOnAxis = (4 * k) % length === 0;
    roots[2 * k] = isOnAxis ? Math.round(Math.cos(angle)) : Math.cos(angle);
    roots[2 * k + 1] = isOnAxis ? Math.round(Math.sin(angle)) : Math.sin(angle);
  }
  return roots;
}

function radicesOf(length: number): number[] {
  const radices: number[] = [];
  let rest = length;
  for (; rest >= 4 && rest % 4 === 0; rest /= 4) radices.push(4);
  for (let prime = 2; prime * prime <= rest; prime++) {
    for (; rest % prime === 0; rest /= prime) radices.push(prime);
  }
  return rest > 1 ? [...radices, rest] : radices;
}

function storeProduct(
  target: Float64Array,
  at: number,
  real: number,
  imaginary: number,
  factors: Float64Array,
  factor: number,
): void {
  target[at] = real * factors[factor] - imaginary * factors[factor + 1];
  target[at + 1] = real * factors[factor + 1] + imaginary * factors[factor];
}

/** Stockham's form: each pass writes to the other of two buffers, so nothing needs reordering afterwards. */
class MixedRadixFft implements ComplexFft {
  private readonly roots: Float64Array;
  private readonly spare: Float64Array;
  private readonly pairs = new Float64Array(2 * LARGEST_RADIX);

  constructor(
    length: number,
    private readonly radices: readonly number[],
  ) {
    this.roots = rootsOfUnity(length, length);
    this.spare = new Float64Array(2 * length);
  }

  transform(data: Float64Array): Float64Array {
    let source = data;
    let target = this.spare;
    let stride = 2;
    for (const radix of this.radices) {
      if (radix === 4) this.passOfFour(source, target, stride);
      else if (radix === 2) this.passOfTwo(source, target, stride);
      else this.oddPass(source, target, stride, radix);
      const written = target;
      target = source;
      source = written;
      stride *= radix;
    }
    return source;
  }

  private passOfTwo(x: Float64Array, y: Float64Array, stride: number): void {
    const { roots } = this;
    const gap = roots.length >> 1;
    for (let group = 0; group < gap; group += stride) {
      for (let a = group; a < group + stride; a += 2) {
        const out = a + group;
        y[out] = x[a] + x[a + gap];
        y[out + 1] = x[a + 1] + x[a + gap + 1];
        storeProduct(y, out + stride, x[a] - x[a + gap], x[a + 1] - x[a + gap + 1], roots, group);
      }
    }
  }

  private passOfFour(x: Float64Array, y: Float64Array, stride: number): void {
    const { roots } = this;
    const gap = roots.length >> 2;
    for (let group = 0; group < gap; group += stride) {
      for (let a = group; a < group + stride; a += 2) {
        const b = a + gap;
        const c = b + gap;
        const d = c + gap;
        const evenSumRe = x[a] + x[c];
        const evenSumIm = x[a + 1] + x[c + 1];
        const evenGapRe = x[a] - x[c];
        const evenGapIm = x[a + 1] - x[c + 1];
        const oddSumRe = x[b] + x[d];
        const oddSumIm = x[b + 1] + x[d + 1];
        const oddGapRe = x[b] - x[d];
        const oddGapIm = x[b + 1] - x[d + 1];
        const out = a + 3 * group;
        y[out] = evenSumRe + oddSumRe;
        y[out + 1] = evenSumIm + oddSumIm;
        storeProduct(y, out + stride, evenGapRe + oddGapIm, evenGapIm - oddGapRe, roots, group);
        storeProduct(y, out + 2 * stride, evenSumRe - oddSumRe, evenSumIm - oddSumIm, roots, 2 * group);
        storeProduct(y, out + 3 * stride, evenGapRe - oddGapIm, evenGapIm + oddGapRe, roots, 3 * group);
      }
    }
  }

  /** Terms j and radix - j share a cosine and have opposite sines, and so do outputs k and radix - k. */
  private oddPass(x: Float64Array, y: Float64Array, stride: number, radix: number): void {
    const { roots, pairs } = this;
    const gap = (roots.length / radix) | 0;
    const half = radix >> 1;
    for (let group = 0; group < gap; group += stride) {
      for (let a = group; a < group + stride; a += 2) {
        let totalRe = x[a];
        let totalIm = x[a + 1];
        for (let j = 1, pair = 0; j <= half; j++, pair += 4) {
          const near = a + j * gap;
          const far = a + (radix - j) * gap;
          totalRe += pairs[pair] = x[near] + x[far];
          totalIm += pairs[pair + 1] = x[near + 1] + x[far + 1];
          pairs[pair + 2] = x[near] - x[far];
          pairs[pair + 3] = x[near + 1] - x[far + 1];
        }
        const out = a + (radix - 1) * group;
        y[out] = totalRe;
        y[out + 1] = totalIm;
        for (let k = 1; k <= half; k++) {
          let cosRe = x[a];
          let cosIm = x[a + 1];
          let sinRe = 0;
          let sinIm = 0;
          for (let pair = 0, root = 0; pair < 4 * half; pair += 4) {
            root += k * gap;
            if (root >= roots.length) root -= roots.length;
            cosRe += pairs[pair] * roots[root];
            cosIm += pairs[pair + 1] * roots[root];
            sinRe += pairs[pair + 2] * roots[root + 1];
            sinIm += pairs[pair + 3] * roots[root + 1];
          }
          const mirror = radix - k;
          storeProduct(y, out + k * stride, cosRe - sinIm, cosIm + sinRe, roots, k * group);
          storeProduct(y, out + mirror * stride, cosRe + sinIm, cosIm - sinRe, roots, mirror * group);
        }
      }
    }
  }
}

/** Any length, as a convolution with a chirp that is carried out at a power of two. */
class BluesteinFft implements ComplexFft {
  private readonly inner: ComplexFft;
  private readonly chirp: Float64Array;
  private readonly filter: Float64Array;
  private readonly work: Float64Array;

  constructor(length: number) {
    const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
    this.inner = planComplexFft(padded);
    this.chirp = new Float64Array(2 * length);
    this.work = new Float64Array(2 * padded);
    const { chirp, work } = this;
    for (let k = 0, square = 0; k < length; square = (square + 2 * k + 1) % (2 * length), k++) {
      const mirror = (padded - k) % padded;
      chirp[2 * k] = Math.cos((Math.PI * square) / length);
      chirp[2 * k + 1] = -Math.sin((Math.PI * square) / length);
      work[2 * k] = work[2 * mirror] = chirp[2 * k] / padded;
      work[2 * k + 1] = work[2 * mirror + 1] = -chirp[2 * k + 1] / padded;
    }
    this.filter = this.inner.transform(work).slice();
  }

  transform(data: Float64Array): Float64Array {
    const { inner, chirp, filter, work } = this;
    for (let at = 0; at < chirp.length; at += 2) storeProduct(work, at, data[at], data[at + 1], chirp, at);
    work.fill(0, chirp.length);
    const spectrum = inner.transform(work);
    // The inverse transform is the forward one between two conjugations.
    for (let at = 0; at < work.length; at += 2) {
      storeProduct(work, at, spectrum[at], spectrum[at + 1], filter, at);
      work[at + 1] = -work[at + 1];
    }
    const result = inner.transform(work);
    for (let at = 0; at < chirp.length; at += 2)
      storeProduct(data, at, result[at], -result[at + 1], chirp, at);
    return data;
  }
}
