/** The number of `--series-N` in colours.css. The first seven are Okabe and Ito's, and the others Paul Tol's. */
const COLOURS = 12;

export type ColourOf = (label: string) => string;

const GOLDEN_ANGLE = 137.508;
/** Each shows on both themes. */
const LIGHTNESSES = [42, 62, 52];

/** No two are the same. Beyond the palette, each hue falls in a wide gap between those before it. */
export function seriesColour(index: number): string {
  if (index < COLOURS) return `var(--series-${index + 1})`;
  return `hsl(${((index * GOLDEN_ANGLE) % 360).toFixed(1)} 65% ${LIGHTNESSES[index % LIGHTNESSES.length]}%)`;
}

/** Rest is grey, and the other labels take the palette in order. Colour is never the only thing that tells them apart. */
export function labelColours(labels: readonly string[], restLabel = 'rest'): ColourOf {
  const moving = labels.filter((label) => label !== restLabel);
  return (label) => (moving.includes(label) ? seriesColour(moving.indexOf(label)) : 'var(--series-rest)');
}

/** Each dozen of series gets a dash of its own. */
export function seriesDash(index: number): string | undefined {
  return [undefined, '7 4', '2 3'][Math.floor(index / COLOURS) % 3];
}
