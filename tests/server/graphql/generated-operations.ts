// Valid operations with fragments, aliases, directives and variables, and values to run them with.
import fc from 'fast-check';
import { toArguments, literal } from '../../support/client.js';

// For each kind of input: its GraphQL type, and values for it.
const INPUTS = {
  id: ['ID', [1, '2', 9]],
  size: ['Int', [0, 1, 2, 2, 999]],
  flag: ['Boolean', [true, false]],
  words: ['String', ['quo', '', '"\\']],
  sort: ['VideoSort', ['TITLE', 'ID']],
  day: ['Date', ['2023-12-30', '2024-01-01']],
  filter: ['VideoFilter', [{}, { available: true }, { search: 'test', title: null }]],
};
const toLiteral = (kind, value) =>
  toArguments({ v: kind === 'sort' ? literal(value) : value }).slice('v: '.length);

// Each field has its type, if it is an object, and a function that writes its arguments.
const page = (input) => `first: ${input('size')}`;
const FIELDS = {
  Query: {
    video: ['Video', (input) => `id: ${input('id', true)}`],
    customer: ['Customer', (input) => `id: ${input('id', true)}`],
    videos: [
      'VideoConnection',
      (input, pick) =>
        `${page(input)}, sort: ${input('sort')}, filter: ${
          pick([true, false])
            ? input('filter')
            : `{ search: ${input('words')}, available: ${input('flag')} }`
        }`,
    ],
    storeReport: ['StoreReport', (input) => `from: ${input('day')}`],
  },
  VideoConnection: { totalCount: [], nodes: ['Video'], edges: ['VideoEdge'] },
  VideoEdge: { cursor: [], node: ['Video'] },
  Video: {
    id: [],
    title: [],
    releaseDate: [],
    createdAt: [],
    genres: ['Genre'],
    rentals: ['RentalConnection', page],
  },
  Genre: { id: [], name: [] },
  Customer: { name: [], email: [], balance: [], rentals: ['RentalConnection', page] },
  RentalConnection: { totalCount: [], nodes: ['Rental'] },
  Rental: { dueDate: [], returnedAt: [], isOverdue: [], video: ['Video'] },
  StoreReport: { paid: [], copiesOut: [] },
  VideoPayload: { video: ['Video'], userErrors: ['UserError'] },
  UserError: { code: [], field: [] },
};

function generate(choices) {
  const pick = (options) => options[choices.next().value % options.length];
  const [variables, fragments] = [[], []];
  let aliases = 0;

  function input(kind, isRequired = false) {
    const [type, values] = INPUTS[kind];
    if (pick([true, false, false])) return toLiteral(kind, pick(values));
    const usable = variables.filter(
      (each) => each.kind === kind && (!isRequired || each.isNonNull || each.hasDefault),
    );
    if (usable.length > 0 && pick([true, false])) return `$${pick(usable).name}`;
    const hasDefault = pick([true, false]);
    const isNonNull = (isRequired && !hasDefault) || pick([true, false, false]);
    const name = `v${variables.length}`;
    const standard = hasDefault ? ` = ${toLiteral(kind, pick(values))}` : '';
    const definition = `$${name}: ${type}${isNonNull ? '!' : ''}${standard}`;
    variables.push({ name, kind, hasDefault, isNonNull, definition });
    return `$${name}`;
  }

  const directives = () =>
    pick([[], [], [], ['skip'], ['include'], ['skip', 'include']])
      .map((name) => `@${name}(if: ${input('flag', true)})`)
      .join(' ');

  function field(type, depth) {
    const names = Object.keys(FIELDS[type]).filter((name) => depth < 4 || !FIELDS[type][name][0]);
    const name = pick([...names, ...names, '__typename']);
    const [returned, writeArguments] = FIELDS[type][name] ?? [];
    // Fields with arguments cannot be merged, so each gets a key of its own.
    const head = writeArguments
      ? `a${aliases++}: ${name}(${writeArguments(input, pick)})`
      : pick([name, name, name, `my${name.replaceAll('_', '')}: ${name}`]);
    return `${head} ${directives()} ${returned ? selections(returned, depth + 1) : ''}`;
  }

  function selection(type, depth) {
    const kind = depth < 4 ? pick(['field', 'field', 'field', 'inline', 'spread']) : 'field';
    if (kind === 'field') return field(type, depth);
    if (kind === 'inline') return `... ${directives()} ${selections(type, depth + 1)}`;
    let fragment = fragments.find((each) => each.type === type && pick([true, true, false]));
    if (!fragment) {
      const body = selections(type, depth + 2);
      fragments.push((fragment = { type, name: `F${fragments.length}`, body }));
    }
    return `...${fragment.name} ${directives()}`;
  }

  const selections = (type, depth) =>
    `{ ${Array.from({ length: pick([1, 2, 2, 3]) }, () => selection(type, depth)).join(' ')} }`;

  // Running the mutation again changes nothing more.
  const isMutation = pick([true, false, false, false, false]);
  const body = isMutation
    ? `{ updateVideo(id: 2, input: { title: ${input('words')}, releaseDate: ${input('day')},
        genres: ["Drama", ${input('words', true)}] }) ${selections('VideoPayload', 1)} }`
    : selections('Query', 0);
  const definitions = variables.map(({ definition }) => definition).join(', ');
  const query = [
    `${isMutation ? 'mutation' : 'query'} ${definitions && `(${definitions})`} ${body}`,
    ...fragments.map(({ name, type, body }) => `fragment ${name} on ${type} ${body}`),
  ].join('\n');

  /** A plain set is valid, and has no null in place of a default. It must be compiled. */
  function setOfValues(isPlain) {
    const entries = variables.flatMap(({ name, kind, hasDefault, isNonNull }) => {
      const valid = [pick(INPUTS[kind][1])];
      const options = [valid, valid];
      if (hasDefault || !isNonNull) options.push([]);
      if (!hasDefault && !isNonNull) options.push([null]);
      if (!isPlain) options.push(pick([[], [null], [null], [1.5]]));
      return pick(options).map((value) => [name, value]);
    });
    return { variables: Object.fromEntries(entries), isPlain };
  }
  return { query, sets: [true, true, false].map(setOfValues) };
}

export const operations = fc.infiniteStream(fc.noBias(fc.nat())).map(generate);
