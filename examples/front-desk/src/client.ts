import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { relayStylePagination } from '@apollo/client/utilities';
import { OperationTypeNode } from 'graphql';
import { createClient } from 'graphql-ws';

// For a store with keys, send `authorization` in `headers` and in `connectionParams`.
const http = new HttpLink({ uri: `${STORE_URL}/graphql` });
const socket = new GraphQLWsLink(
  createClient({ url: `${STORE_URL.replace('http', 'ws')}/graphql`, retryAttempts: Infinity }),
);

export const client = new ApolloClient({
  link: ApolloLink.split(
    ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
    socket,
    http,
  ),
  cache: new InMemoryCache({
    typePolicies: {
      Query: { fields: { videos: relayStylePagination(['filter', 'sort']) } },
      Customer: { fields: { rentals: { merge: false } } },
    },
  }),
});
