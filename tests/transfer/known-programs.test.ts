// The headers are those of the real programs. The rows are invented.
import { beforeEach, describe, expect, test } from '@jest/globals';
import { commandsOf, fileOf, succeed } from '../support/files.js';
import { emptyTheStore, importInto, load, loadTwice, storedValues } from '../support/importing.js';
import { sharedShop } from '../support/shop.js';

const shop = sharedShop();
beforeEach(() => emptyTheStore(shop));

async function recordsFrom(kind, content, expected, options = {}) {
  await loadTwice(shop, kind, content, options);
  const fields = Object.keys(expected[0]);
  const rows = await storedValues(shop, kind, fields.join(' '));
  return rows.map((row) => Object.fromEntries(fields.map((field, place) => [field, row[place]])));
}

const SALT = { title: 'The Salt Road', release_year: 1961 };

test.each([
  [
    'an IMDb list',
    `Position,Const,Created,Modified,Description,Title,Original Title,URL,Title Type,IMDb Rating,Runtime (mins),Year,Genres,Num Votes,Release Date,Directors,Your Rating,Date Rated
1,tt8800011,2024-01-05,2024-01-05,see again,The Salt Road,The Salt Road,https://example.com/a,Movie,7.1,94,1961,"Drama, War",12,1961-03,"Ada Demo,Bo Demo",8,2024-01-06`,
    [
      {
        ...SALT,
        imdb_id: 'tt8800011',
        rating: null,
        overview: null,
        runtime_minutes: 94,
        other_titles: [],
        genres: ['Drama', 'War'],
        directors: ['Ada Demo', 'Bo Demo'],
      },
    ],
  ],
  [
    'title.basics',
    'tconst\ttitleType\tprimaryTitle\toriginalTitle\tisAdult\tstartYear\tendYear\truntimeMinutes\tgenres\ntt8800011\tmovie\tThe Salt Road\tLa route du sel\t0\t1961\t\\N\t\\N\t\\N',
    [{ ...SALT, imdb_id: 'tt8800011', other_titles: ['La route du sel'], runtime_minutes: null }],
  ],
  [
    'Letterboxd ratings',
    'Date,Name,Year,Letterboxd URI,Rating\n2024-01-02,The Salt Road,1961,https://example.com/a,4',
    [{ ...SALT, rating: null, release_date: null }],
  ],
  [
    'a Letterboxd diary',
    `Date,Name,Year,Letterboxd URI,Rating,Rewatch,Tags,Watched Date
2024-01-02,The Salt Road,1961,https://example.com/a,4,,,2024-01-01
2024-05-02,The Salt Road,1961,https://example.com/b,4.5,Yes,,2024-05-01`,
    [{ ...SALT, total_inventory: 1 }],
  ],
  [
    'a Letterboxd list',
    `Letterboxd list export v7\nDate,Name,Tags,URL,Description\n2024-01-02,Mine,,https://example.com/l,Good ones\n
Position,Name,Year,URL,Description\n1,The Salt Road,1961,https://example.com/a,a remark`,
    [{ ...SALT, overview: null }],
  ],
  [
    'MovieLens',
    `movieId,title,genres\n7,"Salt Road, The (1961)",Drama|War\n9,"Été, L' (Summer) (1970) ",(no genres listed)\n12,Undated,Drama`,
    [
      { id: 7, ...SALT },
      { id: 9, title: "L'Été (Summer)", release_year: 1970 },
      { id: 12, title: 'Undated', release_year: null },
    ],
  ],
  [
    'plain titles',
    'title\nClass Reunion (1984)\nUndated',
    [{ title: 'Class Reunion (1984)' }, { title: 'Undated' }],
  ],
  [
    'Netflix',
    `show_id,type,title,director,cast,country,date_added,release_year,rating,duration,listed_in,description
s1,Movie,The Salt Road,Ada Demo,"Bo Demo, Cy Demo",France,"September 25, 2021",1961,PG,90 min,"Dramas, Classics",Salt.
s2,TV Show,Tides,,,," May 1, 2020",2019,74 min,2 Seasons,Docuseries,Sea.`,
    [
      { ...SALT, rating: 'PG', runtime_minutes: 90, genres: ['Classics', 'Dramas'] },
      {
        title: 'Tides',
        release_year: 2019,
        rating: null,
        runtime_minutes: null,
        genres: ['Docuseries'],
      },
    ],
  ],
  [
    'a TMDB list',
    `TMDb ID,IMDb ID,Type,Name,Release Date,Season Number,Episode Number,Rating,Your Rating,Date Rated
55,tt8800011,movie,The Salt Road,1961-03-04T00:00:00Z,,,7.25,8.0,2024-01-02T10:00:00Z`,
    [{ ...SALT, imdb_id: 'tt8800011', release_date: '1961-03-04', rating: null }],
  ],
  [
    "TMDB's data",
    `budget,genres,id,original_language,original_title,overview,release_date,runtime,status,title,vote_average,vote_count
0,"[{""id"": 18, ""name"": ""Drama""}]",55,fr,[SEL],Salt.,1961-03-04,94.0,Released,The Salt Road,7.2,10`,
    [{ ...SALT, id: 55, language: 'fr', runtime_minutes: 94, genres: ['Drama'] }],
  ],
  [
    'CLZ',
    `Title,Release Year,Format,Barcode,Audience Rating,IMDb Rating,IMDb Url,Runtime,Director,Plot,Location,Index
The Salt Road,1961,DVD,012345678905,PG,7.1,https://www.imdb.com/title/tt8800011/,1 hr 34 mins,Ada Demo,Salt.,Wall,1
The Salt Road,1961,Blu-ray Disc,012345678912,PG,7.1,https://www.imdb.com/title/tt8800011/,96 mins,Ada Demo,Salt.,Wall,2`,
    [
      {
        ...SALT,
        total_inventory: 2,
        rating: 'PG',
        imdb_id: 'tt8800011',
        runtime_minutes: 94,
        overview: 'Salt.',
        section: 'Wall',
      },
    ],
  ],
  [
    'Libib',
    `id,item_type,title,creators,first_name,last_name,collection,ean_isbn13,upc_isbn10,description,publisher,publish_date,group,tags,notes,price,length,number_of_discs,number_of_players,age_group,ensemble,aspect_ratio,esrb,rating,review,review_date,status,began,completed,added,copies
k3x9,movie,The Salt Road,Ada Demo,Ada,Demo,Films,,012345678905,Salt.,,1961-03-04,,,,9.99,94,1,,,Bo Demo,,,4.5,,,Completed,,,2023-03-15,3`,
    [
      {
        ...SALT,
        total_inventory: 3,
        rating: null,
        directors: ['Ada Demo'],
        cast: ['Bo Demo'],
        price_class: null,
      },
    ],
  ],
])('%s loads with --copies alone', async (_name, content, expected) => {
  expect(await recordsFrom('videos', content, expected, { copies: 1 })).toEqual(expected);
});

