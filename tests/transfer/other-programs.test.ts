import { utils, write } from '@e965/xlsx';
import { beforeEach, describe, expect, test } from '@jest/globals';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { commandsOf, fileOf, succeed } from '../support/files.js';
import { importInto } from '../support/importing.js';
import { sharedShop } from '../support/shop.js';

const shop = sharedShop();
beforeEach(() => shop.sql('truncate customers, videos restart identity cascade'));

async function load(kind, content, options = {}) {
  const summary = await importInto(shop, kind, content, options);
  expect(summary.problems).toEqual([]);
  return summary;
}
const stored = async (kind, fields) =>
  (await shop.data(`{ ${kind} { nodes { ${fields} } } }`))[kind].nodes.map(Object.values);
const genres = async () =>
  (await stored('videos', 'genres { name }')).map(([list]) => list.map(({ name }) => name));
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

describe('null markers', () => {
  test.each(['NULL', 'null', '\\N', '#N/A', 'N/A', 'NaN', '(null)'])(
    '%s is a blank',
    async (it) => {
      await load('customers', `name,email,phone,city,deleted_at\nAda${`,${it}`.repeat(4)}`);
      await load('videos', JSON.stringify([{ title: 'A', copies: 1, genres: it, released: it }]));
      await load('rentals', `customer_id,video_id,date_out,returned\n1,1,2021-05-06,${it}`);
      expect(await stored('customers', 'email phone city')).toEqual([[null, null, null]]);
      expect(await genres()).toEqual([[]]);
      expect(await stored('videos', 'availableInventory')).toEqual([[0]]);
    },
  );

  test('are not looked for in names that they could be', async () => {
    await load('customers', 'first_name,last_name\nAda,Null\nBO,NULL\nCy,NULL\nNan,\\N');
    await load('videos', "title,copies\nNull,1\nN/A,1\n'71,1\n2.0,1");
    expect((await stored('customers', 'name')).flat()).toEqual([
      'Ada Null',
      'BO NULL',
      'Cy',
      'Nan',
    ]);
    expect((await stored('videos', 'title')).flat()).toEqual(['Null', 'N/A', "'71", '2.0']);
  });

  test('are named where a value is required, as are spreadsheet errors', async () => {
    const { problems } = await importInto(shop, 'videos', 'title,copies\n\\N,1\n#REF!,1');
    expect(problems).toEqual([
      "2 title: is \\N, which marks a blank, and can't be blank",
      '3 title: holds the spreadsheet error #REF!',
    ]);
  });
});

test('what protects digits from a spreadsheet is removed', async () => {
  await load('customers', `name,phone,zip\nA,"=""0123""",="00501"\nB,'0456,'00502\nC,789.0,503.0`);
  expect(await stored('customers', 'phone postalCode')).toEqual([
    ['0123', '00501'],
    ['0456', '00502'],
    ['789', '503'],
  ]);
});

test.each([
  ['title,copies\n7" of Snow,1\nSay "When",1', ['7" of Snow', 'Say "When"']],
  ['title\tcopies\n7" of Snow\t1\n"Two\nLines"\t1', ['7" of Snow', 'Two\nLines']],
  ['title\tcopies\n"Big" Sam\t1\n"Open\t1\n"A, ""B"""\t1', ['"Big" Sam', '"Open', 'A, "B"']],
])('a bare quote is text in %j', async (content, titles) => {
  await load('videos', content);
  expect((await stored('videos', 'title')).flat()).toEqual(titles);
});

test.each([
  ['{Noir,"Sea, Sky",NULL}', ['Noir', 'Sea, Sky']],
  ['{}', []],
  ['[]', []],
  ['(no genres listed)', []],
  ['[Noir, Western]', ['Noir', 'Western']],
  [`["Children's", 'Noir']`, ["Children's", 'Noir']],
  ["[{'id': 1, 'name': 'Noir'}, {'id': 2, 'name': 'Western'}]", ['Noir', 'Western']],
])('the genres %s are read', async (list, names) => {
  await load('videos', `title,copies,genres\nA,1,${quoted(list)}`);
  expect(await genres()).toEqual([names]);
});

