// A spreadsheet runs a CSV value that looks like a formula, unless an apostrophe comes first.
// Apostrophes already there get one more, so that reading undoes writing exactly.

/** What a spreadsheet leaves of a long number, such as a phone number. */
export const ROUNDED_NUMBER = /^\d[.,]\d+E\+\d+$/;

function needsEscape(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return /^[=+\-@\t\r]/.test(bare) || ROUNDED_NUMBER.test(bare);
}

export const escapeFormula = (text: string): string => (needsEscape(text) ? `'${text}` : text);

export const unescapeFormula = (text: string): string =>
  text.startsWith("'") && needsEscape(text) ? text.slice(1) : text;
