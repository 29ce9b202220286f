import { columnFlag, fold, type ColumnMatcher, type ColumnNames } from './columns.js';

const sortedLetters = (name: string): string => [...name].sort().join('');

/** Suggests `--column` for each unused column that looks like a field which has none. */
export function suggestColumns(names: ColumnNames, matcher: ColumnMatcher): string[] {
  // The unused columns of a known program are known to be something else.
  if (matcher.program) return [];
  const taken = new Set(
    [...matcher.used].filter(([name]) => !matcher.unused.has(name)).map(([, field]) => field),
  );
  const free = Object.keys(names.aliases).filter((field) => !taken.has(field));
  return [...matcher.unused].flatMap((name) => {
    const foldedName = fold(name);
    if (matcher.isIgnored({ foldedName })) return [];
    const field = free.find(
      (each) =>
        names.hints?.[each]?.test(foldedName) ||
        (foldedName !== fold(each) && sortedLetters(foldedName) === sortedLetters(fold(each))),
    );
    return field ? [`If ${name} is the ${field}, add ${columnFlag(name, field)}.`] : [];
  });
}