test('genres can be objects in a JSON file, but not numbers', async () => {
  await load('videos', '{"title":"A","copies":1,"genres":[{"id":9,"name":"Noir"}]}');
  expect(await genres()).toEqual([['Noir']]);
  const { problems } = await importInto(shop, 'videos', 'title,copies,genres\nB,1,"[28, 12]"');
  expect(problems[0]).toMatch(/^2 genres: must be names/);
});

describe('a workbook', () => {
  function workbook(rows, { merges = [], edit = (xml) => xml } = {}) {
    const sheet = { ...utils.aoa_to_sheet(rows), '!merges': merges.map(utils.decode_range) };
    const parts = unzipSync(write(utils.book_new(sheet), { type: 'buffer', bookType: 'xlsx' }));
    for (const name of ['xl/styles.xml', 'xl/worksheets/sheet1.xml'])
      parts[name] = strToU8(edit(strFromU8(parts[name])));
    return zipSync(parts);
  }

  test('keeps characters beyond 16 bits', async () => {
    const edit = (xml) =>
      xml.replace('"str"><v>X</v>', '"inlineStr"><is><t>&#x1F3AC;é&#131083;</t></is>');
    await load('customers', workbook([['name'], ['X']], { edit }));
    expect(await stored('customers', 'name')).toEqual([['🎬é𠀋']]);
  });

  test.each([27, 31, 57, 58])('has dates in built-in format %d', async (id) => {
    const edit = (xml) => xml.replace('numFmtId="14"', `numFmtId="${id}"`);
    const rows = [
      ['title', 'copies', 'released'],
      ['A', 1, { t: 'n', v: 43_915, z: 'm/d/yy' }],
    ];
    await load('videos', workbook(rows, { edit }));
    expect(await stored('videos', 'releaseDate')).toEqual([['2020-03-25']]);
  });

  test('gives a merged cell to each of its rows', async () => {
    const rows = [['title', 'copies', 'genre'], ['A', 1, 'Noir'], ['B', 1], [], ['C', 1], ['D', 1]];
    await load('videos', workbook(rows, { merges: ['C2:C5'] }));
    expect(await genres()).toEqual([['Noir'], ['Noir'], ['Noir'], []]);
  });
});

describe('a legacy encoding', () => {
  const fileIn = (encoding, names) => iconv.encode(`name\nAda\n${names.join('\n')}`, encoding);

  test.each([
    ['windows-1250', 'Věra Nováková'],
    ['windows-1250', 'Erdős Pál'],
    ['windows-1250', 'Łucja Wiśniewska'],
    ['windows-1254', 'Barış Yılmaz'],
    ['windows-1257', 'Jānis Bērziņš'],
    ['windows-1253', 'Νίκος'],
    ['macintosh', 'Inés Peña'],
    ['macintosh', 'François'],
    ['macintosh', 'Pat O’Neil'],
    ['cp850', 'Jürgen Müller'],
    ['shift_jis', '田中'],
    ['shift_jis', '佐藤花子'],
    ['shift_jis', 'ﾔﾏﾀﾞ ﾀﾛｳ'],
    ['euc-jp', '鈴木一郎'],
    ['gbk', '王伟'],
    ['big5', '陳大文'],
    ['cp949', '김민수'],
  ])('%s is refused at its line, and read when named: %s', async (encoding, name) => {
    const file = fileIn(encoding, [name]);
    await expect(importInto(shop, 'customers', file)).rejects.toThrow(/^Line 3 .*--encoding/);
    await load('customers', file, { encoding });
    expect(await stored('customers', 'name')).toEqual([['Ada'], [name]]);
  });

  test('is suggested with the text that it gives', async () => {
    await expect(importInto(shop, 'customers', fileIn('shift_jis', ['さくら']))).rejects.toThrow(
      'cp932 gives “さくら”',
    );
  });

  const WESTERN = [
    'Irène',
    'Déjà Vu',
    'It’s 8½ – “£5”',
    'Søren Kjær',
    'João Gonçalves',
    'Þórður',
    'Åsa Öberg',
    'Íñigo Muñoz',
  ];
  test.each([...WESTERN.map((name) => [[name]]), [WESTERN]])(
    'is not suspected of Windows-1252: %s',
    async (names) => {
      await load('customers', fileIn('windows-1252', names));
      expect((await stored('customers', 'name')).flat()).toEqual(['Ada', ...names]);
    },
  );

  test('that is named wrongly is refused at the line that does not fit', async () => {
    const file = fileIn('latin1', [...Array(40_000).fill('Bo\r'), 'Zoë', 'Cy']);
    await expect(importInto(shop, 'customers', file, { encoding: 'utf-8' })).rejects.toThrow(
      /^Line 40003 is not valid utf-8/,
    );
  });
});

