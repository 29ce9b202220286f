/** Each kind's records as an import reads them. Deleted ones are included: rentals name them. */
export const RECORDS = {
  videos: `select id, uuid, title, overview, release_date, imdb_id, poster_url, rating,
      array(select name from video_genres join genres on genres.id = genre_id
        where video_id = videos.id order by name collate "und-x-icu") as genres,
      total_inventory, available_inventory, created_at, deleted_at
    from videos`,
  customers: `select id, uuid, name, email, phone, postal_code, address, city, state,
      registered_at, deleted_at
    from customers`,
  rentals: `select id, customer_id, video_id, checked_out_at as checkout_date, due_date,
      returned_at as checkin_date
    from rentals`,
};

export type KindName = keyof typeof RECORDS;
