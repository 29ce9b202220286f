// The store's read queries by hand: the JIT, a loader for each link, and prepared statements that
// fetch only what the documents select. It checks no key, has no limits and writes no log.
import Fastify from 'fastify';
import mercurius from 'mercurius';
import postgres from 'postgres';

const DATE = 1082;
const BIGINT = 20;
const sql = postgres(process.env.DATABASE_URL, {
  max: 2,
  // Otherwise PostgreSQL plans a statement that takes an array again for each call.
  connection: { plan_cache_mode: 'force_generic_plan' },
  types: {
    date: { to: DATE, from: [DATE], parse: String, serialize: String },
    bigint: { to: BIGINT, from: [BIGINT], parse: Number, serialize: String },
  },
});

const schema = `
  enum VideoSort { TITLE }
  enum RentalSort { DUE_DATE }
  enum RentalStatus { OPEN }
  type Query {
    video(id: ID!): Video
    videos(sort: VideoSort, first: Int, after: String): VideoConnection!
    customer(id: ID!): Customer
    customers(first: Int, after: String): CustomerConnection!
  }
  type PageInfo { hasNextPage: Boolean! endCursor: String }
  type VideoConnection { nodes: [Video!]! pageInfo: PageInfo! }
  type CustomerConnection { nodes: [Customer!]! }
  type RentalConnection { nodes: [Rental!]! }
  type HoldConnection { nodes: [Hold!]! }
  type Video { id: ID! title: String! overview: String releaseDate: String totalInventory: Int! availableInventory: Int! }
  type Copy { id: ID! barcode: String! }
  type Borrower { id: ID! name: String! }
  type Plan { id: ID! name: String! }
  type Membership { isActive: Boolean! paidThrough: String! plan: Plan! }
  type Rental { id: ID! dueDate: String! daysOverdue: Int! lateFee: Int! video: Video! copy: Copy! }
  type Hold { id: ID! status: String! position: Int collectBy: String video: Video! copy: Copy }
  type Customer {
    id: ID! name: String! cardNumber: String phone: String email: String address: String city: String state: String
    postalCode: String wantsEmail: Boolean! notes: String blockedReason: String balance: Int!
    borrowers: [Borrower!]!
    membership: Membership
    rentals(status: RentalStatus, sort: RentalSort, first: Int): RentalConnection!
    holds(first: Int): HoldConnection!
  }`;

const first = async (rows) => (await rows)[0];
const positionOf = (cursor) => JSON.parse(Buffer.from(cursor, 'base64url')).slice(1);

const resolvers = {
  Query: {
    video: (_, { id }) =>
      first(sql`select id, title, overview, release_date as "releaseDate", total_inventory as "totalInventory",
        available_inventory as "availableInventory" from peer.videos where id = ${id}`),
    async videos(_, { first, after }) {
      const [title, id] = positionOf(after);
      const rows = await sql`select * from (
        select id, title, release_date as "releaseDate", available_inventory as "availableInventory" from peer.videos
        where (title, id) > (${title}, ${id}) order by title, id limit 251) as page limit ${first + 1}`;
      const nodes = rows.slice(0, first);
      const last = JSON.stringify(['videos', nodes.at(-1)?.title, nodes.at(-1)?.id]);
      const endCursor = Buffer.from(last).toString('base64url');
      return { nodes, pageInfo: { hasNextPage: rows.length > first, endCursor } };
    },
    customer: (_, { id }) =>
      first(sql`select id, name, card_number as "cardNumber", phone, email, address, city, state, postal_code as "postalCode",
        wants_email as "wantsEmail", notes, blocked_reason as "blockedReason", balance from peer.customers where id = ${id}`),
    customers: async (_, { first, after }) => ({
      nodes: await sql`select * from (
        select id, name from peer.customers where id > ${positionOf(after)[1]} order by id limit 251) as page limit ${first}`,
    }),
  },
};

/** A loader of the rows whose `parent` is the object's `property`. The loaders' cache only costs time here. */
const loader = (property, fetch, shape) => ({
  opts: { cache: false },
  async loader(queries) {
    const keys = queries.map(({ obj }) => obj[property]);
    const wanted = keys.filter((key) => key !== null);
    const rows = wanted.length > 0 ? await fetch(wanted, queries[0].params) : [];
    const groups = Map.groupBy(rows, ({ parent }) => parent);
    return keys.map((key) => shape(groups.get(key) ?? []));
  },
});
const one = ([row = null]) => row;
const page = (nodes) => ({ nodes });

const video = loader(
  'videoId',
  (ids) => sql`select id as parent, id, title from videos where id = any(${ids})`,
  one,
);
const copy = loader(
  'copyId',
  (ids) => sql`select id as parent, id, barcode from copies where id = any(${ids})`,
  one,
);

const openRentals = (ids, { sort, first }) =>
  sort
    ? sql`select page.* from unnest(${ids}::integer[]) as parents(id), lateral (
        select customer_id as parent, id, video_id as "videoId", copy_id as "copyId", due_date as "dueDate",
          days_overdue as "daysOverdue", late_fee as "lateFee"
        from peer.open_rentals where customer_id = parents.id order by due_date + 0, id limit ${first}) as page`
    : sql`select page.* from unnest(${ids}::integer[]) as parents(id), lateral (
        select customer_id as parent, id, video_id as "videoId", due_date as "dueDate"
        from peer.open_rentals where customer_id = parents.id order by id limit ${first}) as page`;

const loaders = {
  Customer: {
    borrowers: loader(
      'id',
      (ids) =>
        sql`select customer_id as parent, id, name from peer.borrowers where customer_id = any(${ids}) order by id`,
      (rows) => rows,
    ),
    membership: loader(
      'id',
      (
        ids,
      ) => sql`select customer_id as parent, is_active as "isActive", paid_through as "paidThrough",
        (select to_json(plans) from peer.plans where id = plan_id) as plan from peer.memberships where customer_id = any(${ids})`,
      one,
    ),
    rentals: loader('id', openRentals, page),
    holds: loader(
      'id',
      (ids, { first }) => sql`select page.* from unnest(${ids}::integer[]) as parents(id), lateral (
        select customer_id as parent, id, status, position, collect_by as "collectBy", video_id as "videoId", copy_id as "copyId"
        from peer.holds where customer_id = parents.id order by id limit ${first}) as page`,
      page,
    ),
  },
  Rental: { video, copy },
  Hold: { video, copy },
};

const app = Fastify();
await app.register(mercurius, { schema, resolvers, loaders, jit: 1 });
await app.listen({ port: 0, host: '127.0.0.1' });
console.log(`http://localhost:${app.server.address().port}`);
