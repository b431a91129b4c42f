// "Did you mean": the known name that a misspelled one is closest to.
import { distance } from 'fastest-levenshtein';

const sortedLetters = (word: string): string => [...word].sort().join('');

/** The closest candidate, ignoring case, or undefined if none is close. Ties go to the earliest. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestScore = Math.max(1, Math.floor(typed.length / 3)) + 0.5;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    if (Math.abs(known.length - typed.length) > bestScore) continue;
    const edits = distance(typed, known);
    // Swapped letters are two edits but one slip, and a likelier one than a wrong letter.
    const score = edits === 2 && sortedLetters(typed) === sortedLetters(known) ? 0.9 : edits;
    if (score < bestScore) {
      best = candidate;
      bestScore = score;
    }
  }
  return best;
}
