import { ApolloProvider } from '@apollo/client/react';
import { useState, type ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { Catalogue } from './catalogue';
import { client } from './client';
import { CustomerAccount, CustomerPicker } from './customer';
import './main.css';
import { Overdue } from './overdue';
import { useLending } from './use-lending';

function Desk(): ReactElement {
  const [customerId, setCustomerId] = useState<string>();
  const { notice, isBusy, checkOut, checkIn } = useLending();
  return (
    <>
      <header>
        <h1>Front desk</h1>
        <p role="status" className={notice?.isRefusal ? 'refusal' : ''}>
          {notice?.text ?? 'Pick a customer to start lending.'}
        </p>
      </header>
      <main>
        <Catalogue
          onLend={customerId && !isBusy ? (videoId) => checkOut(customerId, videoId) : undefined}
        />
        {customerId ? (
          <CustomerAccount
            id={customerId}
            onReturn={checkIn}
            onDone={() => setCustomerId(undefined)}
          />
        ) : (
          <CustomerPicker onPick={setCustomerId} />
        )}
        <Overdue onPick={setCustomerId} />
      </main>
    </>
  );
}

createRoot(document.getElementById('desk') as HTMLElement).render(
  <ApolloProvider client={client}>
    <Desk />
  </ApolloProvider>,
);