describe("a file's own ids", () => {
  test.each([
    ['film_id', 'member_id'],
    ['movieId', 'Member No'],
    ['Title No', 'ClientID'],
  ])('are kept from %s and %s', async (videoId, customerId) => {
    await load('videos', `${videoId},title,copies\n2,B,1\n1,A,1`);
    await load('customers', `${customerId},name\n2,Bo\n1,Ada`);
    await load('rentals', 'customer_id,film_id,date_out\n1,1,2021-05-06');
    expect(await stored('rentals', 'video { title } customer { name }')).toEqual([
      [{ title: 'A' }, { name: 'Ada' }],
    ]);
  });

  test('are reported as unused if they are not numbers, and still tell rows apart', async () => {
    expect(await load('customers', 'Member No,name\nM-1,Ada\nM-2,Ada')).toMatchObject({
      added: 2,
      unusedColumns: ['Member No'],
    });
  });
});

describe('return dates', () => {
  const HEADER = 'customer_id,video_id,date_out';
  beforeEach(async () => {
    await load('videos', 'title,copies\nA,2');
    await load('customers', 'name\nAda');
  });
  const returns = async () =>
    (await shop.get('/videos/1/history')).body.map(({ checkin_date }) => checkin_date);

  test('take their order of day and month from the other dates', async () => {
    await load('rentals', `${HEADER},Date In\n1,1,05/28/2021,06/07/2021`);
    expect(await returns()).toEqual(['2021-06-07']);
  });

  test.each(['2021-05-09', '9/5/21', '"May 9, 2021 10:00"', '20210509', '44325'])(
    'such as %s in an unknown column stop the import',
    async (date) => {
      const file = `${HEADER},Came Back\n1,1,2021-05-06,\n1,1,2021-05-06,${date}`;
      await expect(importInto(shop, 'rentals', file)).rejects.toThrow(
        /unused column Came Back holds dates.*--ignore-column "Came Back"/,
      );
    },
  );

  test('are not expected of last_update, a price, or JSON that has them in a later row', async () => {
    await load('rentals', `${HEADER},last_update,price\n1,1,2021-05-06,2022-01-01,2.99`);
    const rental = { customer_id: 1, video_id: 1, date_out: '2021-06-01', paid: '2021-06-01' };
    await load('rentals', JSON.stringify([rental, { ...rental, returned: '2021-06-02' }]));
    expect(await returns()).toEqual(['2021-06-02']);
  });

  test('--ignore-column leaves columns unread, and must name one', async () => {
    const file = fileOf(`${HEADER},Paid On,due\n1,1,2021-05-06,2021-05-06,soon`);
    const ignoring = (...names) =>
      commandsOf(shop)(
        'import',
        'rentals',
        file,
        ...names.flatMap((it) => ['--ignore-column', it]),
      );
    expect((await ignoring('Payed On')).stderr).toMatch(
      /Payed On, but the file has no such column/,
    );
    expect(await succeed(ignoring('paid on', 'due'))).toMatch(/Paid On, due.\n1 rentals added/);
  });
});
