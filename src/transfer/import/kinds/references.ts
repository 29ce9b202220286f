// Rows name a video by its id, its UUID or its IMDb id.
import type { Session } from '../../../platform/db/session.js';
import type { RowReader } from '../row-reader.js';

export const VIDEO_REFERENCE = { video_id: 'integer', video_uuid: 'uuid', video_imdb_id: 'text' };

/** An id that names no record, for a UUID or an IMDb id that has yet to be looked up. */
export const UNRESOLVED = 0;

export function readVideoReference(row: RowReader): Record<string, unknown> {
  const { id, uuid, imdbId } = row.identifier('video_id', ['id', 'uuid', 'imdbId']);
  return {
    video_id: id ?? ((uuid ?? imdbId) ? UNRESOLVED : null),
    video_uuid: uuid,
    video_imdb_id: imdbId,
  };
}

export async function resolveVideos(tx: Session): Promise<void> {
  await tx.script('update staged s set video_id = k.id from videos k where k.uuid = s.video_uuid');
  await tx.script(`update staged s set video_id = k.id from videos k
    where k.imdb_id = s.video_imdb_id and k.deleted_at is null`);
}
