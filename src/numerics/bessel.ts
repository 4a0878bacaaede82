// The modified Bessel function I₀, and the likelihood that it gives. This file is both TypeScript and AssemblyScript.

/** exp(−x) I₀(x) for x ≥ 0, to 5e-7 of its value: Abramowitz and Stegun 9.8.1 and 9.8.2. */
export function scaledBesselI0(x: number): number {
  if (x < 3.75) {
    const t = (x * x) / (3.75 * 3.75);
    const highOrders = 1.2067492 + t * (0.2659732 + t * (0.0360768 + t * 0.0045813));
    return Math.exp(-x) * (1 + t * (3.5156229 + t * (3.0899424 + t * highOrders)));
  }
  const t = 3.75 / x;
  const highOrders = 0.00916281 + t * (-0.02057706 + t * (0.02635537 + t * (-0.01647633 + t * 0.00392377)));
  return (0.39894228 + t * (0.01328592 + t * (0.00225319 + t * (-0.00157565 + t * highOrders)))) / Math.sqrt(x);
}

/**
 * What every integral over distance integrates. Let the data match a source with SNR x, and let its optimal SNR be
 * ρ = a / r at the distance r. Averaged over phase, its likelihood is exp(−ρ²/2) I₀(xρ). So, out to a distance D,
 *   ∫ r^(2+k) exp(−ρ²/2) I₀(xρ) dr = a^(3+k) exp(x²/2) J_k,   J_k = ∫ ρ^(−k) g dρ   from ρ = a / D up,
 *   g = ρ⁻⁴ exp(−(ρ − x)²/2) exp(−xρ) I₀(xρ).
 * k = 0, 1 and 2 give the probability and the moments of distance. This is g exp(`logScale`).
 */
export function distanceIntegrand(optimalSnr: number, matchedSnr: number, logScale: number): number {
  const excess = optimalSnr - matchedSnr;
  const squared = optimalSnr * optimalSnr;
  return (Math.exp(logScale - (excess * excess) / 2) * scaledBesselI0(matchedSnr * optimalSnr)) / (squared * squared);
}
