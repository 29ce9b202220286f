import { useQuery } from '@apollo/client/react';
import type { ReactElement } from 'react';
import { money } from './format';
import { OverdueDocument } from './generated/operations';

export function Overdue({ onPick }: { onPick: (customerId: string) => void }): ReactElement {
  const { data, error } = useQuery(OverdueDocument);
  // A check-in updates its cached rental, which takes it off this list.
  const rentals = data?.rentals.nodes.filter(({ returnedAt }) => returnedAt === null);
  return (
    <section aria-label="Overdue">
      <h2>
        Overdue <small>{rentals?.length}</small>
      </h2>
      {error && <p className="late">{error.message}</p>}
      <ul>
        {rentals?.map(({ id, video, customer, daysOverdue, lateFee }) => (
          <li key={id}>
            <div>
              <b>{video.title}</b>
              <button className="link" onClick={() => onPick(customer.id)}>
                {customer.name}
              </button>
            </div>
            <small className="late">
              {daysOverdue} {daysOverdue === 1 ? 'day' : 'days'} · {money(lateFee)}
            </small>
          </li>
        ))}
      </ul>
    </section>
  );
}