const IDA = {
  name: 'Ida Reed',
  email: 'ida@example.com',
  phone: '555-0142',
  address: '4 Mill Lane, Flat 2',
  city: 'Avon',
  state: 'MA',
  postal_code: '02322',
};

test.each([
  [
    'Google',
    `First Name,Middle Name,Last Name,Organization Name,Notes,Labels,E-mail 1 - Label,E-mail 1 - Value,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value,Address 1 - Formatted,Address 1 - Street,Address 1 - City,Address 1 - Region,Address 1 - Postal Code,Address 1 - Extended Address
Ida,,Reed,,,* myContacts,Home,ida@example.com ::: old@example.com,,,Mobile,555-0142,x,4 Mill Lane,Avon,MA,02322,Flat 2
,,,Reed Films,,* myContacts,,,Mobile,+1 555,Mobile,+1 556,,,,,,`,
    [
      IDA,
      {
        name: 'Reed Films',
        email: null,
        phone: '+1 555',
        address: null,
        city: null,
        state: null,
        postal_code: null,
      },
    ],
  ],
  [
    'Outlook',
    `Title,First Name,Middle Name,Last Name,Company,Business Street,Business Street 2,Business City,Business State,Business Postal Code,Home Street,Home City,Home State,Home Postal Code,Business Fax,Business Phone,Home Phone,Mobile Phone,Birthday,E-mail Address,E-mail 2 Address,Notes
Ms,Ida,,Reed,Reed Films,4 Mill Lane,Flat 2,Avon,MA,02322,,,,,555-0199,555-0142,,,0/0/00,,ida@example.com,`,
    [IDA],
  ],
  [
    'Thunderbird',
    `First Name,Last Name,Display Name,Nickname,Primary Email,Secondary Email,Screen Name,Work Phone,Home Phone,Fax Number,Pager Number,Mobile Number,Home Address,Home Address 2,Home City,Home State,Home ZipCode,Home Country,Work Address,Work City,Notes,
,,Ida Reed,,ida@example.com,,,555-0100,555-0142,,,,4 Mill Lane,Flat 2,Avon,MA,02322,,1 Dock St,Hull,,`,
    [IDA],
  ],
  [
    'Square',
    `Reference ID,First Name,Last Name,Email Address,Phone Number,Nickname,Company Name,Street Address 1,Street Address 2,City,State,Postal Code,Birthday,Memo,Square Customer ID,Creation Source,First Visit,Last Visit,Transaction Count,Total Spend
R-7,Ida,Reed,ida@example.com,555-0142,,,4 Mill Lane,Flat 2,Avon,MA,02322,,Likes noir,9XK2,Directory,2021-01-02,2022-01-02,4,$20.00`,
    [{ ...IDA, card_number: 'R-7', notes: 'Likes noir' }],
  ],
  [
    'Shopify',
    `Customer ID,First Name,Last Name,Email,Accepts Email Marketing,Default Address Company,Default Address Address1,Default Address Address2,Default Address City,Default Address Province Code,Default Address Country Code,Default Address Zip,Default Address Phone,Phone,Accepts SMS Marketing,Total Spent,Total Orders,Note,Tax Exempt,Tags
'7012345678999,Ida,Reed,ida@example.com,no,,4 Mill Lane,Flat 2,Avon,MA,US,'02322,555-0142,,no,20.00,2,,no,`,
    [{ ...IDA, card_number: '7012345678999' }],
  ],
])("%s's contacts load as they are", async (_name, content, expected) => {
  expect(await recordsFrom('customers', content, expected)).toEqual(expected);
});

