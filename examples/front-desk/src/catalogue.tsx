import { useQuery, useSubscription } from '@apollo/client/react';
import { useState, type ReactElement } from 'react';
import { AvailabilityDocument, CatalogueDocument } from './generated/operations';

export function Catalogue({
  onLend,
}: {
  onLend: ((videoId: string) => void) | undefined;
}): ReactElement {
  const [search, setSearch] = useState('');
  const { data, previousData, error, loading, fetchMore } = useQuery(CatalogueDocument, {
    variables: { search },
  });
  // Each event is a Video with its id, so the cache does the rest.
  useSubscription(AvailabilityDocument, { ignoreResults: true });
  const videos = (data ?? previousData)?.videos;

  return (
    <section aria-label="Catalogue">
      <h2>
        Catalogue <small>{videos?.totalCount}</small>
      </h2>
      <input
        type="search"
        aria-label="Search titles"
        placeholder="Search titles"
        onChange={({ target }) => setSearch(target.value)}
      />
      {error && <p className="late">{error.message}</p>}
      {videos?.totalCount === 0 && <p>No title matches.</p>}
      <ul>
        {videos?.edges.map(({ node: video }) => (
          <li key={video.id}>
            <div>
              <b>{video.title}</b>
              <small>
                {[
                  video.releaseDate?.slice(0, 4),
                  video.rating,
                  ...video.genres.map(({ name }) => name),
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </small>
            </div>
            <span className={video.availableInventory > 0 ? 'stock' : 'stock none'}>
              {video.availableInventory} of {video.totalInventory}
            </span>
            <button disabled={!onLend} onClick={() => onLend?.(video.id)}>
              Check out
            </button>
          </li>
        ))}
      </ul>
      {videos?.pageInfo.hasNextPage && (
        <button
          className="quiet wide"
          disabled={loading}
          onClick={() => void fetchMore({ variables: { after: videos.pageInfo.endCursor } })}
        >
          Show more
        </button>
      )}
    </section>
  );
}
