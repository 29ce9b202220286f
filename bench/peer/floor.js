// The least that a Node server can do: no GraphQL, no key, no validation and no log.
import { createServer } from 'node:http';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import postgres from 'postgres';

const DATE = 1082;
const sql = postgres(process.env.DATABASE_URL, {
  max: 6,
  types: { date: { to: DATE, from: [DATE], parse: String, serialize: String } },
});

let batch;

/** Look-ups that arrive in one turn share a statement, as the store's do. Otherwise it would be no floor. */
async function videoById(id) {
  if (!batch) {
    const ids = [];
    const rows = endOfTurn().then(() => {
      batch = undefined;
      return sql`select id, title, overview, release_date, total_inventory, available_inventory
        from peer.videos where id = any((select ${ids}::integer[])::integer[])`;
    });
    batch = { ids, rows };
  }
  batch.ids.push(id);
  return (await batch.rows).find((row) => row.id === id);
}

const ANSWERS = {
  Video: ({ id }) => videoById(id),
  Page: ({ after: [title, id] }) => sql`
    select id, title, release_date, available_inventory from peer.videos
    where (title, id) > (${title}, ${id}) order by title, id limit 50`,
  Nested: ({ after: [after] }) => sql`
    select id, name, array_to_json(array(
      select json_build_object('id', r.id, 'due_date', due_date, 'video', json_build_object('id', v.id, 'title', title))
      from peer.open_rentals r join videos v on v.id = video_id where customer_id = c.id order by r.id limit 25
    )) as rentals
    from peer.customers c where id > ${after} order by id limit 20`,
  TitleSearch: ({ words }) => sql`
    select id, title, release_date, available_inventory from videos where deleted_at is null
      and search_text like (select like_escape('%' || regexp_replace(search_key(${words}), '[%_!]', '!\\&', 'g') || '%', '!'))
    order by title collate "und-x-icu", id limit 20`,
};

const server = createServer((request, response) => {
  let body = '';
  request.on('data', (chunk) => (body += chunk));
  request.on('end', () => {
    const answer =
      request.method === 'GET'
        ? ANSWERS.Video({ id: Number(request.url.slice('/videos/'.length)) })
        : ANSWERS[request.url.slice(1)](JSON.parse(body));
    const send = (status, value) => {
      response.statusCode = status;
      response.setHeader('content-type', 'application/json').end(JSON.stringify(value));
    };
    answer.then(
      (value) => send(200, value),
      ({ message }) => send(500, { errors: [message] }),
    );
  });
});
server.listen(0, '127.0.0.1', () => console.log(`http://localhost:${server.address().port}`));
