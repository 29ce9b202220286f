/** What a brief customer lacks. Each is read only by the GraphQL field of the same name. */
export const CUSTOMER_DETAILS = [
  'uuid',
  'email',
  'phone',
  'address',
  'city',
  'state',
  'registeredAt',
] as const;
