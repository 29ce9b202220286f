import { TRAILING_DETAILS, columnNames } from './video-details.js';

const VIDEO_COLUMNS = `id, uuid, title, overview, release_date, imdb_id, poster_url, rating,
  array(select name from video_genres join genres on genres.id = genre_id
    where video_id = videos.id order by name collate "und-x-icu") as genres,
  total_inventory, available_inventory, created_at, deleted_at`;

/** Each kind's records as an import reads them. Deleted ones are included: rentals refer to them. */
export const RECORDS = {
  videos: `select ${VIDEO_COLUMNS}, ${columnNames(TRAILING_DETAILS)} from videos`,
  customers: `select id, uuid, name, email, phone, postal_code, address, city, state,
      registered_at, deleted_at
    from customers`,
  rentals: `select id, customer_id, video_id, checked_out_at as checkout_date, due_date,
      returned_at as checkin_date
    from rentals`,
};

export type KindName = keyof typeof RECORDS;

/** A video's counts are written twice, so that an import can tell an edited count from a stale one. */
export const EXPORTS: Record<KindName, string> = {
  ...RECORDS,
  videos: `select ${VIDEO_COLUMNS}, total_inventory as exported_total,
      available_inventory as exported_available, ${columnNames(TRAILING_DETAILS)}
    from videos`,
};
