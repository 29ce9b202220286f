import { useQuery } from '@apollo/client/react';
import { useState, type ReactElement } from 'react';
import { day, money } from './format';
import { CustomerAccountDocument, FindCustomersDocument } from './generated/operations';

export function CustomerPicker({ onPick }: { onPick: (id: string) => void }): ReactElement {
  const [search, setSearch] = useState('');
  const { data, previousData, error } = useQuery(FindCustomersDocument, { variables: { search } });
  const customers = (data ?? previousData)?.customers.nodes;
  return (
    <section aria-label="Customer">
      <h2>Who is at the desk?</h2>
      <input
        type="search"
        aria-label="Search customers"
        placeholder="Name, email or phone"
        onChange={({ target }) => setSearch(target.value)}
      />
      {error && <p className="late">{error.message}</p>}
      {customers?.length === 0 && <p>Nobody matches.</p>}
      <ul>
        {customers?.map(({ id, name, phone }) => (
          <li key={id}>
            <div>
              <b>{name}</b>
              <small>{phone}</small>
            </div>
            <button className="quiet" onClick={() => onPick(id)}>
              Pick
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

interface AccountProps {
  id: string;
  onReturn: (rentalId: string) => void;
  onDone: () => void;
}

export function CustomerAccount({ id, onReturn, onDone }: AccountProps): ReactElement {
  const { data, error } = useQuery(CustomerAccountDocument, {
    variables: { id },
    fetchPolicy: 'network-only',
    nextFetchPolicy: 'cache-first',
  });
  const customer = data?.customer;
  return (
    <section aria-label="Customer">
      <h2>{customer?.name}</h2>
      {error && <p className="late">{error.message}</p>}
      {customer && (
        <p>
          {customer.videosCheckedOutCount} out · owes {money(customer.balance)} · {customer.phone}
        </p>
      )}
      <ul>
        {customer?.rentals.nodes.map(({ id, video, dueDate, daysOverdue }) => (
          <li key={id}>
            <div>
              <b>{video.title}</b>
              <small className={daysOverdue > 0 ? 'late' : ''}>Due {day(dueDate)}</small>
            </div>
            <button onClick={() => onReturn(id)}>Check in</button>
          </li>
        ))}
      </ul>
      <button className="quiet wide" onClick={onDone}>
        Next customer
      </button>
    </section>
  );
}