test.each([0, 1])("Sakila's tables load as they are, with --copies %d", async (copies) => {
  const at = '2006-02-15 05:03:42';
  await loadTwice(
    shop,
    'videos',
    `film_id,title,description,release_year,language_id,original_language_id,rental_duration,rental_rate,length,replacement_cost,rating,special_features,last_update
1,SALT ROAD,Salt.,2006,1,\\N,6,0.99,86,20.99,PG,"Trailers,Deleted Scenes",${at}
2,TIN HARBOUR,Tin.,2006,1,\\N,3,4.99,48,12.99,G,Trailers,${at}
3,WET PAINT,Paint.,2006,1,\\N,6,0.99,50,18.99,NC-17,Trailers,${at}`,
    { copies },
  );
  const inventory = [1, 1, 1, 2, 3, 3].map((film, place) => `${place + 1},${film},1,${at}`);
  await loadTwice(
    shop,
    'copies',
    ['inventory_id,film_id,store_id,last_update', ...inventory].join('\n'),
  );
  await loadTwice(shop, 'copies', `inventory_id,film_id,store_id,last_update\n9,2,2,${at}`);
  await loadTwice(
    shop,
    'customers',
    `customer_id,store_id,first_name,last_name,email,address_id,active,create_date,last_update
5,1,IDA,REED,IDA@example.com,9,1,2006-02-14 22:04:36,${at}`,
  );
  await loadTwice(
    shop,
    'rentals',
    `rental_id,rental_date,inventory_id,customer_id,return_date,staff_id,last_update
1,2005-05-24 22:53:30,3,5,2005-05-26 22:04:30,1,${at}
2,2006-02-14 15:16:03,3,5,\\N,1,${at}
3,2006-02-14 15:16:03,9,5,\\N,1,${at}`,
  );

  expect(
    await storedValues(
      shop,
      'videos',
      'total_inventory available_inventory price_class replacement_fee runtime_minutes',
    ),
  ).toEqual([
    [3, 2, '0.99 for 6 days', '20.99', 86],
    [2, 1, '4.99 for 3 days', '12.99', 48],
    [2, 2, '0.99 for 6 days', '18.99', 50],
  ]);
  expect(await storedValues(shop, 'rentals', 'video_id copy_id due_date')).toEqual([
    [1, 3, '2005-05-30'],
    [1, 3, '2006-02-20'],
    [2, 9, '2006-02-17'],
  ]);
  expect(await storedValues(shop, 'customers', 'address registered_at')).toEqual([
    [null, '2006-02-14T22:04:36.000Z'],
  ]);
  expect(await shop.brokenInvariants()).toEqual([]);
});

