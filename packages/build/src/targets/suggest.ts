import { distance } from "fastest-levenshtein";

/** What is left of a name without letter case, "-" and "_", so that Mbed's spelling and ours are one. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = fold(name);
  const distanceTo = (candidate: string): number => {
    const folded = fold(candidate);
    return folded.endsWith(`.${typed}`) ? 1 : distance(typed, folded);
  };
  const [best] = [...known].sort((a, b) => distanceTo(a) - distanceTo(b));
  const limit = Math.max(2, typed.slice(typed.indexOf(".") + 1).length / 4);
  return best !== undefined && distanceTo(best) <= limit ? best : undefined;
}

/** A sentence, after a space, that offers the nearest known name, or else `otherwise`. */
export function suggest(
  name: string,
  known: readonly string[],
  otherwise = ` Choose from: ${known.join(", ")}.`,
): string {
  const best = nearest(name, known);
  return best === undefined ? otherwise : ` Did you mean ${JSON.stringify(best)}?`;
}
