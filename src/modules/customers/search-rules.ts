// Turns what a clerk typed into patterns for the customers' search text. That text and its trigram
// index serve `filter.search` too, so this search stores nothing more to import or to erase.
import { mayHaveTypo } from '../../platform/input/search-query.js';

/** Listed, because what counts as a letter depends on the database's locale. */
const SEPARATORS = String.raw`\s!-/:-@\[-\u0060{-~·・`;
const [GAP, LETTER] = [`[${SEPARATORS}]`, `[^${SEPARATORS}]`];
const [START, END] = [`(?:^|${GAP})`, `(?:$|${GAP})`];
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

export const MAX_NAME_WORDS = 12;

/** A national number has at least this many digits. Fewer can only be the end of one. */
export const WHOLE_PHONE_DIGITS = 7;
const MIN_PHONE_DIGITS = 4;

/** Regular expressions that a name can match, from the closest to the loosest. */
export interface WordPatterns {
  whole: string;
  prefix: string;
  /** For the name without its apostrophes. */
  typo: string | null;
  /** LIKE patterns. A name that matches the word matches one of these, and the index can find it. */
  start: string;
  end: string;
}

/** `folded` is from the SQL function search_key. The words hold no character special to a pattern. */
export const wordsOf = (folded: string): string[] =>
  folded.replaceAll("'", '').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** So that `obrien` matches `O'Brien`, and `delacruz` matches `De la Cruz`. */
const withGaps = (word: string): string => [...word].join(`${GAP}*`);

export const wholeName = (words: string[]): string => `^${withGaps(words.join(''))}${GAP}*$`;

function withTypo(letters: string[]): string {
  const spellings = letters.flatMap((here, place) => {
    const before = letters.slice(0, place).join('');
    const [next = '', ...others] = letters.slice(place + 1);
    const rest = others.join('');
    return [`${before}${LETTER}?${here}?${next}${rest}`, before + next + here + rest];
  });
  return `${START}(?:${spellings.join('|')}|${letters.join('')}${LETTER})${END}`;
}

export function patternsFor(word: string, isLast: boolean): WordPatterns {
  const letters = [...word];
  const whole = START + withGaps(word) + END;
  if (WITHOUT_SPACES.test(word))
    return { whole, prefix: withGaps(word), typo: null, ...oneLike(letters) };
  const prefix = isLast ? START + withGaps(word) : whole;
  if (!mayHaveTypo(word)) return { whole, prefix, typo: null, ...oneLike(letters) };
  // One typo or gap leaves a half as it is. The middle letter is left out, because a swap may cross it.
  const middle = Math.floor(letters.length / 2);
  const like = (half: string[]): string => `%${half.join('')}%`;
  return {
    whole,
    prefix,
    typo: withTypo(letters),
    // O'Brien and D'Angelo can have a typo as well as their apostrophe.
    start: like(letters.slice(0, middle)).replace(/^%[od]/, '$&%'),
    end: like(letters.slice(middle + 1)),
  };
}

const inOrder = (characters: string[]): string => `%${characters.join('%')}%`;
const oneLike = (letters: string[]): Pick<WordPatterns, 'start' | 'end'> => ({
  start: inOrder(letters),
  end: inOrder(letters),
});

export interface PhonePatterns {
  /** A whole number loses its leading zeros, which are not dialled after a country code. */
  digits: string;
  /** A LIKE pattern that is quicker to try than taking the punctuation out of every phone. */
  lastDigits: string;
}

export function phonePatterns(query: string): PhonePatterns | undefined {
  const number = query.replace('(0)', '').replace(/\s*(x|ext\.?)\s*\d+$/, '');
  const all = number.replace(/\D/g, '');
  if (/\p{L}/u.test(number) || all.length < MIN_PHONE_DIGITS) return undefined;
  const national = all.replace(/^0+/, '');
  return {
    digits: national.length >= WHOLE_PHONE_DIGITS ? national : all,
    lastDigits: inOrder([...all.slice(-MIN_PHONE_DIGITS)]),
  };
}