describe('the flags', () => {
  test('--copies is named when it is needed, and leaves stored counts alone', async () => {
    await expect(importInto(shop, 'videos', 'title\nA')).rejects.toThrow('--copies 1');
    expect((await importInto(shop, 'videos', '{"title":"A"}')).problems[0]).toMatch('--copies 1');
    await load(shop, 'videos', 'title,copies\nA,1.2E+01\nB,', { copies: 2 });
    await load(shop, 'videos', 'title,section\nA,Wall', { copies: 1, update: true });
    expect(await storedValues(shop, 'videos', 'total_inventory section')).toEqual([
      [12, 'Wall'],
      [2, null],
    ]);
  });

  test('--column is offered for an id that cannot be one, and then works', async () => {
    const file = 'Customer ID,name\n9900000000001,Ida';
    expect((await importInto(shop, 'customers', file)).problems[0]).toMatch(
      '--column "Customer ID=card_number"',
    );
    await loadTwice(shop, 'customers', file, { mappedColumns: ['Customer ID=card_number'] });
    expect(await storedValues(shop, 'customers', 'id card_number')).toEqual([[1, '9900000000001']]);
  });

  test.each([
    ['title', /must be written/],
    ['title=colour', /names the field colour, but the fields are id,/],
    ['Titel=title', /names Titel, but the file has no such column/],
  ])('--column %s is refused', async (mapping, message) => {
    await expect(
      importInto(shop, 'videos', 'title,copies\nA,1', { mappedColumns: [mapping] }),
    ).rejects.toThrow(message);
  });

  test('a dry run shows the columns, the first records and suggestions', async () => {
    const file = fileOf('Werk,Rental Rate,Shelf Mark\nSalzweg,"2,50",B4');
    expect(
      await succeed(
        commandsOf(shop)(
          'import',
          'videos',
          file,
          '--column',
          'Werk=title',
          '--copies',
          '2',
          '--dry-run',
        ),
      ),
    ).toBe(
      `Read as CSV in utf-8, with commas and the header on line 1.
Columns: Werk → title, Rental Rate → rental_rate.
  line 2: title "Salzweg", total_inventory 2, price_class "2.50", rental_rate 2.50
Unused columns: Shelf Mark.
If Shelf Mark is the section, add --column "Shelf Mark=section".
New price classes: 2.50.
1 videos added, 0 already there, 0 updated.
This was a dry run: nothing was written.
`,
    );
    expect(await shop.data('{ priceClasses { id } }')).toEqual({ priceClasses: [] });
  });
});
